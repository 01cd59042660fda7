import { asClass, asFunction, asValue, createContainer, InjectionMode, Lifetime } from 'awilix';
import { ROTATION } from '../subjects.js';

/** Its README recommends classic injection on Node, as the faster kind, and strict mode. */
const newContainer = () => createContainer({ injectionMode: InjectionMode.CLASSIC, strict: true });

function wire(subjects, lifetime, byFactory = false, container = newContainer()) {
  for (const { name, Class, fromList } of subjects) {
    const resolver = byFactory
      ? asFunction(fromList(), { lifetime })
      : asClass(Class, { lifetime });
    container.register(name, resolver);
  }
  return container;
}

export function singleton(subjects) {
  const container = wire(subjects, Lifetime.SINGLETON);
  const names = subjects.map(({ name }) => name);
  return (i) => container.resolve(names[i % 100]);
}

export function request({ singletons, routes, byFactory }) {
  const container = wire(singletons, Lifetime.SINGLETON);
  wire(routes.flatMap(Object.values), Lifetime.SCOPED, byFactory, container);
  const names = routes.map(({ handler }) => handler.name);
  return (i) =>
    container
      .createScope()
      .register('request', asValue(i))
      .resolve(names[i % ROTATION]);
}

export function transients({ all, roots, byFactory }) {
  const container = wire(all, Lifetime.TRANSIENT, byFactory);
  const names = roots.map(({ name }) => name);
  return (i) => container.resolve(names[i % ROTATION]);
}

export const startUp = (subjects) => () => {
  const app = wire(subjects, Lifetime.SINGLETON);
  return { app, instances: subjects.map(({ name }) => app.resolve(name)) };
};

export const firstCall = (chain) => wire(chain, Lifetime.SINGLETON).resolve(chain.at(-1).name);
