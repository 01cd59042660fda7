// The machine's speed changes from second to second. So the contestants take many short turns, and
// a ratio is only ever taken between figures from the same turn.
import { execFileSync, fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';

const cwd = import.meta.dirname;
const IN_NEW_PROCESSES = ['import', 'firstCall'];

/**
 * Each core has its own changes of speed, so all contestants are timed on the same core. Only the
 * main thread moves: V8's compiler and collector threads may still use the others. This needs Linux's
 * `taskset`, and does nothing without it.
 */
function moveToFirstCore({ pid }) {
  spawnSync('taskset', ['--pid', '--cpu-list', '0', String(pid)]);
}

/** A contestant that is ready. `measure(milliseconds)` gives one figure, unless it `sitsOut`. */
async function enter(name, workload) {
  if (IN_NEW_PROCESSES.includes(workload)) {
    const measure = () =>
      Number(execFileSync(process.execPath, ['measure-start.js', name, workload], { cwd }));
    return { name, measure, leave() {}, ...(name === 'by-hand' && { sitsOut: '' }) };
  }
  const child = fork('measure.js', [name, workload], { cwd, execArgv: ['--expose-gc'] });
  const exited = once(child, 'exit');
  const answer = async () => {
    const failure = exited.then(() => Promise.reject(new Error(`${name} failed at ${workload}`)));
    return (await Promise.race([once(child, 'message'), failure]))[0];
  };
  const measure = (milliseconds) => (child.send(milliseconds), answer());
  const report = await answer();
  moveToFirstCore(child);
  return { name, measure, leave: () => (child.kill(), exited), ...report };
}

/** For each contestant: its figure in each turn, or the text that stands in its cell. */
export async function samplesOf(workload, names, { processes, turns, warmUp, turnLength }) {
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  // V8 may optimise the same code differently in each process, so there are several.
  for (let round = 0; round < processes; round++) {
    const staying = names.filter((name) => Array.isArray(samples[name]));
    const entered = await Promise.all(staying.map((name) => enter(name, workload)));
    const playing = entered.filter(({ sitsOut }) => sitsOut === undefined);
    try {
      for (const { name, sitsOut } of entered) samples[name] = sitsOut ?? samples[name];
      for (const { measure } of playing) await measure(warmUp);
      for (let turn = 0; turn < turns; turn++) {
        for (const { name, measure } of turn % 2 ? playing.toReversed() : playing) {
          samples[name].push(await measure(turnLength));
        }
      }
    } finally {
      await Promise.all(entered.map(({ leave }) => leave()));
    }
  }
  return samples;
}

export function quantile(figures, fraction) {
  return figures.toSorted((a, b) => a - b)[Math.round((figures.length - 1) * fraction)];
}
