import 'reflect-metadata';
import { container as root, inject, injectable, Lifecycle } from 'tsyringe';
import { ROTATION } from '../subjects.js';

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

export function singleton(subjects) {
  wire(declare(subjects), Lifecycle.Singleton);
  const names = subjects.map(({ name }) => name);
  return (i) => root.resolve(names[i % 100]);
}

export function request({ singletons, routes }) {
  wire(declare(singletons), Lifecycle.Singleton);
  wire(declare(routes.flatMap(Object.values)), Lifecycle.ContainerScoped);
  const names = routes.map(({ handler }) => handler.name);
  return (i) =>
    root
      .createChildContainer()
      .register('request', { useValue: i })
      .resolve(names[i % ROTATION]);
}

export function transients({ all, roots }) {
  wire(declare(all), Lifecycle.Transient);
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
