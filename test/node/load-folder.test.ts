import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createContainer } from 'callwire';
import { loadFolder } from 'callwire/node';
import { expect } from 'chai';
import { rejects } from '../support/errors.js';
import { folderWith } from '../support/folders.js';

const ONE = 'export default () => 1';
const POISON = 'throw new Error("It was loaded")';
const modules = (files) => folderWith({ 'package.json': '{"type":"module"}', ...files });
const namesIn = async (folder) => Object.keys(await loadFolder(folder));

describe('loadFolder', () => {
  it('names each callable from its path, in a stable order', async () => {
    const folder = modules({
      'zebra.js': ONE,
      'billing/calculate-tax.ts': 'export default class { call(n: number) { return n / 10 } }',
      'Old_Mail/SMSNotifier.mjs': ONE,
      'cafe\u0301 au lait 100%.js': ONE,
      '__proto__.js': ONE,
      'MY_COOL_SERVICE.js': ONE,
    });
    const app = createContainer().registerAll(await loadFolder(folder));
    expect(app.names()).to.eql([
      '__proto__',
      'billing.calculateTax',
      'caf\u00e9AuLait100%',
      'myCoolService',
      'oldMail.smsNotifier',
      'zebra',
    ]);
    expect(app.call('billing.calculateTax', 50)).to.equal(5);
  });

  it('takes a relative path, and a file URL as an object or as text', async () => {
    const folder = modules({ 'a.js': ONE });
    for (const each of [relative('.', folder), pathToFileURL(folder), pathToFileURL(folder).href]) {
      expect(await namesIn(each)).to.eql(['a']);
    }
  });

  it('loads CommonJS and a module that exports call, and skips helpers', async () => {
    const folder = modules({
      'plain.cjs': 'module.exports = () => 1',
      'compiled.cjs': 'exports.__esModule = true; exports.default = () => 2',
      'module.js': 'export const call = () => 3',
      'helper.js': 'export const rate = 10',
      'named.cjs': 'exports.round = Math.round',
      'record.cjs': 'module.exports = { rate: 10 }',
      'empty.cjs': '',
    });
    const app = createContainer().registerAll(await loadFolder(folder));
    expect(app.names().map((name) => [name, app.call(name)])).to.eql([
      ['compiled', 2],
      ['module', 3],
      ['plain', 1],
    ]);
  });

  it('skips tests, declarations, source maps and hidden files', async () => {
    const skipped = ['a.test.js', 'a.spec.ts', 'a.d.ts', 'a.d.mts', 'a.js.map', '._a.js', 'a.md'];
    const below = ['__tests__', 'test', 'node_modules', '.cache'].map((name) => `${name}/b.js`);
    const files = Object.fromEntries([...skipped, ...below].map((name) => [name, POISON]));
    expect(await namesIn(modules({ ...files, 'a.js': ONE, 'latest.js': ONE }))).to.eql([
      'a',
      'latest',
    ]);
  });

  it('follows symbolic links, but not in a cycle', async () => {
    const folder = modules({ 'real/a.js': ONE });
    symlinkSync(join(folder, 'real'), join(folder, 'linked'));
    symlinkSync(folder, join(folder, 'real/up'));
    symlinkSync('nowhere', join(folder, 'dangling'));
    expect(await namesIn(folder)).to.eql(['linked.a', 'real.a']);
  });

  it('reports files that map to the same name, before it loads any file', async () => {
    const folder = modules({ 'a.js': POISON, 'send-mail.js': ONE, 'send_mail.ts': ONE });
    await rejects(loadFolder(folder), 'DUPLICATE', 'send-mail.js', 'send_mail.ts', '"sendMail"');
  });

  it('names a file whose default export is not callable, or that fails to load', async () => {
    const load = (text) => loadFolder(modules({ 'deep/bad.js': text }));
    await rejects(load('export default 42'), 'NOT_CALLABLE', 'bad.js" is 42');
    await rejects(load('export default {}'), 'NOT_CALLABLE', 'an object');
    await rejects(load('export default {'), 'BUILD_FAILED', 'bad.js');
    const error = await rejects(load(POISON), 'BUILD_FAILED', 'bad.js', 'It was loaded');
    expect([error.path, error.cause.message]).to.eql([['deep.bad'], 'It was loaded']);
  });

  it('refuses a path that is not a folder', async () => {
    await rejects(loadFolder(join(modules({}), 'nope')), 'INVALID_ARGUMENTS', 'import.meta.url');
    await rejects(loadFolder(new URL('data:,')), 'INVALID_ARGUMENTS', 'Cannot read');
    for (const bad of [undefined, ''])
      await rejects(loadFolder(bad), 'INVALID_ARGUMENTS', 'a path');
  });
});
