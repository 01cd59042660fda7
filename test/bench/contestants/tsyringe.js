import 'reflect-metadata';
import {
  container as root,
  inject,
  injectable,
  instancePerContainerCachingFactory,
  Lifecycle,
} from 'tsyringe';
import { compile, ROTATION } from '../subjects.js';

function declare(subjects) {
  for (const { needs, Class } of subjects) {
    needs.forEach((need, index) => inject(need)(Class, undefined, index));
    injectable()(Class);
  }
  return subjects;
}

function wire(declared, lifecycle, container = root) {
  for (const { name, Class } of declared)
    container.register(name, { useClass: Class }, { lifecycle });
  return container;
}

/** A factory here is given the container, and asks it for each need. */
function wireFactories(subjects, cached = (build) => build) {
  for (const { name, needs, Class } of subjects) {
    const args = needs.map((need) => `c.resolve('${need}')`).join(', ');
    root.register(name, { useFactory: cached(compile(`(c) => new Class(${args})`, { Class })) });
  }
}

export function singleton(subjects) {
  wire(declare(subjects), Lifecycle.Singleton);
  const names = subjects.map(({ name }) => name);
  return (i) => root.resolve(names[i % 100]);
}

export function request({ singletons, routes, byFactory }) {
  wire(declare(singletons), Lifecycle.Singleton);
  const scoped = routes.flatMap(Object.values);
  if (byFactory) wireFactories(scoped, instancePerContainerCachingFactory);
  else wire(declare(scoped), Lifecycle.ContainerScoped);
  const names = routes.map(({ handler }) => handler.name);
  return (i) =>
    root
      .createChildContainer()
      .register('request', { useValue: i })
      .resolve(names[i % ROTATION]);
}

export function transients({ all, roots, byFactory }) {
  if (byFactory) wireFactories(all);
  else wire(declare(all), Lifecycle.Transient);
  const names = roots.map(({ name }) => name);
  return (i) => root.resolve(names[i % ROTATION]);
}

export function startUp(subjects) {
  declare(subjects);
  return () => {
    const app = wire(subjects, Lifecycle.Singleton, root.createChildContainer());
    return { app, instances: subjects.map(({ name }) => app.resolve(name)) };
  };
}

export const firstCall = (chain) =>
  wire(declare(chain), Lifecycle.Singleton).resolve(chain.at(-1).name);
