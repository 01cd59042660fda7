import { noSuchMethod } from '../errors/callables.js';
import { holderBehind, markLead, type Lead, type MethodLead } from '../callable/lead.js';
import { dummyTarget } from './dummy-target.js';
import { currentRun, patchedMethodOf, type Patch, type Run } from './patches.js';
import { noteResult, taker } from './taking.js';
import { INSPECT } from '../callable/symbols.js';
import type { Fn } from '../callable/types.js';

type Members = Record<PropertyKey, unknown>;

/** Wraps a method. It runs once, when the method is first read from the stand-in. */
export type AroundMethod = (name: string, call: Fn) => Fn;

/** What the handles of one method on one stand-in share: the unpatched one, and each patch's. */
interface Family {
  readonly around: AroundMethod | undefined;
  /** A method's own properties are reached through a stand-in too. */
  readonly standInFor: (lead: Lead) => object;
  unpatched?: StableMethod;
  byPatch?: WeakMap<Patch, StableMethod>;
}

/**
 * A method that was read from a stand-in. Users get its `handle`, a function that looks up the
 * method on the stand-in's current target at each call.
 *
 * Each patch gets a separate handle. That is how a patch that calls itself recursively is told
 * apart from a patch that calls the method it replaced.
 */
export class StableMethod implements MethodLead {
  readonly standIn: Lead;
  readonly name: PropertyKey;
  readonly handle: Fn;
  /** The value found on the target at the last read. It may be another stand-in's handle. */
  lastRead: unknown = undefined;

  readonly #family: Family;
  readonly #patch: Patch | undefined;
  #lastHolder: unknown = undefined;
  #lastFunction: Fn;

