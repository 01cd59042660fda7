/** Node keeps ten frames, and ours could fill them all. This many more are captured. */
const SPARE_FRAMES = 30;

/** Matches a frame in this file, or in a build of it, and captures the folder of our code. */
const THIS_FILE = /\((.*[\\/])(?:errors[\\/]stack\.[jt]s|callwire-\w+\.c?js)\b/;

/**
 * Makes the stack of `error` start at the user's call. In a bundle, our frames cannot be told from
 * the user's, so both are kept. The text is worked out only if somebody reads it.
 */
export function startStackAtCaller<E extends Error>(error: E): E {
  const limit: unknown = Error.stackTraceLimit;
  if (typeof limit !== 'number' || limit <= 0) return error;
  if (!Reflect.set(Error, 'stackTraceLimit', limit + SPARE_FRAMES)) return error;
  let captured: Error | undefined = new Error();
  Error.stackTraceLimit = limit;

  const heading = String(error);
  let stack: unknown;
  const set = (value: unknown) => {
    [stack, captured] = [value, undefined];
  };
  const get = () => {
    if (captured) set(withoutOurFrames(captured.stack, heading, limit));
    return stack;
  };
  return Object.defineProperty(error, 'stack', { get, set, configurable: true });
}

function withoutOurFrames(stack: unknown, heading: string, limit: number): unknown {
  if (typeof stack !== 'string') return stack;
  const frames = stack.split('\n').filter((line) => /:\d|^\s+at /.test(line));
  const folder = THIS_FILE.exec(frames[0] ?? '')?.[1];
  const isUsers = (frame: string) => /:\d+\)?$/.test(frame) && !/[( ]node:/.test(frame);
  const first = folder ? frames.findIndex((each) => isUsers(each) && !each.includes(folder)) : -1;
  return [heading, ...(first < 0 ? frames : frames.slice(first, first + limit))].join('\n');
}
