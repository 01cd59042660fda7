import type { CallwireError } from '../errors/callwire-error.js';
import { isMethod, lineageOf } from './classify.js';
import { behind, leadOf, markLead, type Lead } from './lead.js';
import { historyOf, recordPatch } from './patches.js';
import { StableMethod, type AroundMethod } from './stable-method.js';
import { INSPECT } from './symbols.js';
import type { Fn } from './types.js';

type Members = Record<PropertyKey, unknown>;

/** An object whose every use goes to `lead.current()`. Its methods are stable functions. */
export function standInFor(lead: Lead, around?: AroundMethod): object {
  return markLead(new StandInHandler(lead, around).standIn, lead);
}

class StandInHandler implements ProxyHandler<object> {
  readonly standIn: object;
  readonly #lead: Lead;
  readonly #around: AroundMethod | undefined;
  /** The method that was last read under each name. */
  #methods: Map<PropertyKey, StableMethod> | undefined = undefined;
  /** sinon reads its stub back right after defining it, and insists on getting that very function. */
  #sinonStub: unknown = undefined;

  constructor(lead: Lead, around: AroundMethod | undefined) {
    this.#lead = lead;
    this.#around = around;
    // The target is a blank, since a frozen one would pin each answer. Node inspects it directly.
    this.standIn = new Proxy({ [INSPECT]: () => toInspect(lead) }, this);
  }

  get(_: object, name: PropertyKey): unknown {
    const value = this.#current()[name];
    if (typeof value !== 'function') return value;
    const method = this.#methods?.get(name);
    return method?.lastRead === value ? method.handle : this.#readMethod(name, value as Fn);
  }

  set(_: object, name: PropertyKey, value: unknown, receiver: object): boolean {
    const current = this.#current();
    if (receiver !== this.standIn) return Reflect.set(current, name, value, receiver);
    return Reflect.set(current, name, this.#toWrite(name, value));
  }

  defineProperty(_: object, name: PropertyKey, descriptor: PropertyDescriptor): boolean {
    // A proxy may not report this as done, so it is refused before the object has changed.
    if (descriptor.configurable === false) return false;
    const value: unknown = descriptor.value;
    const toWrite = 'value' in descriptor && { value: this.#toWrite(name, value) };
    if (!Reflect.defineProperty(this.#current(), name, { ...descriptor, ...toWrite })) return false;
    if (typeof value === 'function' && Object.hasOwn(value, 'isSinonProxy'))
      this.#sinonStub = value;
    return true;
  }

  deleteProperty(_: object, name: PropertyKey): boolean {
    return Reflect.deleteProperty(this.#current(), name);
  }

  has(_: object, name: PropertyKey): boolean {
    return name in this.#current();
  }

  ownKeys(): (string | symbol)[] {
    return Reflect.ownKeys(this.#current());
  }

  /** A proxy may report a property as not configurable only if its own target has that property. */
  getOwnPropertyDescriptor(_: object, name: PropertyKey): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(this.#current(), name);
    const value: unknown = descriptor?.value;
    const patch =
      typeof value === 'function' && historyOf(this.#holderOf(name), name)?.patches.get(value);
    return (
      descriptor && { ...descriptor, ...(patch && { value: patch.written }), configurable: true }
    );
  }

  getPrototypeOf(): object | null {
    return Reflect.getPrototypeOf(this.#current());
  }

  setPrototypeOf(_: object, prototype: object | null): boolean {
    return Reflect.setPrototypeOf(this.#current(), prototype);
  }

  preventExtensions(): boolean {
    return false;
  }

  #current(): Members {
    return this.#lead.current() as Members;
  }

  #holderOf(name: PropertyKey): Members {
    return behind(this.#current(), name) as Members;
  }

  /** Finds or makes the stable method for a function that was not there at the last read. */
  #readMethod(name: PropertyKey, value: Fn): unknown {
    const stub = this.#sinonStub;
    this.#sinonStub = undefined;
    if (stub) return stub;

    const holder = this.#holderOf(name);
    const real = holder === this.#current() ? value : (holder[name] as Fn);
    const patch = historyOf(holder, name)?.patches.get(real);
    if (name === 'constructor' || !isMethod(real)) return value;

    const earlier = this.#methods?.get(name);
    const method = (
      earlier ?? new StableMethod(this.#lead, name, real, { around: this.#around, standInFor })
    ).forPatch(patch);
    method.noteRead(value, holder, real);
    (this.#methods ??= new Map()).set(name, method);
    return method.handle;
  }

  /** What the object gets when `value` is written to the stand-in. */
  #toWrite(name: PropertyKey, value: unknown): unknown {
    if (typeof value !== 'function' || name === 'constructor') return value;
    const holder = this.#holderOf(name);
    // Putting back a method that was read earlier must not leave one that forwards to itself.
    const lead = leadOf(value);
    const written = (lead instanceof StableMethod && lead.functionOn(holder)) || (value as Fn);

    const method = this.#methods?.get(name);
    if (method) method.lastRead = undefined;
    const before = method ? method.methodOn(holder) : storedValueOf(holder, name);
    const patch = recordPatch(holder, name, before, written);
    // A patch can call the old method only if somebody has read that.
    return patch && method && isMethod(written) ? patch.wrapper : written;
  }
}

/** Reads descriptors, so that no getter runs. */
function storedValueOf(object: object, name: PropertyKey): unknown {
  const holder = [...lineageOf(object)].find((link) => Object.hasOwn(link, name));
  return holder && Object.getOwnPropertyDescriptor(holder, name)?.value;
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
