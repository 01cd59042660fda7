import { Binding } from './binding.js';
import { Registry } from './registry.js';

/** A registry of its own with the same wiring, less the overrides. */
export function freshRegistry(source: Registry): Registry {
  const fresh = new Registry(undefined, source.bridged);
  const adopt = (binding: Binding) => new Binding(binding, binding.recipe, binding.origin);
  for (const key of source.keys()) {
    const { registered, providers, members, middleware } = source.entryOf(key);
    const entry = fresh.edit(key);
    entry.registered = registered;
    entry.providers = providers.filter(({ fakes }) => fakes.length === 0).map(adopt);
    entry.members = members && new Map([...members].map(([name, each]) => [name, adopt(each)]));
    entry.middleware = middleware.map(adopt);
  }
  return fresh;
}
