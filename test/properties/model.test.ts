import { within } from 'callwire/context';
import { spy } from 'callwire/testing';
import { expect } from 'chai';
import fc from 'fast-check';
import { seeded } from './runs.js';
import { refuses, thrownBy } from '../support/errors.js';
import { Ledger } from './ledger.js';
import {
  identityOf,
  isEager,
  keyOf,
  lineageOf,
  needsScope,
  ownerOf,
  problemsOf,
  specOf,
} from './model.js';
import { open, wire } from './rig.js';
import { anyKey, anyWorld, draftNeeds, KEYS, needsFrom } from './worlds.js';

const steps = [
  'resolve',
  'callHeld',
  'override',
  'restore',
  'copy',
  'scope',
  'validate',
  'dispose',
];
const weights = [12, 4, 5, 4, 2, 2, 1, 1];
const anyStep = fc.record({
  name: fc.constantFrom(...steps.flatMap((name, index) => Array(weights[index]).fill(name))),
  pick: fc.nat(1000),
  key: anyKey,
  fake: fc.oneof(
    draftNeeds,
    draftNeeds,
    fc.constantFrom('given', 'given', 'own key', 'partial', 'stub', 'spy'),
  ),
});

/** Runs steps on a real container and on the model, side by side. */
class Run {
  ledger = new Ledger();
  overrides = [];
  held = [];
  /** The instance last seen under each of the model's identities. */
  seen = new Map();
  count = 0;

  constructor(world, tally) {
    this.world = world;
    this.tally = tally;
    this.rig = wire(world, {
      onBuild: (made, spec) => this.onBuild(made, spec),
      onDispose: (made) => this.ledger.disposed(made),
    });
    const view = { id: 'app', real: this.rig.app, fakes: [] };
    /** Each is somewhere to resolve: a container, or a scope of one. */
    this.places = [{ view }];
  }

  onBuild(made, spec) {
    this.ledger.built(made, spec);
    made.during = this.overrides.filter(({ active }) => active);
    made.scope = spec.lifetime === 'scoped' ? this.place.scope : undefined;
    made.view = this.place.view;
    const twin = this.ledger.stillOpen.find(
      (other) =>
        other !== made &&
        ['spec', 'scope', 'view'].every((part) => other[part] === made[part]) &&
        other.inputs.every((input, index) => input === made.inputs[index]),
    );
    expect(twin?.label, 'is built twice').to.equal(undefined);
  }

  async take(step) {
    this.place = this.places[step.pick % this.places.length];
    const usable =
      ['resolve', 'callHeld', 'restore'].includes(step.name) || !isDisposed(this.place);
    if (usable) await this[step.name](step);
  }

  resolve({ key }) {
    const { view, scope } = this.place;
    const delivered = this.attempt(key, () => (scope ?? view).real.resolve(this.rig.tokens[key]));
    if (!delivered || !this.world[key].forwarded) return;
    const place = needsScope(this.world, view, key) ? this.place : { view };
    this.held.push({ key, place, delivered });
  }

  callHeld({ pick }) {
    if (this.held.length === 0) return;
    const { key, place, delivered } = this.held[pick % this.held.length];
    this.place = place;
    this.attempt(key, () => open(delivered));
  }

  attempt(key, get) {
    const { view, scope } = this.place;
    const codes = isDisposed(this.place) ? ['DISPOSED'] : problemsOf(this.world, view, key);
    if (codes.length === 0 && !scope && needsScope(this.world, view, key)) codes.push('NO_SCOPE');
    if (codes.length > 0) {
      const error = thrownBy(get);
      expect(error.code, error.stack).to.be.oneOf(codes);
      this.tally.add(error.code);
      return undefined;
    }
    const delivered = get();
    this.compare(open(delivered), key, 3);
    return delivered;
  }

