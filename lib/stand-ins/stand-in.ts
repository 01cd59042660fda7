import type { CallwireError } from '../errors/callwire-error.js';
import { isMethod } from '../callable/classify.js';
import { behind, leadOf, markLead, type Lead } from '../callable/lead.js';
import {
  patchedMethodOf,
  isPatched,
  recordPatch,
  storedValueOf,
  type PatchedMethod,
} from './patches.js';
import { StableMethod, type AroundMethod } from './stable-method.js';
import { noteProperty, taker } from './taking.js';
import { dummyTarget } from './dummy-target.js';
import type { Fn } from '../callable/types.js';

type Members = Record<PropertyKey, unknown>;

/**
 * Makes a proxy that forwards every operation to `lead.current()`. A method read from the proxy
 * keeps working when the target changes.
 */
export function standInFor(lead: Lead, around?: AroundMethod): object {
  return markLead(new StandInHandler(lead, around, false).standIn, lead);
}

/** A stand-in for one object. If that is a function, the stand-in can be called and constructed. */
export function standInAround(real: object, around?: AroundMethod): object {
  const lead = { current: () => real };
  return markLead(new StandInHandler(lead, around, typeof real === 'function').standIn, lead);
}

class StandInHandler implements ProxyHandler<object> {
  readonly standIn: object;
  readonly #lead: Lead;
  readonly #around: AroundMethod | undefined;
  /** The method that was last read under each name. */
  #methods: Map<PropertyKey, StableMethod> | undefined = undefined;
  /** The methods patched through this stand-in. The target may change before a patch is undone. */
  #patchedMethods: PatchedMethod[] | undefined = undefined;
  /**
   * sinon reads a stub back right after defining it, and must get the stub itself, not a handle.
   */
  #sinonStub: unknown = undefined;

  constructor(lead: Lead, around: AroundMethod | undefined, isFunction: boolean) {
    this.#lead = lead;
    this.#around = around;
    this.standIn = new Proxy(
      dummyTarget(isFunction, () => toInspect(lead)),
      this,
    );
  }

