import { noSuchMethod } from '../errors/callables.js';
import { holderBehind, markLead, type Lead, type MethodLead } from './lead.js';
import { currentRun, historyOf, type Patch, type Run } from './patches.js';
import { INSPECT } from './symbols.js';
import type { Fn } from './types.js';

type Members = Record<PropertyKey, unknown>;

/** Puts something around a method, once, when it is first read. */
export type AroundMethod = (name: string, call: Fn) => Fn;

/** What the methods of one name on one stand-in have in common. */
interface Family {
  readonly around: AroundMethod | undefined;
  /** A method's own properties are reached through a stand-in too. */
  readonly standInFor: (lead: Lead) => object;
  unpatched?: StableMethod;
  byPatch?: WeakMap<Patch, StableMethod>;
}

/**
 * A method as a stand-in hands it out. Its `handle` calls whatever method of that name is behind
 * the stand-in at the time. Each patch has a handle of its own, which tells a patch that calls
 * itself from one that calls the method before it.
 */
export class StableMethod implements MethodLead {
  readonly standIn: Lead;
  readonly name: PropertyKey;
  readonly handle: Fn;
  /** What the stand-in's object gave at the last read. It may be another stand-in's handle. */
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

  /** The method of this name that is read while `patch`, or no patch, is in place. */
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

  /** The function whose properties the handle shows: the one that a call would reach, if any. */
  current(): unknown {
    // `jest.spyOn` returns the handle of its mock, which must stay that mock when a fake comes.
    if (this.#patch) return this.#patch.written;
    const holder = this.#holder();
    const real = holder && (this.#beforeRunningPatch()?.method ?? holder[this.name]);
    if (!holder || typeof real !== 'function') return this.#lastFunction;
    return historyOf(holder, this.name)?.patches.get(real)?.written ?? real;
  }

  /** The function that this stood for when it was read, if it is a method of `holder`. */
  functionOn(holder: Members): Fn | undefined {
    if (this.#lastHolder === holder) return this.#lastFunction;
    if (this.#holder() !== holder) return undefined;
    // It was read before a fake came or went.
    const real = holder[this.name] as Fn;
    const history = historyOf(holder, this.name);
    return history?.patches.has(real) ? (history.original as Fn) : real;
  }

  /** The method that `holder` has under this name, or else the one that it had when this was read. */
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
      return real.apply(receiver, args) as unknown;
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

  /** If the caller is a patch that was written after this was read: what this stood for then. */
  #beforeRunningPatch(): { run: Run; method: unknown } | undefined {
    for (let run = currentRun(); run; run = run.outer) {
      const { history, serial, standIn } = run.patch;
      const isOfSameObject = run.isStranded
        ? standIn === this.standIn
        : history.holder === this.#holder();
      const own = this.#patch?.history === history ? this.#patch : undefined;
      if (history.name === this.name && isOfSameObject && serial > (own?.serial ?? 0)) {
        return { run, method: own?.wrapper ?? history.original };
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

  // A proxy is slow to call, so a function with no properties of its own only inherits from one.
  if (Reflect.ownKeys(first).length <= 2) {
    Object.defineProperties(call, { name: { value: first.name }, length: { value: first.length } });
    return Object.setPrototypeOf(call, new Proxy(Function.prototype, traps)) as Fn;
  }
  const real = () => (standIn ??= standInFor(method));
  // A bound function can be given to `new`, and has no fixed properties to constrain the traps.
  const target = Object.assign(Object.bind(undefined), { [INSPECT]: inspect });
  return new Proxy<Fn>(target, {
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

/** What must not come from the real function, or the handle would pass for a class or a key. */
function belongsToHandle(key: PropertyKey, method: StableMethod): boolean {
  if (typeof key === 'symbol' && key.description?.startsWith('callwire.')) return true;
  if (key === 'prototype' || key === 'call' || key === 'apply') return true;
  return key in Function.prototype && !Object.hasOwn(method.current() as object, key);
}
