import {
  createContainer,
  factory,
  fromScope,
  group,
  injected,
  lazy,
  objectToken,
  optional,
  token,
  valueGroup,
  valueToken,
} from 'callwire';
import { current } from 'callwire/context';
import { partial, stub } from 'callwire/testing';
import { keyOf } from './model.js';

/**
 * What a value is, or what a function or an object's method returns: `{ label, inputs }`, and more
 * for an instance.
 */
export function open(delivered) {
  if (typeof delivered === 'function') return delivered();
  if (delivered instanceof Map) return Object.fromEntries(delivered);
  return delivered?.record ? delivered.record() : delivered;
}

const classNamed = (name) => ({ [name]: class {} })[name];
const declarers = { callable: token, value: valueToken, object: objectToken, class: classNamed };

/** Each puts a `{ label: 'middleware', inner }` around what `open` gives. */
const wrappers = {
  callable: (next) => ({ label: 'middleware', inner: next() }),
  value: (inner) => ({ label: 'middleware', inner: open(inner) }),
  object: (inner) => ({ record: () => wrappers.value(inner) }),
  class: (inner) => wrappers.object(inner),
};

/**
 * Wires a world into a real container. `onBuild(made, spec)` may return a promise, which makes the
 * factory async, and `onDispose(made)` may too.
 */
export function wire(world, { onBuild, onDispose }) {
  const tokens = [];

  function given(key, made) {
    return { callable: () => made, value: made }[world[key].form] ?? { record: () => made };
  }

  function providerFor(key, spec) {
    const { label, provider, lifetime } = spec;
    const qualify = {
      plain: (k) => tokens[k],
      optional: (k) => optional(tokens[k]),
      current: (k) => current(lazy(() => tokens[k])),
    };
    const needs = {
      ...spec.needs.map(({ key: k, mode }) => qualify[mode]?.(keyOf(k)) ?? lazy(() => tokens[k])),
    };
    if (provider === 'given') return given(key, { label, inputs: [] });
    if (provider === 'stub') return stub(given(key, { label, inputs: [] }));
    if (provider === 'partial') return partial({ [label]: true });
    if (provider === 'alias') return needs[0];
    if (provider === 'fromScope') return fromScope();
    if (provider === 'injected')
      return injected(needs, (n) => ({ label, inputs: Object.values(n) }));
    const build = (inputs) => {
      const made = { label, spec, inputs: Object.values(inputs) };
      return onBuild(made, spec)?.then(() => given(key, made)) ?? given(key, made);
    };
    const dispose = lifetime === 'transient' ? undefined : (built) => onDispose(open(built));
    return factory(needs, build, { lifetime, dispose });
  }

  /** A default can name only the tokens that exist already. */
  const isDefault = (key) =>
    !world[key].registered &&
    world[key].spec.provider !== 'missing' &&
    world[key].spec.needs.every((need) => need.key < key || need.mode === 'lazy');

  world.forEach(({ form, spec }, key) => {
    const declare =
      spec.provider === 'group' ? (form === 'callable' ? group : valueGroup) : declarers[form];
    tokens.push(declare(`key ${key}`, isDefault(key) ? { default: providerFor(key, spec) } : {}));
  });

  const features = [0, 1, 2].map(() => createContainer());
  const roots = [];
  world.forEach(({ form, spec, wrapped, feature }, key) => {
    const app = features[feature];
    const registered = spec.provider !== 'missing' && !isDefault(key);
    if (spec.provider === 'group') {
      app.register(tokens[key]);
      spec.needs.forEach((need, index) => app.add(tokens[key], `m${index}`, tokens[need.key]));
    } else if (registered) {
      app.register(tokens[key], providerFor(key, spec));
    }
    if (wrapped) app.wrap(tokens[key], wrappers[form]);
    if (registered || wrapped) roots.push(key);
  });

  // The last feature arrives by two routes.
  const app = features[0].include(features[1].include(features[2])).include(features[2]);

  function openScope(container, id) {
    const scope = container.createScope();
    world.forEach(({ spec }, key) => {
      if (spec.provider !== 'fromScope') return;
      scope.provide(tokens[key], given(key, { label: `${spec.label} in ${id}`, inputs: [] }));
    });
    return scope;
  }

  return { app, tokens, roots, providerFor, openScope };
}
