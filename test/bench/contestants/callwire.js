import {
  construct,
  createContainer,
  derived,
  factory,
  fromScope,
  MethodObject,
  objectToken,
  option,
  param,
  token,
  valueToken,
} from '../../../dist/index.js';
import { compile, merged, ROTATION } from '../subjects.js';

const tokens = new Map([['notify', token('notify')]]);
const tokenOf = (name) => tokens.get(name) ?? tokens.set(name, valueToken(name)).get(name);

/** What a program has at the top of its modules, as the others have their decorators. */
const declare = (subjects) =>
  subjects.map(({ name, needs, Class }) => ({
    key: tokenOf(name),
    Class,
    args: needs.map(tokenOf),
  }));

function wire(declared, lifetime, app = createContainer()) {
  for (const { key, Class, args } of declared)
    app.register(key, construct(Class, { args, lifetime }));
  return app;
}

function wireEither(subjects, lifetime, byFactory, app = createContainer()) {
  if (!byFactory) return wire(declare(subjects), lifetime, app);
  for (const { name, needs, fromList, fromRecord } of subjects) {
    const record = Object.fromEntries(needs.map((need) => [need, tokenOf(need)]));
    const [keys, build] =
      byFactory === 'list' ? [needs.map(tokenOf), fromList()] : [record, fromRecord()];
    app.register(tokenOf(name), factory(keys, build, { lifetime }));
  }
  return app;
}

export function singleton(subjects) {
  const declared = declare(subjects).map((each) => ({
    ...each,
    key: subjects.byClass ? each.Class : each.key,
  }));
  const app = wire(declared);
  const keys = declared.map(({ key }) => key);
  return (i) => app.resolve(keys[i % 100]);
}

function server({ singletons, routes, byFactory }) {
  const Request = tokenOf('request');
  const app = wire(declare(singletons)).register(Request, fromScope());
  wireEither(routes.flatMap(Object.values), 'scoped', byFactory, app);
  return { app, Request, handlers: routes.map(({ handler }) => tokenOf(handler.name)) };
}

export async function requestWithin(subjects, run) {
  const within = run ?? (await import('../../../dist/context/index.js')).within;
  const { app, Request, handlers } = server(subjects);
  return (i) => {
    const scope = app.createScope().provide(Request, i);
    return within(scope, () => scope.resolve(handlers[i % ROTATION]));
  };
}

export function request(subjects) {
  const { app, Request, handlers } = server(subjects);
  return (i) =>
    app
      .createScope()
      .provide(Request, i)
      .resolve(handlers[i % ROTATION]);
}

export function liveScope() {
  const Request = tokenOf('request');
  const app = createContainer().register(Request, fromScope());
  return (i) => app.createScope().provide(Request, i);
}

export function call(adders) {
  const app = createContainer().registerAll({ ...adders });
  const functions = app.names().map((name) => app.resolve(name));
  return (i) => functions[i % ROTATION](i);
}

export function standIn(
  services,
  keyOf = (name, object) => objectToken(name, { default: object }),
) {
  const app = createContainer();
  const callers = services.map(({ object, callerOf }, i) =>
    callerOf(app.resolve(keyOf(`service${i}`, object))),
  );
  return (i) => callers[i % ROTATION](i);
}

const partOf = (name, part) =>
  derived(objectToken(`client of ${name}`, { default: { part } }), (client) => client.part);

export const derivedNeed = (services) => standIn(services, partOf);

export const derivedToken = (services) =>
  standIn(services, (name, part) => objectToken(name, { default: partOf(name, part) }));

export const directCall = standIn;

function methodObjects(adders) {
  return adders.map((adder, i) =>
    compile(
      `class extends MethodObject({ n${i}: param(), on${i}: option().default(() => true), add${i}: Add }) {
        call() { return this.on${i} ? this.add${i}(this.n${i}) : 0; }
      }`,
      { MethodObject, param, option, Add: token(`add${i}`, { default: adder }) },
    ),
  );
}

export function methodObject(adders) {
  const app = createContainer();
  const functions = methodObjects(adders).map((Class) => app.resolve(Class));
  return (i) => functions[i % ROTATION](i);
}

export function staticCall(adders) {
  const classes = methodObjects(adders);
  return (i) => classes[i % ROTATION].call(i);
}

export function transients({ all, roots, byFactory }) {
  const app = wireEither(all, 'transient', byFactory);
  const keys = roots.map(({ name }) => tokenOf(name));
  return (i) => app.resolve(keys[i % ROTATION]);
}

async function faking({ all, dependents }, swap) {
  const Notify = tokenOf('notify');
  const app = await wire(declare(all))
    .register(Notify, () => 'real')
    .start();
  const keys = dependents.map(({ name }) => tokenOf(name));
  return Object.assign(swap(app, Notify, keys), { real: () => app.resolve(keys[0]).a() });
}

export const override = (subjects) =>
  faking(subjects, (app, Notify, keys) => (i) => {
    const fake = app.override(Notify, () => i);
    const result = app.resolve(keys[i % 10]).a();
    fake.restore();
    return result;
  });

export const copy = (subjects) =>
  faking(subjects, (app, Notify, keys) => (i) => {
    const faked = app.with(Notify, () => i);
    return keys.map((key) => faked.resolve(key))[i % 10].a();
  });

export function startUp(subjects) {
  const declared = declare(subjects);
  return () => {
    const app = wire(declared);
    return { app, instances: declared.map(({ key }) => app.resolve(key)) };
  };
}

export function firstCall(chain) {
  const declared = declare(chain);
  return wire(declared).resolve(declared.at(-1).key);
}

/** As in an application, one key is substituted. Its replacement has the methods of all the services. */
export async function substituted(services) {
  const { substitute } = await import('../../../dist/context/index.js');
  const { decoy, replacement } = merged(services);
  const Service = objectToken('service', { default: decoy });
  const standIn = createContainer().resolve(Service);
  const callers = services.map(({ callerOf }) => callerOf(standIn));
  const run = (i) => callers[i % ROTATION](i);
  return Object.assign(run, { around: (work) => substitute(Service, replacement, work) });
}
