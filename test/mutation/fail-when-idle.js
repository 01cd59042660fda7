// Many mutants make a test wait for ever. A time limit would also fail slow tests on a busy machine,
// so this fails a test only when the process has had nothing to do for half a second.
import { performance } from 'node:perf_hooks';
import { clearInterval, setInterval } from 'node:timers';

// Some tests replace the timers with fakes.
const [start, stop] = [setInterval, clearInterval];
let watch;

beforeEach(() => {
  let last = performance.eventLoopUtilization();
  watch = start(() => {
    const { utilization } = performance.eventLoopUtilization(last);
    last = performance.eventLoopUtilization();
    if (utilization < 0.02) throw new Error('The test waits for something that will never happen');
  }, 500);
});
afterEach(() => stop(watch));
