// Law: a stand-in is its object. The same steps run on a stand-in and on a twin of the real object.
import { inspect } from 'node:util';
import { createContainer, derived, factory, fromScope, lazy, objectToken } from 'callwire';
import { substitute } from 'callwire/context';
import { instrument } from 'callwire/opentelemetry';
import { partial, spy } from 'callwire/testing';
import { expect } from 'chai';
import fc from 'fast-check';
import sinon from 'sinon';
import { seeded } from './runs.js';

const TAG = Symbol('tag');
const NAMES = ['find', 'save', 'log', 'count', 'total', 'extra', TAG];

function members() {
  const log = Object.assign((text) => `${log.level} ${text}`, { level: 'info', [TAG]: 'tagged' });
  return { count: 0, log };
}

function literal() {
  return {
    ...members(),
    find(n) {
      return `found ${n} ${shown(this.count)}`;
    },
    save(n) {
      return `saved ${this.find(n)}`;
    },
    get total() {
      return this.count;
    },
  };
}

// Each object has a class of its own, since a step may write to a method on the prototype.
function instance() {
  class Base {
    #secret = 1;
    find(n) {
      return `found ${n} ${this.#secret++}`;
    }
    get total() {
      return this.#secret;
    }
    set total(total) {
      this.#secret = typeof total === 'number' ? total : 0;
    }
  }
  class Users extends Base {
    save = (n) => `saved ${this.find(n)}`;
  }
  return Object.assign(new Users(), members());
}

const objects = {
  literal,
  instance,
  frozen: () => Object.freeze(literal()),
  unextensible: () => Object.preventExtensions(instance()),
  'with no prototype': () => Object.setPrototypeOf(literal(), null),
};

const Key = objectToken('key');
const Alias = objectToken('alias', { default: Key });
const built = (lifetime) => (real) => factory({}, () => real, { lifetime });
const providers = {
  given: (real) => real,
  singleton: built('singleton'),
  scoped: built('scoped'),
  transient: built('transient'),
  fromScope,
};

/** Each of these puts something between the consumer and the object, and returns the container. */
const layers = {
  partial: (app) => app.with(Key, partial({})),
  spy: (app) => (spy(app, Key), app),
  tracing: (app) => (instrument(app), app),
  decorator: (app) => app.wrap(Key, (inner) => inner),
};

const needs = {
  plain: () => Key,
  alias: () => Alias,
  lazy: () => lazy(() => Key),
  derived: () => derived(Alias, (whole) => whole),
  'provided by derived': () => objectToken('part', { default: derived(Key, (whole) => whole) }),
};

function standInOf(real, { provider, layered, need }) {
  const registered = createContainer().register(Key, providers[provider](real));
  const scope = layered.reduce((app, name) => layers[name](app), registered).createScope();
  if (provider === 'fromScope') scope.provide(Key, real);
  return scope.resolve(needs[need]());
}

const isMethod = (value) => typeof value === 'function';
const shown = (value) => (isMethod(value) ? 'a function' : value);

/** Each step takes the object, a name, a number, and a list of ways to undo earlier patches. */
const steps = {
  read: (o, name) => shown(o[name]),
  call: (o, name, n) => (isMethod(o[name]) ? shown(o[name](n)) : 'no method'),
  write: (o, name, n) => (o[name] = n),
  replace: (o, name, n) => void (o[name] = () => `replaced ${n}`),
  define: (o, name, n) =>
    Reflect.defineProperty(o, name, { value: n, configurable: true, writable: n > 2 }),
  delete(o, name, _n, undo) {
    // A stable method stands for whatever unpatched method the object has, so once that method is
    // deleted, writing the stable method back cannot bring it back.
    undo.length = 0;
    // eslint-disable-next-line @typescript-eslint/no-dynamic-delete -- The operator is under test.
    return delete o[name];
  },
  has: (o, name) => [name in o, Object.hasOwn(o, name)],
  keys: (o) => [Reflect.ownKeys(o), Object.keys(o), Object.values({ ...o }).map(shown)],
  describe(o, name) {
    const { value, get, writable, enumerable } = Object.getOwnPropertyDescriptor(o, name) ?? {};
    return [shown(value), value?.name, shown(get), writable, enumerable];
  },
  // A patch reaches the real object as a proxy, which Node 26 marks when it prints one.
  log: (o) =>
    inspect(o, { breakLength: Infinity }).replaceAll(/Proxy\((\[Function.*?[\]}])\)/g, '$1'),
  copyMethod(o, name) {
    o.extra = o[name];
  },
  readProperty: (o, name) => isMethod(o[name]) && [o[name].level, o[name][TAG], 'level' in o[name]],
  writeProperty: (o, name, n) => isMethod(o[name]) && (o[name].level = n),
  patch(o, name, n, undo) {
    const old = o[name];
    if (!isMethod(old)) return;
    // An odd number makes the patch call itself once, as well as the old method.
    const patch = function (m) {
      return n % 2 && m > 0 ? `again ${this[name](0)}` : `patch ${n} ${old.call(this, m)}`;
    };
    if (n > 2) Object.defineProperty(o, name, { value: patch, configurable: true, writable: true });
    else o[name] = patch;
    undo.push(() => (o[name] = old));
  },
  sinon(o, name, n, undo) {
    if (!isMethod(o[name]) || !Object.isExtensible(undo.real)) return undefined;
    const fake = n % 2 ? sinon.spy(o, name) : sinon.stub(o, name);
    if (n % 2 === 0) o[name].returns(n);
    const result = [o[name](n), fake.callCount, o[name].callCount];
    o[name].restore();
    return result;
  },
  unpatch: (_o, _name, _n, undo) => void undo.pop()?.(),
};

function outcomesOf(object, real, script) {
  const undo = Object.assign([], { real });
  return script.map(([step, name, n]) => {
    try {
      return steps[step](object, name, n, undo);
    } catch (error) {
      // A method that the steps have removed fails on both sides, with different errors.
      return error instanceof RangeError ? 'endless' : 'failed';
    }
  });
}

const oneOf = (record) => fc.constantFrom(...Object.keys(record));
const wirings = fc.record({
  provider: oneOf(providers),
  layered: fc.array(oneOf(layers), { maxLength: 3 }),
  need: oneOf(needs),
  isSubstituted: fc.boolean(),
});
const anyName = fc.oneof(fc.constant('find'), fc.constantFrom(...NAMES));
const anyStep = fc.oneof(fc.constantFrom('patch', 'call'), oneOf(steps), oneOf(steps));
const scripts = fc.array(fc.tuple(anyStep, anyName, fc.nat(5)), { maxLength: 25, size: 'max' });

describe('a stand-in', () => {
  it('gives the same results as an identical plain object, and leaves its real object in the same state', async () => {
    await fc.assert(
      fc.asyncProperty(oneOf(objects), wirings, scripts, async (kind, wiring, script) => {
        const [real, twin] = [objects[kind](), objects[kind]()];
        const standIn = standInOf(wiring.isSubstituted ? objects[kind]() : real, wiring);
        const run = () => outcomesOf(standIn, real, script);
        const outcomes = wiring.isSubstituted ? await substitute(Key, real, run) : run();
        expect(outcomes).to.eql(outcomesOf(twin, twin, script));
        const probes = NAMES.flatMap((name) => [
          ['has', name],
          ['call', name, 0],
        ]);
        expect(outcomesOf(real, real, probes)).to.eql(outcomesOf(twin, twin, probes));
      }),
      seeded(400),
    );
  });
});
