import { readFileSync } from 'node:fs';

/** The text of each fenced block in one language. `page` is a path from the project's root. */
export function blocksOf(page, language) {
  const text = readFileSync(new URL(`../../${page}`, import.meta.url), 'utf8');
  const fence = new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm');
  return [...text.matchAll(fence)].map(([, block]) => block);
}

/** A page's `ts` blocks form one program. */
export const programOf = (page) => blocksOf(page, 'ts').join('\n');
