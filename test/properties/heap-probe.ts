// Prints how many bytes the heap grew over each kind of churn. No loop gives the event loop a
// turn, and so a chance to release anything.
import {
  createContainer,
  derived,
  factory,
  fromScope,
  injected,
  objectToken,
  token,
  valueToken,
} from 'callwire';
import { substitute, transactions } from 'callwire/context';
import { partial } from 'callwire/testing';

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

/** The key has a partial and a decorator, which each substitution builds anew. */
async function growthOverSubstitutions(times) {
  const Layered = objectToken('layered', { default: { query: () => 0 } });
  const shop = createContainer()
    .wrap(Layered, (inner) => ({ query: () => inner.query(), [Symbol.dispose]() {} }))
    .with(Layered, partial({ other: 1 }));
  const heapAfter = async (count) => {
    for (let i = 0; i < count; i++) {
      await substitute(Layered, { query: () => i }, () => shop.resolve(Layered).query());
    }
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = await heapAfter(2000);
  return (await heapAfter(times)) - before;
}

/** Each has a member that is picked from it and a hook, and some have a savepoint or fail. */
async function growthOverTransactions(times) {
  const client = () => ({ table: { add() {} }, transaction: (work) => work(client()) });
  const Client = objectToken('client', { default: client() });
  const { Atomically, AfterCommit } = transactions(Client, (db, work) => db.transaction(work));
  const needs = [Atomically, AfterCommit, derived(Client, (db) => db.table)];
  const [atomically, afterCommit, table] = needs.map((need) => app.resolve(need));
  const write = async () => afterCommit(() => table.add(), table.add());
  const failing = () => atomically(write).then(() => Promise.reject());
  const heapAfter = async (count) => {
    for (let i = 0; i < count; i++) await atomically(i % 20 ? write : failing).catch(() => {});
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = await heapAfter(20_000);
  return (await heapAfter(times)) - before;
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
    substitutions: await growthOverSubstitutions(10_000),
    transactions: await growthOverTransactions(200_000),
  }),
);
