// Prints how many bytes the heap keeps for each step of some kinds of growth, at two sizes.
import { createContainer, factory, fromScope, group, injected, token, valueToken } from 'callwire';

const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed);

function registerAndResolve(size, beforeEach = () => undefined) {
  const app = createContainer();
  const keys = [valueToken('key 0', { default: 0 })];
  for (let i = 1; i <= size; i++) {
    const needs = { a: keys[i >> 1], b: keys[Math.floor(i * 0.7)], c: keys[Math.floor(i * 0.9)] };
    const build = i % 2 ? () => () => i : () => ({ [Symbol.dispose]() {} });
    beforeEach(app, i);
    keys.push((i % 2 ? token : valueToken)(`key ${i}`));
    app.register(keys[i], factory(needs, build)).resolve(keys[i]);
  }
  return app;
}

const kinds = {
  registerAndResolve,
  replanningEachTime: (size) =>
    registerAndResolve(size, (app) => app.override(Unrelated, 1).restore()),
  addAndCall(size) {
    const [app, All] = [createContainer(), group('all')];
    for (let i = 0; i < size; i++)
      app
        .add(
          All,
          `member ${i}`,
          factory({}, () => () => i),
        )
        .call(All);
    return app;
  },
  chainOfCopies(size) {
    let app = createContainer();
    for (let i = 0; i < size; i++) (app = app.with(Unrelated, i)).resolve(Unrelated);
    return app;
  },
};
const Unrelated = valueToken('unrelated');

function bytesForEachStep(grow, size) {
  const before = heap();
  const kept = [grow(size)];
  return (heap() - before) / size / kept.length;
}

function keptByInlineFunctions(requests) {
  const User = valueToken('user', { default: fromScope() });
  const Port = valueToken('port', { default: factory({}, () => 80) });
  const app = createContainer();
  const serve = () => {
    for (let i = 0; i < requests; i++) {
      const scope = app.createScope().provide(User, i);
      scope.call(injected({ user: User }, ({ user }) => user));
      scope.call(injected({ port: Port }, ({ port }) => port));
    }
    return app;
  };
  serve();
  return bytesForEachStep(serve, requests);
}

const size = Number(process.env.GROWTH_SIZE ?? 600);
const bytes = Object.entries(kinds).map(([name, grow]) => {
  grow(size / 4);
  return [name, [size / 4, size].map((each) => bytesForEachStep(grow, each))];
});
console.log(
  JSON.stringify({ ...Object.fromEntries(bytes), inline: keptByInlineFunctions(20 * size) }),
);
