import { Container, decorate, inject, injectable } from 'inversify';
import { ROTATION } from '../subjects.js';

function declare(subjects, byFactory = false) {
  for (const { needs, Class } of subjects) {
    needs.forEach((need, index) => decorate(inject(Symbol.for(need)), Class, index));
    decorate(injectable(), Class);
  }
  return subjects.map(({ name, needs, Class, fromList }) => ({
    id: Symbol.for(name),
    Class,
    build: byFactory && fromList(),
    ids: byFactory && needs.map(Symbol.for),
  }));
}

function bind(container, { id, Class, build, ids }) {
  return build ? container.bind(id).toResolvedValue(build, ids) : container.bind(id).to(Class);
}

function singletons(declared, container = new Container()) {
  for (const each of declared) bind(container, each).inSingletonScope();
  return container;
}

export function singleton(subjects) {
  const declared = declare(subjects);
  const container = singletons(declared);
  const ids = declared.map(({ id }) => id);
  return (i) => container.get(ids[i % 100]);
}

export function request(subjects) {
  const parent = singletons(declare(subjects.singletons));
  const routes = subjects.routes.map((route) => declare(Object.values(route), subjects.byFactory));
  const Request = Symbol.for('request');
  return (i) => {
    const route = routes[i % ROTATION];
    const child = singletons(route, new Container({ parent }));
    child.bind(Request).toConstantValue(i);
    return child.get(route[1].id);
  };
}

export function transients({ all, roots, byFactory }) {
  const container = new Container();
  for (const each of declare(all, byFactory)) bind(container, each).inTransientScope();
  const ids = roots.map(({ name }) => Symbol.for(name));
  return (i) => container.get(ids[i % ROTATION]);
}

/** `rebind` does not reach a singleton that is built, so this gets and calls the fake itself. */
export function override({ all }) {
  const Notify = Symbol.for('notify');
  const declared = declare(all);
  const container = singletons(declared);
  container.bind(Notify).toConstantValue(() => 'real');
  for (const { id } of declared) container.get(id);
  const run = (i) => {
    container.snapshot();
    container.rebind(Notify).toConstantValue(() => i);
    const result = container.get(Notify)();
    container.restore();
    return result;
  };
  return Object.assign(run, { real: () => container.get(Notify)() });
}

export const copy = override;

export function startUp(subjects) {
  const declared = declare(subjects);
  return () => {
    const app = singletons(declared);
    return { app, instances: declared.map(({ id }) => app.get(id)) };
  };
}

export function firstCall(chain) {
  const declared = declare(chain);
  return singletons(declared).get(declared.at(-1).id);
}
