// Packs the package, unpacks it into this folder's node_modules, and copies the examples to work/.
import { cpSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { here, root, run, tarball, work } from './shell.js';

const installed = `${here}node_modules/callwire`;
for (const folder of [work, installed]) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
}

run('npm', ['pack', '--pack-destination', work], { cwd: root });
renameSync(work + readdirSync(work)[0], tarball);
run('tar', ['-xzf', tarball, '-C', installed, '--strip-components=1']);

const filter = (path) => !path.endsWith('node_modules');
cpSync(`${root}docs/examples`, `${work}examples`, { recursive: true, filter });
cpSync(`${root}test/types/cases`, `${work}types`, { recursive: true });
