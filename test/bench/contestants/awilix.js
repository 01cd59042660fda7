import { asClass, asValue, createContainer, InjectionMode, Lifetime } from 'awilix';
import { ROTATION } from '../subjects.js';

/** Its README recommends classic injection on Node, as the faster kind, and strict mode. */
const newContainer = () => createContainer({ injectionMode: InjectionMode.CLASSIC, strict: true });

function wire(subjects, lifetime, container = newContainer()) {
  for (const { name, Class } of subjects) container.register(name, asClass(Class, { lifetime }));
  return container;
}

export function singleton(subjects) {
  const container = wire(subjects, Lifetime.SINGLETON);
  const names = subjects.map(({ name }) => name);
  return (i) => container.resolve(names[i % 100]);
}

export function request({ singletons, routes }) {
  const container = wire(singletons, Lifetime.SINGLETON);
  wire(routes.flatMap(Object.values), Lifetime.SCOPED, container);
  const names = routes.map(({ handler }) => handler.name);
  return (i) =>
    container
      .createScope()
      .register('request', asValue(i))
      .resolve(names[i % ROTATION]);
}

export function transients({ all, roots }) {
  const container = wire(all, Lifetime.TRANSIENT);
  const names = roots.map(({ name }) => name);
  return (i) => container.resolve(names[i % ROTATION]);
}

export const startUp = (subjects) => () => {
  const app = wire(subjects, Lifetime.SINGLETON);
  return { app, instances: subjects.map(({ name }) => app.resolve(name)) };
};
