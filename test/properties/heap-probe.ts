// Prints how many bytes the heap grew over each kind of churn. Each loop is synchronous: it gives
// the event loop no chance to release anything.
import { createContainer, factory, fromScope, injected, token, valueToken } from 'callwire';

const User = valueToken('user', { default: fromScope() });
const Url = valueToken('url', { default: 'real' });
const Notify = token('notify', { default: () => 'real' });
const Db = valueToken('db', { default: factory({ url: Url }, (needs) => needs, { dispose() {} }) });
const Shop = valueToken('shop', { default: factory({ db: Db, notify: Notify }, (needs) => needs) });
const Session = valueToken('session', {
  default: factory({ user: User, shop: Shop }, (n) => n, { lifetime: 'scoped', dispose() {} }),
});
const whoami = injected({ session: Session }, ({ session }) => session.user);
const app = createContainer();

function growthOver(times, work) {
  const heapAfter = (count) => {
    for (let i = 0; i < count; i++) work(i);
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = heapAfter(2000);
  return heapAfter(times) - before;
}

console.log(
  JSON.stringify({
    scopes: growthOver(1_000_000, (i) => {
      const scope = app.createScope().provide(User, i);
      scope.call(whoami);
      if (i % 2 === 0) scope.dispose();
    }),
    copies: growthOver(20_000, (i) => {
      app
        .with(Url, i)
        .with(Notify, () => i)
        .resolve(Shop)
        .notify();
    }),
    overrides: growthOver(20_000, (i) => {
      app.override(Url, i);
      app.override(
        Notify,
        factory({}, () => () => i),
      );
      app.resolve(Shop).notify();
      app.restoreAll();
    }),
  }),
);
