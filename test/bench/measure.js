// Measures one contestant at one workload, and prints the figure as JSON. It is `null` if the
// contestant sits this one out. Times are in nanoseconds, and sizes in bytes.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Bench } from 'tinybench';
import { application, range } from './subjects.js';
import { workloads } from './workloads.js';

const [contestantName, workloadName, milliseconds] = process.argv.slice(2);
const contestant = await import(`./contestants/${contestantName}.js`);

async function time({ method, batch, subjects: makeSubjects, check }) {
  if (!contestant[method]) return null;
  const subjects = makeSubjects();
  const run = await contestant[method](subjects);
  try {
    check(run, subjects);
  } catch (error) {
    if (error instanceof RangeError) return 'stack overflow';
    throw error;
  }

  const results = [undefined];
  let i = 0;
  const budget = Number(milliseconds);
  const bench = new Bench({
    time: budget,
    warmupTime: 3 * budget,
    iterations: 5,
    warmupIterations: 2,
    throws: true,
  });
  const runBatch = () => {
    for (const end = (i %= 1e8) + batch; i < end; i++) results[0] = run(i);
  };
  // inversify holds what it has planned until the job ends, so each batch is a job of its own.
  const beforeEach = () => nextTurn(run.reset?.());
  globalThis.gc();
  const [task] = await bench.add(workloadName, runBatch, { async: false, beforeEach }).run();
  return (task.result.latency.p50 * 1e6) / batch;
}

async function bytesEach(count, make) {
  const heap = async () => (await nextTurn(), globalThis.gc(), process.memoryUsage().heapUsed);
  const kept = [make()];
  const before = await heap();
  kept.push(make());
  return ((await heap()) - before) / count / (kept.length - 1);
}

const sizes = {
  heapPerBinding: () =>
    contestant.startUp ? bytesEach(2000, contestant.startUp(application(2000))) : null,
  heapPerScope() {
    const open = contestant.liveScope?.();
    return open ? bytesEach(20_000, () => range(20_000).map(open)) : null;
  },
};

console.log(JSON.stringify(await (sizes[workloadName]?.() ?? time(workloads[workloadName] ?? {}))));
