import { createContainer, factory, token, valueToken } from 'callwire';

export const Url = valueToken('url');
export const Db = valueToken('db');
export const Find = token('find');
export const Notify = token('notify');
export const Shop = valueToken('shop');
export const Clock = valueToken('clock');

/** url ← db ← find ← shop → notify, and a clock that needs nothing. */
export function wire() {
  const closed = [];
  const dispose = (instance) => closed.push(instance);
  const app = createContainer()
    .register(Url, 'real')
    .register(
      Db,
      factory({ url: Url }, ({ url }) => ({ url }), { dispose }),
    )
    .register(
      Find,
      factory(
        { db: Db },
        ({ db }) =>
          () =>
            db,
      ),
    )
    .register(Notify, () => 'real')
    .register(
      Shop,
      factory({ find: Find, notify: Notify }, (n) => ({ ...n }), { dispose }),
    )
    .register(
      Clock,
      factory({}, () => ({}), { dispose }),
    );
  return { app, closed };
}
