// Prints how many nanoseconds a new process takes to import one contestant's package, or to go on
// from there to its first call: registering 101 singletons, and resolving the one that needs them all.
import { subject, range } from './subjects.js';

const packages = {
  callwire: ['../../dist/index.js'],
  inferdi: ['@inferdi/inferdi'],
  tsyringe: ['reflect-metadata', 'tsyringe'],
};
const [contestant, workload] = process.argv.slice(2);
const chain = range(101).map((i) => subject(`part${i}`, i === 0 ? [] : [`part${i - 1}`]));

async function nanosecondsOf(work) {
  const start = process.hrtime.bigint();
  await work();
  return Number(process.hrtime.bigint() - start);
}

let total = await nanosecondsOf(async () => {
  for (const name of packages[contestant] ?? [contestant]) await import(name);
});
if (workload === 'firstCall') {
  // Loading the benchmark's own file is not timed. The package that it imports is loaded already.
  const { firstCall } = await import(`./contestants/${contestant}.js`);
  let last;
  total += await nanosecondsOf(() => (last = firstCall(chain)));
  if (!(last.a instanceof chain[99].Class)) throw new Error(`${contestant} gave a wrong result`);
}
console.log(total);
