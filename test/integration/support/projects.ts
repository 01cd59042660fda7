import { cpSync } from 'node:fs';
import { folderWith } from '../../support/folders.js';
import { here, install, run, tarball } from './shell.js';

/** A project outside the checkout, with the locked packages of `fixtures/<name>`, and callwire. */
export function projectFrom(name) {
  const cwd = folderWith({}, 'callwire-user-');
  cpSync(`${here}fixtures/${name}`, cwd, { recursive: true });
  run('npm', ['ci', '--no-audit', '--no-fund', '--prefer-offline'], { cwd });
  install(cwd, tarball);
  return cwd;
}
