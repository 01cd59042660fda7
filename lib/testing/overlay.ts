import { markLead } from '../callable/lead.js';
import { standInFor } from '../callable/stand-in.js';

/** An object with the members of `top`, and all else from `rest`, which keeps its own receiver. */
export function overlay(top: object, rest: object): object {
  const lead = { current: () => rest };
  const beneath = standInFor(lead);
  const holderOf = (name: PropertyKey) => (Object.hasOwn(top, name) ? top : beneath);
  const object = new Proxy(top, {
    get: (_, name, receiver) => Reflect.get(holderOf(name), name, receiver) as unknown,
    set: (_, name, value) => Reflect.set(holderOf(name), name, value),
    has: (_, name) => name in holderOf(name),
    deleteProperty: (_, name) => Reflect.deleteProperty(holderOf(name), name),
    ownKeys: () => [...new Set([...Reflect.ownKeys(beneath), ...Reflect.ownKeys(top)])],
    getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(holderOf(name), name),
    getPrototypeOf: () => Reflect.getPrototypeOf(beneath),
  });
  return markLead(object, lead);
}