  constructor(standIn: Lead, name: PropertyKey, first: Fn, family: Family, patch?: Patch) {
    this.standIn = standIn;
    this.name = name;
    this.#family = family;
    this.#patch = patch;
    this.#lastFunction = first;
    family.unpatched ??= this;
    this.handle = markLead(withPropertiesOf(this, this.#compile(), first, family.standInFor), this);
  }

  /** The version of this method for `patch`, or the unpatched version if `patch` is `undefined`. */
  forPatch(patch: Patch | undefined): StableMethod {
    const family = this.#family;
    if (!patch) return family.unpatched as StableMethod;
    const byPatch = (family.byPatch ??= new WeakMap());
    const method =
      byPatch.get(patch) ?? new StableMethod(this.standIn, this.name, patch.written, family, patch);
    byPatch.set(patch, method);
    return method;
  }

  noteRead(value: Fn, holder: object, real: Fn): void {
    this.lastRead = value;
    this.#lastHolder = holder;
    this.#lastFunction = real;
  }

  /**
   * The function whose properties the handle exposes. Normally, that is the one a call would reach.
   */
  current(): unknown {
    // `jest.spyOn` returns the handle of its mock. That handle must keep exposing the mock's
    // properties even after a fake replaces the object.
    if (this.#patch) return this.#patch.written;
    const holder = this.#holder();
    const real = holder && (this.#beforeRunningPatch()?.method ?? holder[this.name]);
    if (!holder || typeof real !== 'function') return this.#lastFunction;
    return patchedMethodOf(holder, this.name)?.patches.get(real)?.written ?? real;
  }

  /** The real function that this handle stood for, if it is a method of `holder`. */
  functionOn(holder: Members): Fn | undefined {
    if (this.#lastHolder === holder) return this.#lastFunction;
    if (this.#holder() !== holder) return undefined;
    // The handle was read before a fake was installed or removed.
    const real = holder[this.name] as Fn;
    const patched = patchedMethodOf(holder, this.name);
    return patched?.patches.has(real) ? (patched.original as Fn) : real;
  }

  /** The method that `holder` has now or, if that is gone, the one that it had at the last read. */
  methodOn(holder: Members): unknown {
    const real = holder[this.name];
    return typeof real === 'function' || this.#lastHolder !== holder ? real : this.#lastFunction;
  }

  #holder(): Members | undefined {
    return holderBehind(this.standIn, this.name);
  }

  #compile(): Fn {
    const { standIn, name } = this;
    const { around } = this.#family;
    const callCurrent: Fn = (...args) => {
      const receiver = standIn.current() as Members;
      const real = receiver[name];
      if (typeof real !== 'function') throw noSuchMethod(receiver, String(name), []);
      const result: unknown = real.apply(receiver, args);
      if (taker && typeof name === 'string') noteResult(standIn, name, result);
      return result;
    };
    const call = around && typeof name === 'string' ? around(name, callCurrent) : callCurrent;
    const callFromPatch: Fn = (...args) => {
      const earlier = this.#beforeRunningPatch();
      return earlier
        ? (earlier.method as Fn).apply(earlier.run.receiver, args as unknown[])
        : call(...args);
    };
    return (...args) => (currentRun() ? callFromPatch(...args) : call(...args));
  }

  /**
   * If the caller is inside a patch that was applied after this handle was read, returns the method
   * from before that patch. Calling the current method would re-enter the patch.
   */
  #beforeRunningPatch(): { run: Run; method: unknown } | undefined {
    for (let run = currentRun(); run; run = run.outer) {
      const { patched, serial, standIn } = run.patch;
      const isOfSameObject = run.isStranded
        ? standIn === this.standIn
        : patched.holder === this.#holder();
      const own = this.#patch?.patched === patched ? this.#patch : undefined;
      if (patched.name === this.name && isOfSameObject && serial > (own?.serial ?? 0)) {
        return { run, method: own?.wrapper ?? patched.original };
      }
    }
    return undefined;
  }
}

/** Gives `call` the properties of the real function, such as a recorder's `calls`. */
function withPropertiesOf(
  method: StableMethod,
  call: Fn,
  first: Fn,
  standInFor: Family['standInFor'],
): Fn {
  let standIn: object | undefined;
  const inspect = () => method.current();
  const holderOf = (key: PropertyKey): object =>
    belongsToHandle(key, method) ? Function.prototype : (standIn ??= standInFor(method));
  const traps: ProxyHandler<object> = {
    get: (_, key): unknown => (key === INSPECT ? inspect : Reflect.get(holderOf(key), key)),
    has: (_, key) => key in holderOf(key),
    set: (_, key, value) => Reflect.set((standIn ??= standInFor(method)), key, value),
  };

  // Calling a proxy is slow. So if the real function has only `name` and `length`, the handle is a
  // plain function with the proxy as its prototype.
  if (Reflect.ownKeys(first).length <= 2) {
    Object.defineProperties(call, { name: { value: first.name }, length: { value: first.length } });
    return Object.setPrototypeOf(call, new Proxy(Function.prototype, traps)) as Fn;
  }
  const real = () => (standIn ??= standInFor(method));
  return new Proxy<Fn>(dummyTarget(true, inspect) as Fn, {
    ...traps,
    apply: (_, __, args: unknown[]) => call(...args),
    construct: (_, args) => Reflect.construct(method.current() as Fn, args) as object,
    ownKeys: () => Reflect.ownKeys(real()).filter((key) => !belongsToHandle(key, method)),
    getOwnPropertyDescriptor: (_, key) =>
      belongsToHandle(key, method) ? undefined : Reflect.getOwnPropertyDescriptor(real(), key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(real(), key, descriptor),
    deleteProperty: (_, key) => Reflect.deleteProperty(real(), key),
  });
}

/**
 * Whether a property must not be forwarded to the real function. Forwarding `prototype` or one of
 * callwire's symbols, for example, would make the handle look like a class or a key.
 */
function belongsToHandle(key: PropertyKey, method: StableMethod): boolean {
  if (typeof key === 'symbol' && key.description?.startsWith('callwire.')) return true;
  if (key === 'prototype' || key === 'call' || key === 'apply') return true;
  return key in Function.prototype && !Object.hasOwn(method.current() as object, key);
}
