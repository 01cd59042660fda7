// One contestant at one workload, in a process of its own. It reports once that it is ready, and then
// answers each message with one figure: nanoseconds for a time, and bytes for a size.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Bench } from 'tinybench';
import { application, range } from './subjects.js';
import { workloads } from './workloads.js';

const [contestantName, workloadName] = process.argv.slice(2);
const contestant = await import(`./contestants/${contestantName}.js`);

/** The function that times the workload for some milliseconds, or else the text for the table. */
async function timerFor({ method, batch, subjects: makeSubjects, check }) {
  if (!contestant[method]) return '';
  const subjects = makeSubjects();
  const run = await contestant[method](subjects);
  // A contestant may need its work to run inside something, such as `substitute`.
  const { around = (work) => work() } = run;
  try {
    await around(() => check(run, subjects));
  } catch (error) {
    if (error instanceof RangeError) return 'stack overflow';
    throw error;
  }

  const results = [undefined];
  let i = 0;
  const runBatch = () => {
    for (const end = (i %= 1e8) + batch; i < end; i++) results[0] = run(i);
  };
  // inversify holds what it has planned until the job ends, so each batch is a job of its own.
  const beforeEach = () => nextTurn(run.reset?.());
  return async (time) => {
    const bench = new Bench({ time, warmup: false, iterations: 1, throws: true });
    bench.add(workloadName, runBatch, { async: false, beforeEach });
    const [task] = await around(() => bench.run());
    return (task.result.latency.p50 * 1e6) / batch;
  };
}

async function scaleFor(count, make) {
  const heap = async () => (await nextTurn(), globalThis.gc(), process.memoryUsage().heapUsed);
  const kept = [make()];
  const before = await heap();
  kept.push(make());
  const bytes = ((await heap()) - before) / count / (kept.length - 1);
  return () => bytes;
}

const sizes = {
  heapPerBinding: () =>
    contestant.startUp ? scaleFor(2000, contestant.startUp(application(2000))) : '',
  heapPerScope() {
    const open = contestant.liveScope?.();
    return open ? scaleFor(20_000, () => range(20_000).map(open)) : '';
  },
};

const measure = await (sizes[workloadName]?.() ?? timerFor(workloads[workloadName]));
process.on('message', async (milliseconds) => process.send(await measure(milliseconds)));
process.send(typeof measure === 'string' ? { sitsOut: measure } : {});
