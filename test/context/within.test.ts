import {
  createContainer,
  factory,
  fromScope,
  injected,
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

describe('current', () => {
  const Logger = valueToken('logger');
  const wire = (need) =>
    createContainer().register(
      Logger,
      factory({ need }, ({ need }) => need),
    );

  it("lets a singleton read the current request's value", async () => {
    const app = await wire(current(Id)).start();
    const id = app.resolve(Logger);
    const ids = [1, 2, 3].map((n) =>
      within(app.createScope().provide(Id, n), () => turn().then(id)),
    );
    expect(await Promise.all(ids)).to.eql([1, 2, 3]);
    refuses(id, 'NO_SCOPE', 'within()');
    refuses(() => within(app.createScope(), id), 'MISSING_BINDING', 'scope.provide');
    expect(app.graph().edges).to.deep.include({
      from: 'n0',
      to: 'n1',
      label: 'need',
      optional: false,
      lazy: true,
      current: true,
    });
  });

  it('of an optional key is undefined with no scope, before the value is provided, and after the scope ends', async () => {
    const app = wire(current(optional(Id)));
    const [id, scope] = [app.resolve(Logger), app.createScope()];
    expect([id(), within(app, id), within(scope, id)]).to.eql([undefined, undefined, undefined]);
    expect(within(scope.provide(Id, 7), id)).to.equal(7);
    await scope.dispose();
    expect([within(scope, id), app.resolve(current(optional('absent')))()]).to.eql([
      undefined,
      undefined,
    ]);
  });

  it('builds a scoped instance only when it is called, and works while the scope closes', async () => {
    const seen = [];
    const Tx = valueToken('tx', {
      default: factory({ id: current(Id) }, ({ id }) => (seen.push('begin'), id), {
        lifetime: 'scoped',
        dispose: (id) => seen.push(id()),
      }),
    });
    const scope = wire(current(Tx)).createScope().provide(Id, 7);
    const tx = await scope.resolveAsync(Logger);
    expect(seen).to.eql([]);
    expect(within(scope, tx)).to.equal(scope.resolve(Tx));
    await within(scope, () => scope.dispose());
    expect(seen).to.eql(['begin', 7]);
  });

  it('of a singleton falls back to its own container outside within, and sees fakes', () => {
    const Port = valueToken('port', { default: 80 });
    const app = wire(current(Port));
    const port = app.resolve(Logger);
    expect([port(), app.with(Port, 1).resolve(Logger)(), within(app.with(Port, 2), port)]).to.eql([
      80, 1, 2,
    ]);
    app.override(Port, 3);
    expect([port(), app.resolve(Logger) === port]).to.eql([3, true]);
  });

  it('is still checked by validate, and needs a key', () => {
    refuses(
      () => wire(current(valueToken('missing'))).validate(),
      'INVALID_WIRING',
      'logger → missing',
    );
    refuses(() => current(undefined), 'INVALID_DEFINITION', 'current() must be a key');
  });

  it('builds an optional scoped key, and throws DISPOSED with an empty path in a disposed scope, as createScope does', async () => {
    const Thing = valueToken('thing');
    const app = createContainer().register(
      Thing,
      factory({}, () => 'built', { lifetime: 'scoped' }),
    );
    const scope = app.createScope();
    expect(within(scope, app.resolve(current(optional(Thing))))).to.equal('built');
    await scope.dispose();
    for (const use of [
      () => within(scope, app.resolve(current(Thing))),
      () => scope.createScope(),
    ]) {
      expect(refuses(use, 'DISPOSED').path).to.eql([]);
    }
  });
});
