import { FORWARDS_TO, hasMarker, type ObjectKey } from '../definitions/keys.js';
import type { Builder } from '../building/builder.js';
import { Forwarder } from '../building/forwarder.js';
import { isObject, isPlain, ownValueOf } from '../callable/classify.js';
import { leadOf } from '../callable/lead.js';
import { peek } from '../errors/peek.js';
import { aliasChainOf } from '../wiring/providers.js';

/**
 * Whether a fake forwards to its own key, as `recorder(app.resolve(key))` does. Such a fake would
 * call itself forever. A reference hidden in a closure can't be detected.
 *
 * @param builder The container that gets the fake. Without one, the fake reaches every container.
 */
export function leadsBackTo(key: ObjectKey, fake: unknown, builder?: Builder): boolean {
  const leadsToKey = (value: unknown, member?: PropertyKey): boolean => {
    const found = leadOf(unwrapped(value));
    const [lead, method] = found && 'standIn' in found ? [found.standIn, found.name] : [found];
    // A member loops only if it forwards to the method of the same name. Forwarding to another
    // method is fine, and so is holding the stand-in as data.
    if (member !== undefined && method !== member) return false;
    return (
      lead instanceof Forwarder &&
      lead.builder === (builder ?? lead.builder) &&
      aliasChainOf(lead.builder.owner.registry, lead.key).includes(key)
    );
  };
  const holdsKey = (object: object): boolean =>
    leadsToKey(Object.getPrototypeOf(object)) ||
    (isPlain(object) &&
      !Array.isArray(object) &&
      Object.getOwnPropertyNames(object).some((name) =>
        leadsToKey(ownValueOf(object, name), name),
      ));

  const object = unwrapped(fake);
  return (
    leadsToKey(fake) ||
    (isObject(object) && !leadOf(object) && peek(() => holdsKey(object)) === true)
  );
}

function unwrapped(value: unknown): unknown {
  const isWrapper =
    Object(value) === value && !leadOf(value) && hasMarker(value as object, FORWARDS_TO);
  return isWrapper ? unwrapped(Reflect.get(value as object, FORWARDS_TO)) : value;
}
