// Runs every contestant at every workload, each in a process of its own, and prints a table.
// Usage: node run.js [--quick] [workload...]
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { printCompileTimes } from './compile-time.js';

const PEERS = ['inversify', 'awilix', 'tsyringe', 'typed-inject'];
const CONTESTANTS = ['callwire', ...PEERS, 'by-hand'];

/** For each workload: its title, and what callwire is compared with. */
const rows = {
  singleton: ['a singleton, by token', 'fastest peer'],
  singletonByClass: ['a singleton, by class key', 'fastest peer'],
  request: ['a request, by class', 'fastest peer'],
  requestByFactory: ['a request, by factory', 'fastest peer'],
  within: ['a request through `within`, against a bare `AsyncLocalStorage`', 'by-hand'],
  transients: ['15 transients, by class', 'fastest peer'],
  transientsByFactory: ['15 transients, by factory', 'fastest peer'],
  call: ['call a resolved function', 'by-hand'],
  standIn: ['a method of a stand-in, against a bare `Proxy`', 'by-hand'],
  directCall: ['the same, against a direct call', 'by-hand'],
  methodObject: ['call a resolved method object', 'by-hand'],
  staticCall: ['`X.call()` with no container', 'by-hand'],
  override1k: ['override, call, restore in 1,000', 'inversify'],
  override10k: ['override, call, restore in 10,000', 'inversify'],
  with1k: ['`with` and 10 dependents in 1,000', 'inversify'],
  with10k: ['`with` and 10 dependents in 10,000', 'inversify'],
  startUp100: ['register and resolve 100', 'inversify'],
  startUp10k: ['register and resolve 10,000', 'inversify'],
  import: ['import the package', 'awilix or tsyringe'],
  heapPerBinding: ['heap for a built binding', 'inversify'],
  heapPerScope: ['heap for a scope with one value'],
};

const { values, positionals } = parseArgs({
  options: { quick: { type: 'boolean' } },
  allowPositionals: true,
});
const [rounds, milliseconds] = values.quick ? [1, 10] : [3, 300];

function measure(contestant, workload) {
  if (workload === 'import' && contestant === 'by-hand') return null;
  const script = workload === 'import' ? 'measure-import.js' : 'measure.js';
  const args = ['--expose-gc', script, contestant, workload, milliseconds];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: import.meta.dirname }));
}

/** Contestants take turns, and each keeps its best round: noise from the machine only adds time. */
function figuresFor(workload) {
  const samples = Object.fromEntries(CONTESTANTS.map((name) => [name, []]));
  for (let round = 0; round < rounds * (workload === 'import' ? 8 : 1); round++) {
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
const header = ['work', ...CONTESTANTS, 'ratio'];
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
printRow(header);
printRow(header.map(() => '---'));
const chosen = positionals.length > 0 ? positionals : [...Object.keys(rows), 'compile'];
for (const workload of chosen.filter((name) => name !== 'compile')) {
  const [title, against] = rows[workload];
  const figures = figuresFor(workload);
  const peers = PEERS.map((name) => figures[name]).filter((each) => typeof each === 'number');
  const base = {
    ...figures,
    'fastest peer': Math.min(...peers),
    'awilix or tsyringe': Math.min(figures.awilix, figures.tsyringe),
  }[against];
  printRow([
    title,
    ...CONTESTANTS.map((name) => format(figures[name], workload)),
    against ? `${rounded(figures.callwire / base, 2)}× ${against}` : '',
  ]);
}
if (chosen.includes('compile')) printCompileTimes(rounds);
