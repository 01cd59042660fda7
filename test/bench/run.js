// Runs every contestant at every workload, each in a process of its own, and prints a table.
// Usage: node run.js [--quick] [workload...]
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';

const PEERS = ['inversify', 'awilix', 'tsyringe', 'typed-inject'];
const CONTESTANTS = ['callwire', ...PEERS, 'by-hand'];

/** For each workload: its title, what callwire is compared with, and the most that the ratio may be. */
const rows = {
  singleton: ['resolve a singleton', 'fastest peer', 0.5],
  request: ['a request in a new scope', 'fastest peer', 0.33],
  call: ['call a resolved function', 'by-hand', 1.5],
  methodObject: ['call a resolved method object', 'by-hand', 3],
  staticCall: ['`X.call()` with no container', 'by-hand', 3],
  transients: ['resolve 15 transients', 'inversify', 2],
  override1k: ['override, call, restore in 1,000', 'inversify', 0.05],
  override10k: ['override, call, restore in 10,000', 'inversify', 0.05],
  with1k: ['`with` and 10 dependents in 1,000', 'inversify', 0.5],
  with10k: ['`with` and 10 dependents in 10,000', 'inversify', 0.5],
  startUp100: ['register and resolve 100', 'inversify', 1.2],
  startUp10k: ['register and resolve 10,000', 'inversify', 1.2],
  import: ['import the package', 'inversify', 1.2],
  heapPerBinding: ['heap for a built binding', 'inversify', 1.5],
  heapPerScope: ['heap for a scope with one value', '1 kB', 1],
};

const { values, positionals } = parseArgs({
  options: { quick: { type: 'boolean' } },
  allowPositionals: true,
});
const [rounds, milliseconds] = values.quick ? [1, 10] : [5, 300];

function measure(contestant, workload) {
  if (workload === 'import' && contestant === 'by-hand') return null;
  const script = workload === 'import' ? 'measure-import.js' : 'measure.js';
  const args = ['--expose-gc', script, contestant, workload, milliseconds];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: import.meta.dirname }));
}

/** Contestants take turns, and each keeps its best round: noise from the machine only adds time. */
function figuresFor(workload) {
  const samples = Object.fromEntries(CONTESTANTS.map((name) => [name, []]));
  for (let round = 0; round < rounds * (workload === 'import' ? 5 : 1); round++) {
    for (const [name, list] of Object.entries(samples)) {
      if (round === 0 || typeof list[0] === 'number') list.push(measure(name, workload));
    }
  }
  const best = (list) => list.toSorted((a, b) => a - b)[0];
  return Object.fromEntries(CONTESTANTS.map((name) => [name, best(samples[name])]));
}

const rounded = (number, digits = 3) => Number(number.toPrecision(digits));

function format(figure, workload) {
  if (typeof figure !== 'number') return figure ?? '';
  if (workload.startsWith('heap')) return `${rounded(figure)} B`;
  if (figure >= 1e6) return `${rounded(figure / 1e6)} ms`;
  return figure >= 1e3 ? `${rounded(figure / 1e3)} µs` : `${rounded(figure)} ns`;
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
const header = ['work', ...CONTESTANTS, 'ratio', 'goal'];
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
printRow(header);
printRow(header.map(() => '---'));
for (const workload of positionals.length > 0 ? positionals : Object.keys(rows)) {
  const [title, against, goal] = rows[workload];
  const figures = figuresFor(workload);
  const peers = PEERS.map((name) => figures[name]).filter((each) => typeof each === 'number');
  const base = { ...figures, 'fastest peer': Math.min(...peers), '1 kB': 1000 }[against];
  const ratio = figures.callwire / base;
  printRow([
    title,
    ...CONTESTANTS.map((name) => format(figures[name], workload)),
    `${rounded(ratio, 2)}× ${against}`,
    `${goal}×${ratio > goal ? ', missed' : ''}`,
  ]);
}
