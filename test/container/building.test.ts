import {
  CallwireError,
  construct,
  createContainer,
  factory,
  fromScope,
  injected,
  lazy,
  method,
  objectToken,
  optional,
  token,
  valueToken,
} from 'callwire';
import { current } from 'callwire/context';
import { expect } from 'chai';
import sinon from 'sinon';
import { refuses } from '../support/errors.js';

const holding = (needs, options) => factory(needs, (inputs) => ({ ...inputs }), options);
const User = valueToken('user');

describe('a build', () => {
  for (const lifetime of ['singleton', 'scoped', 'transient']) {
    it(`that is ${lifetime} receives exactly its arguments, however many there are`, () => {
      class Holder {
        constructor(...args) {
          this.args = args;
        }
      }
      for (const count of [0, 1, 2, 3, 4, 5]) {
        const values = Array.from({ length: count }, (_, i) => i);
        const args = values.map((i) => valueToken(`v${i}`, { default: i }));
        const app = createContainer()
          .register(Holder, construct(Holder, { args, lifetime }))
          .register(User, holding({ ...args }, { lifetime }));
        expect([app.createScope().resolve(Holder).args, app.createScope().resolve(User)]).to.eql([
          values,
          { ...values },
        ]);
      }
    });

    it(`that is ${lifetime} and throws its own CallwireError is reported as a failed build, not as a cycle`, () => {
      for (const thrown of [
        new CallwireError('UNKNOWN_NAME', 'Of another container'),
        { code: 'CYCLE', path: [] },
      ]) {
        const app = createContainer().register(
          User,
          factory(
            {},
            () => {
              throw thrown;
            },
            { lifetime },
          ),
        );
        expect(refuses(() => app.createScope().resolve(User), 'BUILD_FAILED').cause).to.equal(
          thrown,
        );
      }
    });

    it(`that is ${lifetime} does not await a class's instance, and checks a factory's result`, () => {
      class Eventually extends Promise {
        constructor() {
          super(() => undefined);
        }
      }
      const Thing = objectToken('thing', { default: factory({}, () => null, { lifetime }) });
      const scope = createContainer()
        .register(User, construct(Eventually, { lifetime }))
        .createScope();
      expect(scope.resolve(User)).to.be.instanceOf(Eventually);
      refuses(() => scope.resolve(Thing), 'INVALID_DEFINITION', 'got null');
    });
  }

  for (const lifetime of ['singleton', 'scoped']) {
    it(`that is ${lifetime} has its result closed if the result is refused, and is retried`, async () => {
      const [build, dispose] = [
        sinon
          .stub()
          .returns(() => 'fine')
          .onFirstCall()
          .returns(42),
        sinon.spy(),
      ];
      const app = createContainer().register(
        'flaky',
        factory({}, () => build(), { lifetime, dispose }),
      );
      const scope = app.createScope();
      refuses(() => scope.call('flaky'), 'NOT_CALLABLE');
      expect(scope.call('flaky')).to.equal('fine');
      await scope.dispose().then(() => app.dispose());
      expect(dispose.args.map(([made]) => typeof made)).to.eql(['function', 'number']);
    });

    it(`that is ${lifetime} runs only once, even if one of its own transient needs triggers it first`, () => {
      let isFirst = true;
      const [build, part] = [sinon.stub().returns(() => 'built'), sinon.stub().returns(() => 1)];
      const early = factory(
        { top: lazy(() => 'top') },
        ({ top }) => (isFirst && ((isFirst = false), top()), () => 1),
        { lifetime: 'transient' },
      );
      const app = createContainer().registerAll({
        early,
        top: factory({ early: 'early' }, build, { lifetime }),
        part: factory({}, part),
      });
      expect([app.createScope().call('top'), build.callCount]).to.eql(['built', 1]);
    });

    it(`that is ${lifetime} and async is not started by a resolve, and builds its transients once`, async () => {
      const part = sinon.stub().returns(1);
      const Part = valueToken('part', { default: factory({}, part, { lifetime: 'transient' }) });
      const scope = createContainer()
        .register(
          User,
          factory({ part: Part }, async () => 'ready', { lifetime }),
        )
        .createScope();
      refuses(() => scope.resolve(User), 'NOT_READY');
      expect(part.callCount).to.equal(0);
      expect([await scope.resolveAsync(User), scope.resolve(User), part.callCount]).to.eql([
        'ready',
        'ready',
        1,
      ]);
    });
  }

  it('of a function builds its singleton needs at once, and its transient needs at each call', () => {
    const built = [];
    const make = (name, lifetime) =>
      valueToken(name, { default: factory({}, () => built.push(name), { lifetime }) });
    const run = createContainer().resolve(
      injected({ brief: make('brief', 'transient'), lasting: make('lasting') }, () => 1),
    );
    expect(built).to.eql(['lasting']);
    run();
    expect(built).to.eql(['lasting', 'brief']);
  });

  it('that happens in a scope but needs nothing scoped still works after that scope is disposed', async () => {
    const Brief = token('brief', {
      default: factory({}, () => () => 'alive', { lifetime: 'transient' }),
    });
    const scope = createContainer().createScope();
    const held = [
      scope.resolve(Brief),
      scope.resolve(injected({ brief: Brief }, ({ brief }) => brief())),
    ];
    await scope.dispose();
    expect(held.map((each) => each())).to.eql(['alive', 'alive']);
  });

  it('that fails in an original reports the path by which the copy asked for it', () => {
    const Broken = objectToken('broken', { default: factory({}, () => JSON.parse('{')) });
    const copy = createContainer()
      .register(User, holding({ broken: Broken }))
      .with(Broken, holding({ real: Broken }));
    expect(refuses(() => copy.resolve(User), 'BUILD_FAILED').path).to.eql([
      'user',
      'broken',
      'broken',
    ]);
  });

  it('blocks a later registration of a missing optional key only if a singleton has relied on its absence', () => {
    const [Absent, Present, Provided] = [
      valueToken('absent'),
      valueToken('present'),
      valueToken('provided'),
    ];
    const app = createContainer().register(
      User,
      holding({ a: current(optional(Absent)), b: optional('name'), c: optional(Present) }),
    );
    app.override(Present, 1);
    const user = app.resolve(User);
    app
      .register(Absent, 2)
      .register('name', () => 3)
      .register(Present, 4)
      .register(Provided, fromScope());
    expect(user.a()).to.equal(2);
    refuses(() => app.resolve(optional(Provided)), 'NO_SCOPE');
  });

  it('may give a query builder whose proxy throws for every name but then', () => {
    const get = (own, name) => own[name] ?? expect.fail(`No ${String(name)}`);
    const strict = new Proxy({ then() {} }, { get });
    for (const Key of [valueToken('query'), objectToken('query')]) {
      const app = createContainer().register(
        Key,
        factory({}, () => strict),
      );
      expect(app.resolve(Key).then).to.be.a('function');
    }
  });

  it('that failed has given nobody a value, so the key can still be decorated', () => {
    const connect = sinon.stub().returns('user').onFirstCall().throws(new Error('down'));
    const app = createContainer().register(
      User,
      factory({}, () => connect()),
    );
    refuses(() => app.resolve(User), 'BUILD_FAILED');
    expect(app.wrap(User, (inner) => `(${inner})`).resolve(User)).to.equal('(user)');
  });

  it('is not repeated, nor are its transients, when a sibling has triggered it after catching a failure', () => {
    const transient = sinon.spy(() => () => 1);
    const early = ({ broken, shared }) => {
      refuses(broken, 'BUILD_FAILED');
      shared();
      return () => 1;
    };
    const app = createContainer().registerAll({
      top: factory({ early: 'early', shared: 'shared' }, () => () => 1),
      early: factory({ broken: lazy(() => 'broken'), shared: lazy(() => 'shared') }, early),
      broken: factory({}, sinon.stub().throws(new Error('down'))),
      shared: factory({ transient: 'transient' }, () => () => 1),
      transient: factory({}, transient, { lifetime: 'transient' }),
    });
    app.resolve('top');
    expect(transient.callCount).to.equal(1);
  });

  it('of a method of a key is reported as failed if reading that method throws', () => {
    const cause = new Error('Not connected');
    const Client = valueToken('client', {
      default: {
        get send() {
          throw cause;
        },
      },
    });
    const error = refuses(() => createContainer().resolve(method(Client, 'send')), 'BUILD_FAILED');
    expect(error.cause).to.equal(cause);
  });
});
