import { injected, MethodObject, option, param } from 'callwire';
import { z } from 'zod';
import { Delivered, RequestId, Tx, type Parcel } from './tokens.ts';

const ParcelId = z
  .string()
  .regex(/^\d{1,9}$/, 'expected a parcel number')
  .transform(Number);

export class BookParcel extends MethodObject({
  destination: option(z.string().regex(/^\P{C}{1,100}$/u, 'expected a line of text')),
  kilos: option(z.number().positive()).default(() => 1),
  tx: Tx,
  requestId: RequestId,
}) {
  async call() {
    const [parcel] = await this.tx.query<Parcel>(
      'insert into parcels (destination, kilos, request) values ($1, $2, $3) returning *',
      [this.destination, this.kilos, this.requestId],
    );
    return parcel;
  }
}

export class FindParcel extends MethodObject({ id: param(ParcelId), tx: Tx }) {
  async call() {
    const [parcel] = await this.tx.query<Parcel>(
      `select *, array(select event from history where parcel = $1) as history
       from parcels where id = $1`,
      [this.id],
    );
    return parcel;
  }
}

export class DeliverParcel extends MethodObject({
  id: param(ParcelId),
  tx: Tx,
  announce: Delivered,
}) {
  async call() {
    const [parcel] = await this.tx.query<Parcel>(
      'update parcels set delivered = true where id = $1 and not delivered returning *',
      [this.id],
    );
    if (parcel) await this.announce(parcel);
    return parcel;
  }
}

export const recordDelivery = injected({ tx: Tx }, async ({ tx }, parcel: Parcel) => {
  await tx.query('insert into history values ($1, $2)', [parcel.id, 'delivered']);
});
