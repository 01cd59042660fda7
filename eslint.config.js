import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import noImportCircles from './.ci/no-import-circles.js';

/** From the bottom up: a folder imports only from those before it. */
const layers = [
  'errors',
  'callable',
  'stand-ins',
  'inversify',
  'definitions',
  'graph',
  'wiring',
  'lifecycle',
  'planning',
  'building',
  'container',
  'declare',
  'adapters',
];
const adapters = ['testing', 'node', 'context', 'bullmq', 'opentelemetry', 'cli'];

const importsOf = (layer) => ({
  'no-restricted-imports': [
    'error',
    {
      patterns: [
        ...[...layers.slice(layers.indexOf(layer) + 1), ...adapters].map((name) => `../${name}/*`),
        '../index.js',
        'node:*',
      ],
      paths:
        layer === 'inversify' ? [] : ['inversify', 'reflect-metadata', 'reflect-metadata/lite'],
    },
  ],
});

/** What two adapters have in common is in lib/adapters/. Only the command loads a user's files too. */
const noOtherAdapter = (name) => ({
  'no-restricted-imports': [
    'error',
    {
      patterns: adapters
        .filter((other) => !(name === 'cli' && other === 'node'))
        .map((other) => `../${other}/*`),
    },
  ],
});

export default defineConfig(
  { ignores: ['dist', 'coverage', '.stryker-tmp', 'test/integration/work', 'test/*/generated'] },
  { languageOptions: { globals: globals.node } },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ['lib/**'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { 'no-import-circles': noImportCircles } } },
    rules: {
      'local/no-import-circles': 'error',
      curly: ['error', 'multi-line'],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  layers.map((layer) => ({ files: [`lib/${layer}/**`], rules: importsOf(layer) })),
  adapters.map((name) => ({ files: [`lib/${name}/**`], rules: noOtherAdapter(name) })),
  {
    // Empty classes, classes of statics and constructors that only forward their arguments are
    // kinds of input that the library must tell apart.
    files: ['test/**', 'docs/**'],
    rules: {
      '@typescript-eslint/no-extraneous-class': 'off',
      '@typescript-eslint/no-useless-constructor': 'off',
    },
  },
  { files: ['test/mutation/fail-when-idle.js'], languageOptions: { globals: globals.mocha } },
  {
    files: ['test/integration/fixtures/runners/commonjs/plain/**'],
    languageOptions: { sourceType: 'commonjs', globals: globals.jest },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_' },
      ],
    },
  },
);
