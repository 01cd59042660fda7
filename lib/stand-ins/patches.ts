import { holderOf, ownValueOf } from '../callable/classify.js';
import { holderBehind, type Lead } from '../callable/lead.js';
import type { Fn } from '../callable/types.js';

// A *patch* is a function that is assigned over a method, through a stand-in. A method that was
// read from a stand-in always calls the latest one. So in
// `const old = users.find; users.find = () => old()`, `old` would call the patch and recurse for
// ever. To stop that, each patch is stored in a wrapper that records when it is running. During
// that time, `old` calls the previous method.

/** Every patch that has been applied to one method of one object. */
export interface PatchedMethod {
  readonly holder: object;
  readonly name: PropertyKey;
  /** The method as it was before the first patch. */
  readonly original: unknown;
  /** Each patch, keyed both by the function that the user assigned and by its wrapper. */
  readonly patches: WeakMap<object, Patch>;
}

/** One function that was written over a method. */
export interface Patch {
  readonly patched: PatchedMethod;
  readonly written: Fn;
  readonly wrapper: Fn;
  /** The stand-in that the patch was assigned through. */
  readonly standIn: Lead;
  /** A later patch has a higher number. */
  readonly serial: number;
}

/** A call of a patch that is under way. */
export interface Run {
  readonly patch: Patch;
  readonly receiver: unknown;
  /** Whether the stand-in no longer led to the patched object when this call began. */
  readonly isStranded: boolean;
  readonly outer: Run | undefined;
}

/** The part of an `AsyncLocalStorage` that is used. */
interface Runs {
  getStore(): Run | undefined;
  run(run: Run, work: () => unknown): unknown;
}

const patchedMethods = new WeakMap<object, Map<PropertyKey, PatchedMethod>>();
let patchesMade = 0;
let runs: Runs | undefined;
let newRuns = newSynchronousRuns;

export function patchedMethodOf(holder: object, name: PropertyKey): PatchedMethod | undefined {
  return patchedMethods.get(holder)?.get(name);
}

/** Whether a patch is still in place. */
export function isPatched({ holder, name, patches }: PatchedMethod): boolean {
  return patches.has(storedValueOf(holder, name) as object);
}

/** Reads descriptors, so that no getter runs. */
export function storedValueOf(object: object, name: PropertyKey): unknown {
  const holder = holderOf(object, name);
  return holder && ownValueOf(holder, name);
}

/** The innermost patch that the caller is inside of. */
export function currentRun(): Run | undefined {
  return runs?.getStore();
}

/**
 * Records that `written` is about to replace `before`. Returns `undefined` if the write is not a
 * patch: either there was no method before, or `written` restores the original.
 */
export function recordPatch(
  standIn: Lead,
  holder: object,
  name: PropertyKey,
  before: unknown,
  written: Fn,
): Patch | undefined {
  let patched = patchedMethodOf(holder, name);
  if (
    typeof before === 'function' &&
    !patched?.patches.has(before) &&
    before !== patched?.original
  ) {
    patched = { holder, name, original: before, patches: new WeakMap() };
    patchedMethods.set(
      holder,
      (patchedMethods.get(holder) ?? new Map<PropertyKey, PatchedMethod>()).set(name, patched),
    );
  }
  if (!patched || written === patched.original) return undefined;
  return patched.patches.get(written) ?? newPatch(patched, written, standIn);
}

function newPatch(patched: PatchedMethod, written: Fn, standIn: Lead): Patch {
  const wrapper = new Proxy(written, {
    apply(_, receiver: unknown, args: unknown[]) {
      const isStranded = holderBehind(standIn, patched.name) !== patched.holder;
      const run = (fn: Fn, self: unknown, given: unknown[]) =>
        (runs ??= newRuns()).run({ patch, receiver, isStranded, outer: currentRun() }, () =>
          Reflect.apply(fn, self, given),
        );
      const result = run(written, receiver, args);
      // The body of a generator runs later, one step at a time.
      if (/Generator\]$/.test(Object.prototype.toString.call(result))) {
        const { next } = result as { next: Fn };
        Reflect.defineProperty(result as object, 'next', {
          value: (...given: unknown[]) => run(next, result, given),
          configurable: true,
        });
      }
      return result;
    },
  });
  const patch: Patch = { patched, written, wrapper, standIn, serial: ++patchesMade };
  patched.patches.set(written, patch).set(wrapper, patch);
  return patch;
}

/** `callwire/context` calls this, so that a patch still counts as running after an `await`. */
export function followPatchesWith(newStorage: () => Runs): void {
  newRuns = newStorage;
  runs = undefined;
}

/** With no async context, a patch counts as running only until its first `await`. */
function newSynchronousRuns(): Runs {
  let current: Run | undefined;
  return {
    getStore: () => current,
    run(run, work) {
      current = run;
      try {
        return work();
      } finally {
        current = run.outer;
      }
    },
  };
}
