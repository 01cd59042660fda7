// Runs every contestant at every workload, each in a process of its own, and prints a table.
// Usage: node run.js [--quick] [workload...]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { printCompileTimes } from './compile-time.js';
import { quantile, samplesOf } from './sampling.js';

const PEERS = ['inversify', 'awilix', 'tsyringe', 'typed-inject', 'inferdi'];
const CONTESTANTS = ['callwire', ...PEERS, 'by-hand'];

/** For each workload: its title, and what callwire is compared with. */
const rows = {
  singleton: ['a singleton, by token', 'fastest peer'],
  singletonByClass: ['a singleton, by class key', 'fastest peer'],
  request: ['a request, by class', 'fastest peer'],
  requestByFactory: ['a request, by factory', 'fastest peer'],
  requestByRecord: ['the same, with a record of keys', 'fastest peer'],
  within: ['a request through `within`, against a bare `AsyncLocalStorage`', 'by-hand'],
  transients: ['15 transients, by class', 'fastest peer'],
  transientsByFactory: ['15 transients, by factory', 'fastest peer'],
  transientsByRecord: ['the same, with a record of keys', 'fastest peer'],
  call: ['call a resolved function', 'by-hand'],
  standIn: ['a method of a stand-in, against a bare `Proxy`', 'by-hand'],
  directCall: ['the same, against a direct call', 'by-hand'],
  substituted: [
    'the same inside `substitute`, against a `Proxy` that reads an `AsyncLocalStorage`',
    'by-hand',
  ],
  derived: ['the same through `derived`, against a plain stand-in', 'by-hand'],
  derivedToken: ['the same through a token that `derived` provides', 'by-hand'],
  methodObject: ['call a resolved method object', 'by-hand'],
  staticCall: ['`X.call()` with no container', 'by-hand'],
  override1k: ['override, call, restore in 1,000', 'inversify'],
  override10k: ['override, call, restore in 10,000', 'inversify'],
  with1k: ['`with` and 10 dependents in 1,000', 'inversify'],
  with10k: ['`with` and 10 dependents in 10,000', 'inversify'],
  startUp100: ['register and resolve 100', 'inversify'],
  startUp10k: ['register and resolve 10,000', 'inversify'],
  import: ['import the package', 'awilix or tsyringe'],
  firstCall: ['a new process, to its first service of 101', 'awilix or tsyringe'],
  heapPerBinding: ['heap for a built binding', 'inversify'],
  heapPerScope: ['heap for a scope with one value'],
};

const { values, positionals } = parseArgs({
  options: { quick: { type: 'boolean' } },
  allowPositionals: true,
});
const schedule = values.quick
  ? { processes: 1, turns: 1, warmUp: 1, turnLength: 1 }
  : { processes: 3, turns: 10, warmUp: 300, turnLength: 20 };

const RIVALS = { 'fastest peer': PEERS, 'awilix or tsyringe': ['awilix', 'tsyringe'] };
const median = (figures) => quantile(figures, 0.5);

/** The median of the ratios of all turns, and the range that holds the middle half of them. */
function ratioOf(samples, against) {
  const [rival] = (RIVALS[against] ?? [against])
    .filter((name) => Array.isArray(samples[name]))
    .sort((a, b) => median(samples[a]) - median(samples[b]));
  const ratios = samples.callwire.map((figure, turn) => figure / samples[rival][turn]);
  const [low, middle, high] = [0.25, 0.5, 0.75].map((each) => rounded(quantile(ratios, each), 2));
  return [`${middle}× ${rival}`, `${low} to ${high}`];
}

const rounded = (number, digits = 3) => Number(number.toPrecision(digits));

function format(figures, workload) {
  if (!Array.isArray(figures)) return figures;
  const figure = median(figures);
  if (workload.startsWith('heap')) return `${rounded(figure)} B`;
  if (figure >= 1e6) return `${rounded(figure / 1e6)} ms`;
  return figure >= 1e3 ? `${rounded(figure / 1e3)} µs` : `${rounded(figure)} ns`;
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
const header = ['work', ...CONTESTANTS, 'ratio', 'spread'];
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
printRow(header);
printRow(header.map(() => '---'));
const chosen = positionals.length > 0 ? positionals : [...Object.keys(rows), 'compile'];
for (const workload of chosen.filter((name) => name !== 'compile')) {
  const [title, against] = rows[workload];
  const samples = await samplesOf(workload, CONTESTANTS, schedule);
  const cells = CONTESTANTS.map((name) => format(samples[name], workload));
  printRow([title, ...cells, ...(against ? ratioOf(samples, against) : ['', ''])]);
}
if (chosen.includes('compile')) printCompileTimes(schedule.processes);
