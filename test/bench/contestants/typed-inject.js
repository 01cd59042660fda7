import { createInjector, Scope } from 'typed-inject';
import { ROTATION } from '../subjects.js';

function declare(subjects, byFactory = false) {
  for (const subject of subjects) {
    subject.build = byFactory && subject.fromList();
    (subject.build || subject.Class).inject = subject.needs;
  }
  return subjects;
}

function wire(declared, scope, start = createInjector()) {
  let injector = start;
  for (const { name, Class, build } of declared) {
    injector = build
      ? injector.provideFactory(name, build, scope)
      : injector.provideClass(name, Class, scope);
  }
  return injector;
}

export function singleton(subjects) {
  const injector = wire(declare(subjects), Scope.Singleton);
  const names = subjects.map(({ name }) => name);
  return (i) => injector.resolve(names[i % 100]);
}

export function request(subjects) {
  const routes = subjects.routes.map((route) => declare(Object.values(route), subjects.byFactory));
  let root;
  const run = (i) => {
    const route = routes[i % ROTATION];
    return wire(route, Scope.Singleton, root.provideValue('request', i)).resolve(route[1].name);
  };
  // An injector keeps its children until they are disposed. Nobody pays for disposal in this
  // workload, so the children are let go between batches, off the clock.
  run.reset = () => (root = wire(declare(subjects.singletons), Scope.Singleton));
  run.reset();
  return run;
}

/** A lookup walks the chain of injectors, so each tree gets a short chain of its own. */
export function transients({ all, roots, byFactory }) {
  const injectors = roots.map((_, t) =>
    wire(declare(all.slice(t * 15, t * 15 + 15), byFactory), Scope.Transient),
  );
  const names = roots.map(({ name }) => name);
  return (i) => injectors[i % ROTATION].resolve(names[i % ROTATION]);
}

export function startUp(subjects) {
  declare(subjects);
  return () => {
    const app = wire(subjects, Scope.Singleton);
    return { app, instances: subjects.map(({ name }) => app.resolve(name)) };
  };
}

export const firstCall = (chain) =>
  wire(declare(chain), Scope.Singleton).resolve(chain.at(-1).name);
