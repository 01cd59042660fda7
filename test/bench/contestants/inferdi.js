import { Container } from '@inferdi/inferdi';
import { compile, ROTATION } from '../subjects.js';

/** A program writes its keys as literals, which V8 compares by address. This makes one. */
const literal = (name) => Object.keys({ [name]: true })[0];

function declare(subjects, byFactory = false) {
  return subjects.map(({ name, needs, Class }) => {
    const lookUps = needs.map((need) => `c.get('${need}')`).join(', ');
    const build = byFactory && compile(`(c) => new Class(${lookUps})`, { Class });
    return { key: literal(name), keys: needs.map(literal), Class, build };
  });
}

function wire(declared, lifetime, app = new Container()) {
  for (const { key, keys, Class, build } of declared) {
    if (build) app.registerFactory(key, build, lifetime);
    else app.registerClass(key, Class, keys, lifetime);
  }
  return app;
}

export function singleton(subjects) {
  const declared = declare(subjects);
  const app = wire(declared, 'singleton');
  const keys = declared.map(({ key }) => key);
  return (i) => app.get(keys[i % 100]);
}

export function request({ singletons, routes, byFactory }) {
  const app = wire(declare(singletons), 'singleton');
  wire(declare(routes.flatMap(Object.values), byFactory), 'scoped', app);
  const handlers = routes.map(({ handler }) => literal(handler.name));
  return (i) =>
    app
      .createScope()
      .registerValue('request', i)
      .get(handlers[i % ROTATION]);
}

export function transients({ all, roots, byFactory }) {
  const app = wire(declare(all, byFactory), 'transient');
  const keys = roots.map(({ name }) => literal(name));
  return (i) => app.get(keys[i % ROTATION]);
}

export function startUp(subjects) {
  const declared = declare(subjects);
  return () => {
    const app = wire(declared, 'singleton');
    return { app, instances: declared.map(({ key }) => app.get(key)) };
  };
}

export function firstCall(chain) {
  const declared = declare(chain);
  return wire(declared, 'singleton').get(declared.at(-1).key);
}