  compare(result, key, depth) {
    const { view, scope } = this.place;
    const spec = specOf(this.world, view, key);
    this.tally.add(spec.provider);
    if (spec.provider === 'missing') return void expect(result).to.equal(undefined);
    const { form, wrapped } = this.world[keyOf(key)];
    this.tally.add(`${spec.provider} ${form}`);
    if (wrapped) this.tally.add(`wrapped ${form}`);
    if (key.above) this.tally.add(`beneath ${form}`);
    const made = wrapped && !key.above ? result.inner : result;
    if (['alias', 'partial', 'spy'].includes(spec.provider)) {
      return this.compare(made, spec.needs[0].key, depth);
    }

    if (spec.provider === 'fromScope')
      expect(made.label).to.equal(`${spec.label} in ${scope.valuesFrom}`);
    else if (spec.provider !== 'group') expect(made.label).to.equal(spec.label);
    if (spec.provider === 'factory') this.checkInstance(made, key);
    if (depth === 0) return undefined;
    const inputs = spec.provider === 'group' ? Object.values(made) : made.inputs;
    expect(inputs).to.have.length(spec.needs.length);
    spec.needs.forEach((need, index) => {
      if (need.mode !== 'current') return this.compare(open(inputs[index]), need.key, depth - 1);
      const lookUp = () => within((scope ?? view).real, inputs[index]);
      if (!scope && needsScope(this.world, view, need.key)) return refuses(lookUp, 'NO_SCOPE');
      this.tally.add(scope ? 'current in a scope' : 'current');
      return this.compare(open(lookUp()), need.key, depth - 1);
    });
    return undefined;
  }

  checkInstance(made, key) {
    const { view, scope } = this.place;
    const visible = lineageOf(view).flatMap(({ fakes }) => fakes.map(({ spec }) => spec.label));
    for (const { label, disposed } of [made, ...made.madeFrom]) {
      expect(disposed, `${label} is disposed`).to.equal(undefined);
      if (label.startsWith('fake')) expect(visible, 'a fake has leaked').to.include(label);
    }
    if (made.spec.lifetime === 'transient') return;

    made.owner = made.scope ?? ownerOf(this.world, view, key);
    const identity = identityOf(this.world, view, scope, key);
    const before = this.seen.get(identity);
    if (before && !before.disposed) expect(made === before, `${identity} changed`).to.equal(true);
    this.seen.set(identity, made);
  }

  /** Puts in a fake that fits the key, by `override` or `with`, unless it is rightly refused. */
  putIn({ key, fake: draft }, way) {
    const { form } = this.world[key];
    const hasMethods = form === 'object' || form === 'class';
    const fits = {
      partial: hasMethods,
      stub: hasMethods,
      spy: way === 'override' && (hasMethods || form === 'callable'),
    };
    const isFactory = Array.isArray(draft) || draft === 'own key';
    const provider = isFactory ? 'factory' : fits[draft] ? draft : 'given';
    const ownKey = ['given', 'stub'].includes(provider) ? [] : [{ key, mode: 'plain' }];
    const written = Array.isArray(draft)
      ? needsFrom(draft, key, (each) => this.world[each].forwarded)
      : ownKey;

    const fake = { key };
    const beneath = { key, above: fake };
    const needs = written.map((need) =>
      need.key === key && isEager(need) ? { ...need, key: beneath } : need,
    );
    const lifetime = provider === 'factory' ? 'singleton' : undefined;
    fake.spec = { label: `fake ${++this.count}`, provider, lifetime, needs };

    const { view } = this.place;
    const put = () =>
      provider === 'spy'
        ? spy(view.real, this.rig.tokens[key])
        : view.real[way](this.rig.tokens[key], this.rig.providerFor(key, fake.spec));
    const needsBeneath = needs.some((need) => need.key === beneath && need.mode === 'plain');
    if (!needsBeneath || specOf(this.world, view, key).provider !== 'missing')
      return { fake, real: put() };
    refuses(put, 'MISSING_BINDING', 'nothing did');
    return {};
  }

