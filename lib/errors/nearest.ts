import { quote } from './text.js';

/** Longer names get no suggestion. Nobody types them, and edit distance takes quadratic time. */
const LONGEST_NAME = 100;

/** Returns ` Did you mean "x"?`, with its leading space, or `''` if no candidate is close. */
export function didYouMean(typo: string, candidates: Iterable<string>): string {
  if (typo.length > LONGEST_NAME) return '';
  let nearest: string | undefined;
  let limit = Math.min(3, Math.ceil(typo.length / 3), typo.length - 1);
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typo.length) > limit) continue;
    const edits = editsBetween(typo.toLowerCase(), candidate.toLowerCase());
    if (edits > limit) continue;
    nearest = candidate;
    limit = edits - 1;
  }
  return nearest === undefined ? '' : ` Did you mean ${quote(nearest)}?`;
}

/** Counts insertions, deletions, replacements and swaps of neighbours. */
function editsBetween(a: string, b: string): number {
  const table: number[] = [];
  const at = (i: number, j: number): number => table[i * (b.length + 1) + j] ?? Infinity;
  for (let i = 0; i <= a.length; i++) {
    for (let j = 0; j <= b.length; j++) {
      if (i === 0 || j === 0) {
        table.push(i + j);
        continue;
      }
      const replace = at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]);
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : replace;
      table.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replace, swap));
    }
  }
  return at(a.length, b.length);
}
