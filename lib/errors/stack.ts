/** Node keeps ten frames, and ours could fill them all. This many more are captured. */
const SPARE_FRAMES = 30;

/** Matches a frame in this file, or in a build of it, and captures the folder of our code. */
const THIS_FILE = /\((.*[\\/])(?:errors[\\/]stack\.[jt]s|callwire-\w+\.c?js)\b/;

/** The frames of Node and of tracing, which may lie between two of ours. */
const CALLED_BY_US = /[( ]node:|@opentelemetry/;

/**
 * Makes the stack of `error` start at the user's call. In a bundle, our frames cannot be told from
 * the user's, so both are kept. The text is worked out only if somebody reads it.
 */
export function startStackAtCaller<E extends Error>(error: E): E {
  const limit: unknown = Error.stackTraceLimit;
  if (typeof limit !== 'number' || limit <= 0) return error;
  if (!Reflect.set(Error, 'stackTraceLimit', limit + SPARE_FRAMES)) return error;
  const captured = new Error();
  Error.stackTraceLimit = limit;

  // Redefining the property without this would format the stack that it has now.
  delete error.stack;
  let stack: unknown;
  return Object.defineProperty(error, 'stack', {
    get: () => (stack ??= stackOf(error, captured, limit)),
    set(this: object, value: unknown) {
      Object.defineProperty(this, 'stack', { value, writable: true, configurable: true });
    },
    configurable: true,
  });
}

function stackOf(error: Error, captured: Error, limit: number): unknown {
  // V8 may format a stack at the first read, so a custom formatter is shown the real message.
  const { name, message } = error;
  const stack: unknown = Object.assign(captured, { name, message }).stack;
  if (typeof stack !== 'string') return stack;
  const lines = stack.split('\n');
  const frames = lines.slice(lines.findLastIndex((line) => !/^\s+at /.test(line)) + 1);
  if (frames.length === 0) return stack;

  // A message may end in lines that look like frames.
  const real = frames.slice(
    Math.max(
      0,
      frames.findIndex((frame) => THIS_FILE.test(frame)),
    ),
  );
  const first = placeOfCaller(real);
  const kept = first < 0 ? real : real.slice(first, first + limit);
  return [Error.prototype.toString.call(error), ...kept].join('\n');
}

/** The index of the user's call among frames that start in this file, or -1 if it can't be told. */
function placeOfCaller(frames: readonly string[]): number {
  const folder = THIS_FILE.exec(frames[0] ?? '')?.[1];
  if (!folder) return -1;
  const isConstructor = (frame = '') => frame.includes(' at new ');
  return frames.findIndex((frame, index) => {
    const before = frames[index - 1];
    // A class that extends ours is declared in the user's file, but that is not where it was called.
    if (isConstructor(frame) && isConstructor(before) && before?.includes(folder)) return false;
    return /:\d+\)?$/.test(frame) && !CALLED_BY_US.test(frame) && !frame.includes(folder);
  });
}