  override(step) {
    const { view } = this.place;
    const { fake, real } = this.putIn(step, 'override');
    if (!fake) return;
    view.fakes.push(fake);
    this.overrides.push({ view, fake, real, active: true });
  }

  async restore({ pick }) {
    if (this.overrides.length === 0) return;
    const override = this.overrides[pick % this.overrides.length];
    const { view, fake, real } = override;
    override.active = false;
    view.fakes = view.fakes.filter((other) => other !== fake);
    const closed = await this.ledger.closedBy(real.restore);
    if (closed.length > 0) this.tally.add('closed by restore');
    for (const { during, label } of closed) {
      expect(during.includes(override), `${label} is older than the fake`).to.equal(true);
    }
    for (const made of this.ledger.stillOpen) {
      const labels = [made, ...made.madeFrom].map(({ label }) => label);
      expect(labels, 'a fake outlives its override').not.to.include(fake.spec.label);
    }
  }

  copy(step) {
    const original = this.place.view;
    const { fake, real } = this.putIn(step, 'with');
    if (!fake) return;
    this.places.push({ view: { id: `copy ${++this.count}`, real, original, fakes: [fake] } });
  }

  scope({ key }) {
    const { view, scope: parent } = this.place;
    const id = `scope ${++this.count}`;
    const inherits = parent && key % 2 === 0;
    const real = inherits
      ? parent.real.createScope()
      : this.rig.openScope((parent ?? view).real, id);
    if (parent) this.tally.add(inherits ? 'child scope' : 'covering child scope');
    this.places.push({ view, scope: { id, real, valuesFrom: inherits ? parent.valuesFrom : id } });
  }

  validate() {
    const { view } = this.place;
    const faked = lineageOf(view).flatMap(({ fakes }) => fakes.map(({ key }) => key));
    const codes = [...this.rig.roots, ...faked].flatMap((key) => problemsOf(this.world, view, key));
    if (codes.length === 0) return void view.real.validate();
    const { problems } = thrownBy(() => view.real.validate());
    expect(codes).to.include.members([...new Set(problems.map(({ code }) => code))]);
    return undefined;
  }

  async dispose() {
    const owner = this.place.scope ?? this.place.view;
    owner.disposed = true;
    for (const made of await this.ledger.closedBy(() => owner.real.dispose())) {
      expect((made.owner ?? owner).id, `${made.label} is closed by another`).to.equal(owner.id);
    }
  }

  async finish() {
    for (this.place of this.places.toReversed()) {
      for (let key = 0; key < KEYS; key++) this.resolve({ key });
      await this.dispose();
    }
    expect(this.ledger.stillOpen.map(({ label }) => label)).to.eql([]);
  }
}

function isDisposed({ view, scope }) {
  return scope?.disposed || lineageOf(view).some(({ disposed }) => disposed);
}

describe('random wirings and random steps', () => {
  it('agree with a naive model', async () => {
    const tally = new Set();
    await fc.assert(
      fc.asyncProperty(
        anyWorld,
        fc.array(anyStep, { minLength: 10, maxLength: 50, size: 'max' }),
        async (world, all) => {
          const run = new Run(world, tally);
          for (const step of all) await run.take(step);
          await run.finish();
        },
      ),
      seeded(600, 20261221),
    );
    expect([...tally], 'the cases that the runs reached').to.include.members([
      ...['factory', 'given', 'injected', 'alias', 'group', 'fromScope', 'missing'],
      ...['factory object', 'factory class', 'group value', 'partial object', 'partial class'],
      ...['stub object', 'stub class', 'spy callable', 'spy object', 'spy class'],
      ...['callable', 'object', 'class', 'value'].flatMap((form) => [
        `wrapped ${form}`,
        `beneath ${form}`,
      ]),
      ...['current', 'current in a scope', 'child scope', 'covering child scope'],
      ...['MISSING_BINDING', 'CYCLE', 'CAPTIVE', 'NO_SCOPE', 'DISPOSED', 'closed by restore'],
    ]);
  });
});
