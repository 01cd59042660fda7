// The SQL. Only the token knows of callwire.
import { objectToken } from 'callwire';
import type { Transaction } from './database.ts';

export interface Parcel {
  readonly id: number;
  readonly destination: string;
  readonly kilos: number;
  readonly delivered: boolean;
}

export interface ParcelRepository {
  add(destination: string, kilos: number): Promise<Parcel | undefined>;
  find(id: number): Promise<Parcel | undefined>;
  markDelivered(id: number): Promise<Parcel | undefined>;
}

export const Parcels = objectToken<ParcelRepository>('parcels');

export class SqlParcels implements ParcelRepository {
  readonly #tx: Transaction;

  constructor(tx: Transaction) {
    this.#tx = tx;
  }

  add(destination: string, kilos: number) {
    return this.#one(
      'insert into parcels (destination, kilos) values ($1, $2) returning *',
      destination,
      kilos,
    );
  }

  find(id: number) {
    return this.#one('select * from parcels where id = $1', id);
  }

  markDelivered(id: number) {
    return this.#one(
      'update parcels set delivered = true where id = $1 and not delivered returning *',
      id,
    );
  }

  async #one(sql: string, ...values: unknown[]) {
    return (await this.#tx.query<Parcel>(sql, values))[0];
  }
}
