import { createContainer, factory, group, objectToken, token, valueToken } from 'callwire';
import { substitute } from 'callwire/context';
import { exactly } from './support.js';

interface Queryable {
  query(sql: string): Promise<string[]>;
}
const Db = objectToken<Queryable>('db');
const Notify = token<(text: string) => void>('notify');
declare const tx: Queryable & { rollback(): void };
declare const lazyQuery: PromiseLike<number>;

exactly<Promise<string[]>>()(substitute(Db, tx, () => tx.query('')));
exactly<Promise<number>>()(substitute(Db, tx, () => lazyQuery));
exactly<Promise<number>>()(substitute(Notify, (text) => void text.length, () => 1));
exactly<Promise<number>>()(substitute(Notify, { call(_text: string) {} }, () => 1));

// A generic function keeps its type parameter.
const Atomically = token<<R>(work: () => Promise<R>) => Promise<R>>('atomically');
const app = createContainer().register(
  Atomically,
  factory({ db: Db }, () => (work) => substitute(Db, tx, work)),
);
exactly<Promise<number>>()(app.resolve(Atomically)(async () => 1));

// @ts-expect-error: 'query' is missing
void substitute(Db, {}, () => 1);
// @ts-expect-error: 'query' is missing
void substitute(Db, factory({}, () => tx), () => 1);
// @ts-expect-error: 'string' is not assignable to type 'number'
void substitute(Notify, (n: number) => n, () => 1);
// @ts-expect-error: Only a token or an objectToken can be substituted
void substitute(valueToken<string>('url'), 'here', () => 1);
// @ts-expect-error: Only a token or an objectToken can be substituted
void substitute(group('all'), () => 1, () => 1);
// @ts-expect-error: Only a token or an objectToken can be substituted
void substitute(Map, new Map(), () => 1);
