import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';

const MODULE = /\.(?:[cm]?[jt]s|[jt]sx)$/i;
const SKIPPED_FILE = /^\.|\.(?:test|spec)\.[^.]+$|\.d\.(?:[^.]+\.)?[cm]?ts$/i;
const SKIPPED_FOLDER = /^\.|^(?:node_modules|tests?|__tests__|__mocks__)$/;

/** A module below a folder, and the name that its path gives it. */
export interface ModuleFile {
  readonly path: string;
  readonly name: string;
}

/** The modules below `folder`, sorted by name, so that the order is the same on every machine. */
export async function modulesIn(folder: string): Promise<ModuleFile[]> {
  const files = await walk(folder, '', []);
  return files.sort((a, b) => compare(a.name, b.name) || compare(a.path, b.path));
}

async function walk(folder: string, prefix: string, above: string[]): Promise<ModuleFile[]> {
  const real = await realpath(folder);
  // Following a symbolic link to a parent folder would loop for ever.
  if (above.includes(real)) return [];
  const files: ModuleFile[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    const target = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
    if (target.isDirectory()) {
      if (SKIPPED_FOLDER.test(entry.name)) continue;
      files.push(...(await walk(path, `${prefix}${camelCase(entry.name)}.`, [...above, real])));
    } else if (MODULE.test(entry.name) && !SKIPPED_FILE.test(entry.name)) {
      files.push({ path, name: prefix + camelCase(entry.name.replace(MODULE, '')) });
    }
  }
  return files;
}

/** Composes accents first, because some file systems store them apart from their letters. */
function camelCase(segment: string): string {
  const text = segment.normalize('NFC');
  const isAllCapitals = /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text);
  return (isAllCapitals ? text.toLowerCase() : text)
    .replace(/^\p{Lu}+(?!\p{Ll})|^\p{Lu}/u, (capitals) => capitals.toLowerCase())
    .replace(/(?<=[^-_ ])[-_ ]+([^-_ ])/gu, (_, initial: string) => initial.toUpperCase());
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
