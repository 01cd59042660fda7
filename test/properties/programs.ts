// Random programs whose every effect can be seen: what each use returns, and what is built and closed.
import {
  createContainer,
  derived,
  factory,
  fromScope,
  group,
  injected,
  lazy,
  MethodObject,
  objectToken,
  optional,
  token,
  valueGroup,
  valueToken,
} from 'callwire';
import { current, substitute, within } from 'callwire/context';
import { partial, spy, stub } from 'callwire/testing';
import fc from 'fast-check';

export const KEYS = 4;
const oneOf = (text) => fc.constantFrom(...text.split(' '));

const anyDraft = fc.record({
  form: oneOf('callable callable object object value class'),
  provider: oneOf(
    'singleton singleton scoped transient given fromScope fromScope alias derived injected methodObject group',
  ),
  needs: fc.array(fc.tuple(fc.nat(KEYS), oneOf('plain plain optional lazy current')), {
    maxLength: 2,
  }),
  isListed: fc.boolean(),
  wrapper: oneOf('none none stateful stateful wrapping'),
});

/** A spec for each key. Needs point at lower keys, so there is no cycle. */
export const anyWiring = fc.array(anyDraft, { minLength: KEYS, maxLength: KEYS }).map((drafts) => {
  const specs = [];
  for (const [key, draft] of drafts.entries()) {
    const form = ['injected', 'methodObject'].includes(draft.provider) ? 'callable' : draft.form;
    const needs = (key === 0 ? [] : draft.needs).map(([pick, mode]) => {
      const target = pick % key;
      return { target, mode: mode === 'lazy' && !specs[target].isForwarded ? 'plain' : mode };
    });
    const alike = needs.filter(({ target }) => specs[target].form === form && form !== 'class');
    const isComposite = ['alias', 'derived', 'group'].includes(draft.provider);
    const fitsForm = { alias: true, derived: form === 'object', group: form !== 'object' };
    const fits = alike.length > 0 && fitsForm[draft.provider];
    const provider = isComposite && !fits ? 'singleton' : draft.provider;
    const isForwarded = form === 'callable' || form === 'object';
    // A decorator that patches an alias would change the target's object, whenever it first runs.
    const patchesAnother =
      ['alias', 'derived'].includes(provider) &&
      form !== 'callable' &&
      draft.wrapper === 'stateful';
    const wrapper =
      patchesAnother || (provider === 'group' && form === 'value') ? 'none' : draft.wrapper;
    specs.push({
      key,
      form,
      provider,
      isForwarded,
      isListed: draft.isListed,
      wrapper,
      needs: isComposite && fits ? alike : needs,
    });
  }
  return specs;
});

export const anyFake = oneOf('given factory partial stub spy spread heir proxy');
export const stepsOf = (names) =>
  fc.array(
    fc.record({ name: oneOf(names), key: fc.nat(KEYS - 1), pick: fc.nat(11), fake: anyFake }),
    {
      minLength: 6,
      maxLength: 24,
      size: 'max',
    },
  );

/** Like a query of postgres.js: a promise that does its work only when its `then` is called. */
class Query extends Promise {
  static get [Symbol.species]() {
    return Promise;
  }
  constructor(run) {
    super(() => undefined);
    this.run = run;
  }
  then(...handlers) {
    this.run();
    return super.then(...handlers);
  }
}

/** Calls a function, each member of a map, or an object's `use`. */
export function use(delivered, how) {
  if (delivered === undefined) return 'absent';
  if (delivered instanceof Map) return [...delivered.values()].map((each) => use(each, how));
  return typeof delivered === 'function' ? delivered(how) : delivered.use(how);
}

/** One run of a program on a real container. */
export class Program {
  /** What the program saw, in order. */
  seen = [];
  /** What was built, closed and run, in order. */
  effects = [];
  held = [];
  overrides = [];

