import { createContainer, factory, fromScope } from 'callwire';
import { begin, openDatabase } from './database.ts';
import { BookParcel, DeliverParcel, FindParcel, recordDelivery } from './operations.ts';
import { Db, Delivered, Notifier, RequestId, Tx } from './tokens.ts';

const database = factory({}, openDatabase, { dispose: (db) => db.close() });

/** What a request has not committed by the end of its scope is rolled back. */
const transaction = factory({ db: Db }, ({ db }) => begin(db), {
  lifetime: 'scoped',
  dispose: (tx) => tx.end('rollback'),
});

export default function createApp() {
  return createContainer()
    .register(Db, database)
    .register(Tx, transaction)
    .register(RequestId, fromScope())
    .registerAll({ book: BookParcel, find: FindParcel, deliver: DeliverParcel })
    .add(Delivered, 'history', recordDelivery)
    .add(Delivered, 'notifier', Notifier);
}

export type App = ReturnType<typeof createApp>;
