import { noSuchMethod } from '../errors/callables.js';
import { isConstructor } from './classify.js';
import { markLead, type Lead } from './lead.js';
import type { Fn } from './types.js';

type Members = Record<PropertyKey, unknown>;

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Puts something around a method, once, when it is first read. */
export type AroundMethod = (name: string, call: Fn) => Fn;

/** An object whose every use goes to `lead.current()`. Its methods are stable functions. */
export function standInFor(lead: Lead, around?: AroundMethod): object {
  return markLead(new StandInHandler(lead, around).standIn, lead);
}

class StandInHandler implements ProxyHandler<object> {
  readonly standIn: object;
  readonly #lead: Lead;
  readonly #around: AroundMethod | undefined;
  #methods: Map<PropertyKey, Fn> | undefined = undefined;
  /** What stood behind each stable method before somebody wrote over it. */
  #overwritten: Map<PropertyKey, unknown> | undefined = undefined;

  constructor(lead: Lead, around: AroundMethod | undefined) {
    this.#lead = lead;
    this.#around = around;
    // The target is a blank, since a frozen one would pin each answer. Node inspects it directly.
    this.standIn = new Proxy({ [INSPECT]: () => lead.current() }, this);
  }

  get(_: object, name: PropertyKey): unknown {
    const value = this.#current()[name];
    if (typeof value !== 'function') return value;
    return this.#methods?.get(name) ?? this.#newMethod(name, value as Fn);
  }

  set(_: object, name: PropertyKey, value: unknown, receiver: object): boolean {
    const current = this.#current();
    if (receiver !== this.standIn) return Reflect.set(current, name, value, receiver);
    return Reflect.set(current, name, this.#toWrite(name, value));
  }

  defineProperty(_: object, name: PropertyKey, descriptor: PropertyDescriptor): boolean {
    const value = 'value' in descriptor && { value: this.#toWrite(name, descriptor.value) };
    return Reflect.defineProperty(this.#current(), name, { ...descriptor, ...value });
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

  /** A proxy may call a property fixed only if its own target has it. */
  getOwnPropertyDescriptor(_: object, name: PropertyKey): PropertyDescriptor | undefined {
    const descriptor = Reflect.getOwnPropertyDescriptor(this.#current(), name);
    return descriptor && { ...descriptor, configurable: true };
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

  #newMethod(name: PropertyKey, real: Fn): unknown {
    if (name === 'constructor' || isConstructor(real)) return real;
    const method = stableMethod(this.#lead, name, real, this.#around);
    (this.#methods ??= new Map()).set(name, method);
    return method;
  }

  /** `const old = x.find; x.find = fake; x.find = old` must not leave a method that calls itself. */
  #toWrite(name: PropertyKey, value: unknown): unknown {
    const method = this.#methods?.get(name);
    if (!method) return value;
    const overwritten = (this.#overwritten ??= new Map<PropertyKey, unknown>());
    const before = overwritten.has(name) ? overwritten.get(name) : this.#current()[name];
    if (value === method) overwritten.delete(name);
    else overwritten.set(name, before);
    return value === method ? before : value;
  }
}

function stableMethod(
  lead: Lead,
  name: PropertyKey,
  first: Fn,
  around: AroundMethod | undefined,
): Fn {
  const call: Fn = (...args) => {
    const receiver = lead.current() as Record<PropertyKey, Fn>;
    const real = receiver[name];
    if (typeof real !== 'function') throw noSuchMethod(receiver, String(name), []);
    return real.apply(receiver, args as unknown[]);
  };
  const method = markLead(
    around && typeof name === 'string' ? around(name, call) : call,
    lead,
    name,
  );
  // A method may have properties, as a recorder has its `calls`. Those follow the current one too.
  const properties = new Proxy(Function.prototype, {
    get(inherited, key): unknown {
      const isOwnAffair = typeof key === 'symbol' || key === 'prototype' || key in inherited;
      return Reflect.get(
        isOwnAffair ? inherited : (Object((lead.current() as Members)[name]) as object),
        key,
      );
    },
  });
  Object.defineProperties(method, { name: { value: first.name }, length: { value: first.length } });
  return Object.setPrototypeOf(method, properties) as Fn;
}