  /** `describe(thing)` is the part of a result that tells one instance, or one call, from another. */
  constructor(specs, describe) {
    this.specs = specs;
    this.describe = describe;
    this.keys = [];
    this.app = createContainer();
    for (const spec of specs) this.#declare(spec);
    this.scopes = [];
    this.openScope(this.app, true);
  }

  #declare(spec) {
    const { key, form, provider, needs, wrapper } = spec;
    const declare = {
      callable: provider === 'group' ? group : token,
      value: provider === 'group' ? valueGroup : valueToken,
      object: objectToken,
      class: () => class Key {},
    }[form];
    const Key = declare(`key ${key}`);
    this.keys.push(Key);
    if (provider !== 'group') this.app.register(Key, this.#providerFor(spec));
    else needs.forEach(({ target }, index) => this.app.add(Key, `m${index}`, this.keys[target]));
    if (wrapper !== 'none') this.app.wrap(Key, this.#wrapperFor(spec));
  }

  #providerFor({ key, form, provider, needs, isListed }) {
    const label = `real ${key}`;
    const record = {
      ...needs.map(({ target, mode }) => {
        const Key = this.keys[target];
        return {
          plain: Key,
          optional: optional(Key),
          lazy: lazy(() => Key),
          current: current(optional(Key)),
        }[mode];
      }),
    };
    const useAll = (inputs) =>
      needs.map(({ mode }, index) => use(mode === 'current' ? inputs[index]() : inputs[index]));
    if (provider === 'given') return this.thing(form, label);
    if (provider === 'fromScope') return fromScope();
    if (provider === 'alias') return this.keys[needs[0].target];
    if (provider === 'derived') {
      return derived(this.keys[needs[0].target], (whole) =>
        this.thing(form, label, () => use(whole), 'transient'),
      );
    }
    if (provider === 'injected') return injected(record, (inputs) => [label, useAll(inputs)]);
    if (provider === 'methodObject') {
      return class extends MethodObject(record) {
        call = () => [label, useAll(this)];
      };
    }
    const build = (inputs) => this.built(form, label, () => useAll(inputs), provider);
    const options = { lifetime: provider };
    if (isListed) return factory(Object.values(record), (...inputs) => build(inputs), options);
    return factory(record, build, options);
  }

