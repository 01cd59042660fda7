import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';

/** What the file `from` writes to import the file `to`. */
export function specifier(from, to) {
  return posix.relative(posix.dirname(from), to).replace(/^(?!\.)/, './');
}

export function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
