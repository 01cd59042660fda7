// Prints the table of sizes in docs/performance.md, from dist/.
import { IMPORTS, sizeOf } from './sizes.js';

const kB = (...args) => `${(sizeOf(...args) / 1000).toFixed(1)} kB`;

console.table(
  Object.values(IMPORTS).map((names) => ({
    import: names,
    size: kB(names, '.'),
    'at the edge': kB(names, '.', ['edge-light']),
  })),
);