  #wrapperFor({ key, form, wrapper }) {
    if (form === 'callable') {
      if (wrapper === 'wrapping') return (next, how) => (how ? next(how) : ['around', next()]);
      return factory({}, () => {
        const memory = this.built('object', `middleware ${key}`);
        const call = (next, how) => {
          const result = next(how);
          memory.sawFake ||= result?.[0] === `fake ${key}`;
          return how ? result : [memory.use(), memory.sawFake, result];
        };
        return { call, [Symbol.dispose]: memory[Symbol.dispose] };
      });
    }
    if (wrapper === 'wrapping')
      return (inner) => this.built(form, `decorator ${key}`, () => use(inner));
    return (inner) => {
      if (inner instanceof Map) return inner;
      this.effects.push(`patched ${key}`);
      const old = inner.use.bind(inner);
      inner.use = (how) => (how ? old(how) : ['patched', old()]);
      return inner;
    };
  }

  /** A function or an object that reports on itself, and on what it needs. */
  thing(form, label, below = () => [], lifetime = 'singleton') {
    const state = { label, lifetime, calls: 0, isClosed: false };
    const run = (how) => {
      if (how === 'query') return new Query(() => this.effects.push(`query of ${label}`));
      state.calls++;
      return [label, this.describe(state), state.isClosed, below()];
    };
    const thing = form === 'callable' ? run : { use: run, fail: async () => Promise.reject(label) };
    thing[Symbol.dispose] = () => {
      state.isClosed = true;
      this.effects.push(`closed ${label}`);
    };
    return thing;
  }

  built(form, label, below, lifetime) {
    this.effects.push(`built ${label}`);
    return this.thing(form, label, below, lifetime);
  }

  /** A fake of the given kind, or a whole one where that kind does not fit the key. */
  fakeFor(key, kind) {
    const { form, provider } = this.specs[key];
    const label = `fake ${key}`;
    const overReal = (make) => factory({ real: this.keys[key] }, ({ real }) => make(real));
    const fakes = {
      partial: () => partial({ other: () => label }),
      stub: () => stub({ use: () => [label] }),
      spread: () => overReal((real) => ({ ...real, use: () => [label] })),
      heir: () =>
        overReal((real) => Object.create(real, { use: { value: () => [label], writable: true } })),
      proxy: () =>
        overReal(
          (real) =>
            new Proxy({ use: () => [label] }, { get: (own, name) => own[name] ?? real[name] }),
        ),
    };
    if (form !== 'callable' && provider !== 'group' && fakes[kind]) return fakes[kind]();
    return kind === 'factory'
      ? factory({}, () => this.built(form, label))
      : this.thing(form, label);
  }

  override(app, key, kind) {
    const Key = this.keys[key];
    return kind === 'spy' ? spy(app, Key) : app.override(Key, this.fakeFor(key, kind));
  }

  openScope(parent, isProvided) {
    const scope = parent.createScope();
    this.scopes.push(scope);
    if (isProvided) this.specs.forEach(({ key }) => this.provide(scope, key));
    return scope;
  }

  provide(scope, key) {
    const { form, provider } = this.specs[key];
    if (provider !== 'fromScope') return;
    scope.provide(
      this.keys[key],
      this.thing(form, `provided ${key} in ${this.scopes.indexOf(scope)}`),
    );
  }

  /** Runs `work` with a fake substituted for the key, if the key is of a kind that allows it. */
  substituting(key, work) {
    const { form, isForwarded, provider } = this.specs[key];
    if (!isForwarded || provider === 'group') return work();
    return substitute(this.keys[key], this.thing(form, `substitute ${key}`), work);
  }

  scopeAt(pick) {
    return this.scopes[pick % this.scopes.length];
  }

  /** What `action` returns, or the code of what it throws. */
  outcomeOf(action) {
    try {
      return action();
    } catch (error) {
      if (error instanceof AggregateError) return error.errors.map(({ code }) => code);
      if (!error.code) throw error;
      return error.code;
    }
  }

  see(action) {
    this.seen.push(this.outcomeOf(action));
  }

  /** The steps of an ordinary program. */
  steps = {
    resolve: ({ key, pick }, need = this.keys[key]) => {
      const scope = this.scopeAt(pick);
      this.see(() => {
        const delivered = scope.resolve(need);
        this.held.push({ scope, delivered });
        return within(scope, () => use(delivered));
      });
    },
    optional: (step) => this.steps.resolve(step, optional(this.keys[step.key])),
    held: ({ pick }, how) => {
      const { scope, delivered } = this.held[pick % this.held.length] ?? {};
      if (scope)
        this.see(() => within(scope, () => (how ? void use(delivered, how) : use(delivered))));
    },
    query: (step) => this.steps.held(step, 'query'),
    forget: ({ key, pick }) =>
      this.see(() => void this.scopeAt(pick).resolve(this.keys[key]).fail?.()),
    scope: ({ pick }) => this.openScope(this.app, pick % 2 === 0),
    child: ({ pick }) => this.see(() => void this.openScope(this.scopeAt(pick), false)),
    provide: ({ key }) => this.see(() => this.provide(this.scopes.at(-1), key)),
    close: ({ pick }) => this.scopeAt(pick).dispose(),
    override: ({ key, pick }) =>
      this.overrides.push(this.override(this.app, key, pick % 2 ? 'given' : 'factory')),
    substitute: ({ key, pick }) => this.substituting(key, () => this.steps.held({ pick })),
    restore: () => this.overrides.pop()?.restore(),
  };

  async finish() {
    for (const scope of this.scopes.toReversed()) await scope.dispose();
    await this.app.dispose();
  }
}
