// The feature: three operations, and what they need.
import { construct, createContainer, MethodObject, option, param } from 'callwire';
import { z } from 'zod';
import { Tx } from './database.ts';
import { Log } from './logging.ts';
import { Parcels, SqlParcels, type Parcel } from './repository.ts';

/** A plain class, which is its own key. */
export class Notifier {
  readonly #log: (text: string) => void;

  constructor(log: (text: string) => void) {
    this.#log = log;
  }

  async arrived(parcel: Parcel) {
    this.#log(`Parcel ${parcel.id} has reached ${parcel.destination}`);
  }
}

const ParcelId = z
  .string()
  .regex(/^\d{1,9}$/, 'expected a parcel number')
  .transform(Number);

export class BookParcel extends MethodObject({
  destination: option(z.string().regex(/^\P{C}{1,100}$/u, 'expected a line of text')),
  kilos: option(z.number().positive()).default(() => 1),
  parcels: Parcels,
  log: Log,
}) {
  async call() {
    const parcel = await this.parcels.add(this.destination, this.kilos);
    this.log(`Booked a parcel to ${this.destination}`);
    return parcel;
  }
}

export class FindParcel extends MethodObject({ id: param(ParcelId), parcels: Parcels }) {
  call() {
    return this.parcels.find(this.id);
  }
}

export class DeliverParcel extends MethodObject({
  id: param(ParcelId),
  parcels: Parcels,
  notifier: Notifier,
}) {
  async call() {
    const parcel = await this.parcels.markDelivered(this.id);
    if (parcel) await this.notifier.arrived(parcel);
    return parcel;
  }
}

export const parcels = createContainer()
  .register(Parcels, construct(SqlParcels, { args: [Tx], lifetime: 'scoped' }))
  .register(Notifier, [Log])
  .registerAll({ book: BookParcel, find: FindParcel, deliver: DeliverParcel });
