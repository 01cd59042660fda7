import { turn } from './async.js';

/** Runs `action`, and returns the reasons of the rejections that nobody handled meanwhile. */
export async function unhandledDuring(action) {
  const reasons = [];
  // mocha's own listener would fail the test.
  const listeners = process.listeners('unhandledRejection');
  process.removeAllListeners('unhandledRejection');
  process.on('unhandledRejection', (reason) => reasons.push(reason));
  try {
    await action();
    await turn();
    return reasons;
  } finally {
    process.removeAllListeners('unhandledRejection');
    for (const listener of listeners) process.on('unhandledRejection', listener);
  }
}
