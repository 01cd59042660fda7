import { AsyncLocalStorage } from 'node:async_hooks';
import { compile, merged, ROTATION } from '../subjects.js';

export const call = (adders) => (i) => adders[i % ROTATION](i);

export function methodObject(adders) {
  const classes = adders.map((adder, i) =>
    compile(
      `class {
        constructor(n, { on = true, add = adder } = {}) {
          this.n${i} = n; this.on${i} = on; this.add${i} = add;
        }
        call() { return this.on${i} ? this.add${i}(this.n${i}) : 0; }
      }`,
      { adder },
    ),
  );
  return (i) => new classes[i % ROTATION](i).call();
}

export const staticCall = methodObject;

export function directCall(services, through = (object) => object) {
  const callers = services.map(({ object, callerOf }) => callerOf(through(object)));
  return (i) => callers[i % ROTATION](i);
}

export const standIn = (services) =>
  directCall(services, (object) => new Proxy({}, { get: (_, name) => object[name] }));

export function substituted(services) {
  const storage = new AsyncLocalStorage();
  const { decoy, replacement } = merged(services);
  const proxy = new Proxy({}, { get: (_, name) => (storage.getStore() ?? decoy)[name] });
  const run = directCall(services, () => proxy);
  return Object.assign(run, { around: (work) => storage.run(replacement, work) });
}

/** callwire's own request, in a bare storage. */
export async function requestWithin(subjects) {
  const storage = new AsyncLocalStorage();
  const callwire = await import('./callwire.js');
  return callwire.requestWithin(subjects, (scope, work) => storage.run(scope, work));
}

/** callwire's own plain stand-in. */
export async function derivedNeed(services) {
  return (await import('./callwire.js')).standIn(services);
}

export const derivedToken = derivedNeed;
