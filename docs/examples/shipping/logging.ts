import type { PGlite } from '@electric-sql/pglite';
import { group, token, valueToken } from 'callwire';
import type { Transaction } from './database.ts';

export interface Parcel {
  readonly id: number;
  readonly destination: string;
  readonly kilos: number;
  /** The id of the request that booked it. */
  readonly request: string;
  readonly delivered: boolean;
}

type Observer = (parcel: Parcel) => void | Promise<void>;

export const Db = valueToken<PGlite>('db');
export const Tx = valueToken<Transaction>('transaction');
export const RequestId = valueToken<string>('requestId');
export const Delivered = group<Observer>('package delivered');
export const Notifier = token<Observer>('notifier', {
  default: (parcel) => console.log(`Parcel ${parcel.id} has reached ${parcel.destination}`),
});