  apply(_: object, receiver: unknown, args: unknown[]): unknown {
    return Reflect.apply(this.#lead.current() as Fn, receiver, args);
  }

  construct(_: object, args: unknown[], Class: object): object {
    const real = this.#lead.current() as Fn;
    return Reflect.construct(real, args, Class === this.standIn ? real : (Class as Fn)) as object;
  }

  get(_: object, name: PropertyKey): unknown {
    const object = this.#patchedMethods ? this.#current(name) : (this.#lead.current() as Members);
    const value = object[name];
    if (typeof value !== 'function') {
      if (taker && typeof name === 'string') noteProperty(this.#lead, name, value);
      return value;
    }
    const method = this.#methods?.get(name);
    return method?.lastRead === value ? method.handle : this.#readMethod(name, value as Fn);
  }

  set(_: object, name: PropertyKey, value: unknown, receiver: object): boolean {
    if (receiver !== this.standIn) return Reflect.set(this.#current(name), name, value, receiver);
    const undone = this.#patchToUndo(name, value);
    if (undone) return Reflect.set(undone.holder, name, undone.original);
    return Reflect.set(this.#current(name), name, this.#toWrite(name, value));
  }

  defineProperty(_: object, name: PropertyKey, descriptor: PropertyDescriptor): boolean {
    // Proxy invariants forbid reporting success here, so refuse before changing the object.
    if (descriptor.configurable === false) return false;
    const value: unknown = descriptor.value;
    const undone = this.#patchToUndo(name, value);
    if (undone) {
      return Reflect.defineProperty(undone.holder, name, { ...descriptor, value: undone.original });
    }
    const toWrite = 'value' in descriptor && { value: this.#toWrite(name, value) };
    if (!Reflect.defineProperty(this.#current(name), name, { ...descriptor, ...toWrite })) {
      return false;
    }
    if (typeof value === 'function' && Object.hasOwn(value, 'isSinonProxy')) {
      this.#sinonStub = value;
    }
    return true;
  }

  deleteProperty(_: object, name: PropertyKey): boolean {
    return Reflect.deleteProperty(this.#strandedPatchOf(name)?.holder ?? this.#current(name), name);
  }

  has(_: object, name: PropertyKey): boolean {
    return name in this.#current(name);
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.#lead.current() as object);
  }

  /** A proxy may report a property as not configurable only if its own target has that property. */
  getOwnPropertyDescriptor(_: object, name: PropertyKey): PropertyDescriptor | undefined {
    const object = this.#current(name);
    const descriptor = Reflect.getOwnPropertyDescriptor(object, name);
    const value: unknown = descriptor?.value;
    const patch =
      typeof value === 'function' &&
      patchedMethodOf(behind(object, name) as object, name)?.patches.get(value);
    return (
      descriptor && { ...descriptor, ...(patch && { value: patch.written }), configurable: true }
    );
  }

  getPrototypeOf(): object | null {
    return Reflect.getPrototypeOf(this.#current());
  }

  setPrototypeOf(_: object, prototype: object | null): boolean {
    return Reflect.setPrototypeOf(this.#lead.current() as object, prototype);
  }

  preventExtensions(): boolean {
    return false;
  }

  /**
   * The current target. If there is none, falls back to the object that was patched: mocking
   * libraries may restore a method after `dispose()`, and they read it while doing so.
   */
  #current(name?: PropertyKey): Members {
    try {
      return this.#lead.current() as Members;
    } catch (error) {
      const patched = this.#patchedMethods?.findLast(
        (patched) => typeof name !== 'string' || patched.name === name,
      );
      if (!patched) throw error;
      return patched.holder as Members;
    }
  }

  #holderOf(name: PropertyKey): Members {
    return behind(this.#current(name), name) as Members;
  }

  /**
   * Finds a patch that was left on an object when the stand-in moved on to another. Gives the
   * latest, or `undefined` if the current object has a patch that fits too.
   */
  #strandedPatchOf(
    name: PropertyKey,
    fits?: (patched: PatchedMethod) => boolean,
  ): PatchedMethod | undefined {
    const inPlace = this.#patchedMethods?.filter(
      (patched) => patched.name === name && isPatched(patched) && (fits?.(patched) ?? true),
    );
    return inPlace?.some(({ holder }) => holder === this.#holderOf(name))
      ? undefined
      : inPlace?.at(-1);
  }

  /**
   * A test may undo its stub after a fake has replaced the object. This finds the object that was
   * stubbed, if `value` is the method that it had before.
   */
  #patchToUndo(name: PropertyKey, value: unknown): PatchedMethod | undefined {
    if (typeof value !== 'function') return undefined;
    // A handle that was read before any patch means the original method, on whichever object.
    const isHandle = value === this.#methods?.get(name)?.forPatch(undefined).handle;
    return this.#strandedPatchOf(name, ({ original }) => isHandle || original === value);
  }

  /** What to give for a function that was not there at the last read: for a method, its handle. */
  #readMethod(name: PropertyKey, value: Fn): unknown {
    const stub = this.#sinonStub;
    this.#sinonStub = undefined;
    if (stub) return stub;

    const holder = this.#holderOf(name);
    const real = holder === this.#current(name) ? value : (holder[name] as Fn);
    const patch = patchedMethodOf(holder, name)?.patches.get(real);
    if (name === 'constructor' || !isMethod(real)) return value;

    const earlier = this.#methods?.get(name);
    const method = (
      earlier ?? new StableMethod(this.#lead, name, real, { around: this.#around, standInFor })
    ).forPatch(patch);
    method.noteRead(value, holder, real);
    (this.#methods ??= new Map()).set(name, method);
    return method.handle;
  }

  /** The value to store on the real object when `value` is assigned to the stand-in. */
  #toWrite(name: PropertyKey, value: unknown): unknown {
    if (typeof value !== 'function' || name === 'constructor') return value;
    const holder = this.#holderOf(name);
    // In `users.find = saved`, `saved` may be a handle. Store the real function behind it, or the
    // method would forward to itself.
    const lead = leadOf(value);
    const written = (lead instanceof StableMethod && lead.functionOn(holder)) || (value as Fn);

    const method = this.#methods?.get(name);
    if (method) method.lastRead = undefined;
    const before = method ? method.methodOn(holder) : storedValueOf(holder, name);
    const patch = recordPatch(this.#lead, holder, name, before, written);
    if (patch) {
      const others =
        this.#patchedMethods?.filter(
          (other) => other !== patch.patched && (other.name !== name || isPatched(other)),
        ) ?? [];
      this.#patchedMethods = [...others, patch.patched];
    }
    // A patch can call the old method only if that was read, so only then does it need a wrapper.
    return patch && method && isMethod(written) ? patch.wrapper : written;
  }
}

/** Logging must not throw, even when there is no object behind the stand-in. */
function toInspect(lead: Lead): unknown {
  try {
    return lead.current();
  } catch (error) {
    const { path, code } = error as CallwireError;
    return `[stand-in for ${JSON.stringify(path[0])}: ${code}]`;
  }
}
