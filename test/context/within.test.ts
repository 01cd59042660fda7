import {
  createContainer,
  factory,
  fromScope,
  injected,
  lazy,
  MethodObject,
  optional,
  Service,
  token,
  valueToken,
} from 'callwire';
import { current, substitute, within } from 'callwire/context';
import { expect } from 'chai';
import { turn } from '../support/async.js';
import { refuses } from '../support/errors.js';

const Notify = token('notify', { default: () => 'default' });
const Id = valueToken('id', { default: fromScope() });

class Inner extends MethodObject({ notify: Notify }) {
  call() {
    return this.notify();
  }
}
class Outer extends MethodObject({}) {
  async call() {
    await turn();
    return Inner.call();
  }
}

describe('within', () => {
  class Package extends Service({ notify: Notify }) {}
  const direct = injected({ notify: Notify }, ({ notify }) => notify());
  const everyWay = () => [Inner.call(), new Package().notify(), direct(), Inner.call({})];

  it("supplies the container's collaborators to direct calls, but only inside the callback", () => {
    const app = createContainer().register(Notify, () => 'registered');
    expect(everyWay()).to.eql(Array(4).fill('default'));
    expect(within(app, everyWay)).to.eql(Array(4).fill('registered'));
    expect(within(app, () => Inner.call({ notify: () => 'keyword' }))).to.equal('keyword');
    expect(everyWay()).to.eql(Array(4).fill('default'));
  });

  it('lasts across awaits, nests, and keeps interleaved calls apart', async () => {
    const app = createContainer();
    const copies = [0, 1, 2].map((n) => app.with(Notify, () => n));
    const results = copies.map((copy) => within(app, () => within(copy, () => Outer.call())));
    expect(await Promise.all([...results, Outer.call()])).to.eql([0, 1, 2, 'default']);
  });

  it('supplies scoped keys and names, and disposes nothing', async () => {
    const look = injected({ id: Id, named: 'named', absent: optional('absent') }, (n) => [
      n.id,
      n.named(),
      n.absent,
    ]);
    const app = createContainer().register('named', () => 'named');
    const scope = app.createScope().provide(Id, 7);
    expect([within(scope, look), scope.resolve(Id)]).to.eql([[7, 'named', undefined], 7]);
    refuses(() => within(app, look), 'NO_SCOPE');
    await scope.dispose();
    refuses(() => within(scope, look), 'DISPOSED');
  });

  it('is not in force while a singleton is built, nor in work that the build starts', async () => {
    const Seen = valueToken('seen');
    const build = ({ id }) => [Inner.call(), turn().then(id)];
    const app = createContainer().register(Seen, factory({ id: current(optional(Id)) }, build));
    const scope = app
      .with(Notify, () => 'fake')
      .createScope()
      .provide(Id, 7);
    expect(await Promise.all(within(scope, () => app.resolve(Seen)))).to.eql([
      'default',
      undefined,
    ]);

    let inHook;
    await within(scope, () =>
      createContainer()
        .onStart({}, () => void (inHook = Inner.call()))
        .start(),
    );
    expect(inHook).to.equal('default');
  });

  it('needs a scope or a container, and a function', () => {
    refuses(() => within(() => 1), 'INVALID_ARGUMENTS', 'a scope or a container');
    refuses(() => within(createContainer(), Promise.resolve()), 'INVALID_ARGUMENTS', 'a function');
  });

  it('refuses a direct call once its container is disposed', async () => {
    const app = createContainer();
    await app.dispose();
    expect(refuses(() => within(app, () => Inner.call()), 'DISPOSED').path).to.eql([]);
  });

  it('keeps its state under the names that other releases in the same process look for', async () => {
    const scope = createContainer().createScope();
    const storeOf = (name) => globalThis[Symbol.for(`callwire.${name}`)].storage.getStore();
    const place = within(scope, () => storeOf('context'));
    const need = { label: '', key: Notify, optional: false, lazy: false };
    expect(place[Symbol.for('callwire.supply')](need)()).to.equal('default');
    const substitution = await substitute(
      Notify,
      () => 'fake',
      () => storeOf('substitutions'),
    );
    expect(substitution.key).to.equal(Notify);
  });
});

describe("a singleton's transient that is built late", () => {
  const Greeter = token('greeter', {
    default: factory(
      { id: current(optional(Id)) },
      ({ id }) =>
        (
          (seen) => () =>
            seen
        )(id()),
      { lifetime: 'transient' },
    ),
  });
  const holding = (lifetime) =>
    valueToken(lifetime, {
      default: factory({ greet: lazy(() => Greeter) }, (n) => n, { lifetime }),
    });

  it('is built outside the request that first uses it, unlike the transient of a scoped consumer', () => {
    const scope = createContainer().createScope().provide(Id, 'first');
    const holders = ['singleton', 'scoped'].map((lifetime) => scope.resolve(holding(lifetime)));
    expect(holders.map(({ greet }) => within(scope, greet))).to.eql([undefined, 'first']);
  });
});
