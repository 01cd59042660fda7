// The SQL. Both repositories are singletons, and neither knows of transactions.
import { objectToken } from 'callwire';
import type { Sql } from './database.ts';

export type Parcel = { id: number; destination: string; kilos: number; delivered: boolean };

export const Parcels = objectToken<ReturnType<typeof sqlParcels>>('parcels');
export const Invoices = objectToken<ReturnType<typeof sqlInvoices>>('invoices');

export function sqlParcels(db: Sql) {
  async function one(sql: string, ...values: unknown[]) {
    return (await db.query<Parcel>(sql, values)).rows.at(0);
  }

  return {
    async add(destination: string, kilos: number) {
      const sql = 'insert into parcels (destination, kilos) values ($1, $2) returning *';
      const parcel = await one(sql, destination, kilos);
      if (!parcel) throw new Error('The insert returned no row');
      return parcel;
    },
    find: (id: number) => one('select * from parcels where id = $1', id),
    markDelivered: (id: number) =>
      one('update parcels set delivered = true where id = $1 and not delivered returning *', id),
  };
}

export function sqlInvoices(db: Sql) {
  return {
    async add(parcel: number, cents: number) {
      await db.query('insert into invoices (parcel, cents) values ($1, $2)', [parcel, cents]);
    },
  };
}
