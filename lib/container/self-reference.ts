import { FORWARDS_TO, nameOfKey, type ObjectKey } from '../binding/keys.js';

import type { Builder } from '../building/builder.js';
import { Forwarder } from '../building/forwarder.js';
import { isObject, isPlain } from '../callable/classify.js';
import { leadOf } from '../callable/lead.js';
import { fakeCallsItself } from '../errors/objects.js';
import { aliasChainOf } from '../wiring/providers.js';

/**
 * Refuses a fake that is made of what its own key resolved to, such as
 * `recorder(app.resolve(key))`. What is hidden in a closure cannot be seen.
 */
export function refuseSelfReference(builder: Builder, key: ObjectKey, fake: unknown): void {
  const leadsToKey = (value: unknown, member?: PropertyKey): boolean => {
    const found = leadOf(unwrapped(value));
    const [lead, method] = found && 'standIn' in found ? [found.standIn, found.name] : [found];
    // One method may stand in for another, and data may hold the stand-in.
    if (member !== undefined && method !== member) return false;
    return (
      lead instanceof Forwarder &&
      lead.source === builder &&
      aliasChainOf(builder.registry, lead.key).includes(key)
    );
  };
  const object = unwrapped(fake);
  const isCircular =
    leadsToKey(fake) ||
    (isObject(object) &&
      !leadOf(object) &&
      (leadsToKey(Object.getPrototypeOf(object)) ||
        (isPlain(object) &&
          !Array.isArray(object) &&
          entriesOf(object).some(([name, value]) => leadsToKey(value, name)))));
  if (isCircular) throw fakeCallsItself(nameOfKey(key));
}

function unwrapped(value: unknown): unknown {
  const isWrapper =
    Object(value) === value && !leadOf(value) && Object.hasOwn(value as object, FORWARDS_TO);
  return isWrapper ? unwrapped(Reflect.get(value as object, FORWARDS_TO)) : value;
}

/** Reads descriptors, so that no getter runs. */
function entriesOf(object: object): [string, unknown][] {
  return Object.entries(Object.getOwnPropertyDescriptors(object)).map(([name, { value }]) => [
    name,
    value,
  ]);
}
