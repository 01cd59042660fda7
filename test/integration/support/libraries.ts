// Installs libraries/: the oldest versions that the manual claims, which clash with the newest.
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { here, run } from './shell.js';

export const libraries = `${here}libraries/`;

run('npm', ['ci', '--no-audit', '--no-fund', '--prefer-offline'], { cwd: libraries });
// From there, callwire's own imports find the old versions too.
cpSync(`${here}node_modules/callwire`, `${libraries}node_modules/callwire`, { recursive: true });

export const library = createRequire(libraries);
