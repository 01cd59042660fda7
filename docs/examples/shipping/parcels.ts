// The feature: three operations, and what they need.
import { createContainer, factory, MethodObject, option, param } from 'callwire';
import { z } from 'zod';
import { AfterCommit, Db, transactional } from './database.ts';
import { Log } from './logging.ts';
import { Invoices, Parcels, sqlInvoices, sqlParcels, type Parcel } from './repository.ts';

/** A plain class, which is its own key. */
export class Notifier {
  readonly #log: (text: string) => void;

  constructor(log: (text: string) => void) {
    this.#log = log;
  }

  async booked(parcel: Parcel) {
    this.#log(`Booked a parcel to ${parcel.destination}`);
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
  kilos: option(z.number().positive().max(1000)).default(() => 1),
  parcels: Parcels,
  invoices: Invoices,
  notifier: Notifier,
  afterCommit: AfterCommit,
  log: Log,
}) {
  async call() {
    const parcel = await this.parcels.add(this.destination, this.kilos);
    await this.afterCommit(() => this.notifier.booked(parcel));
    this.log(`Invoicing a parcel to ${this.destination}`);
    await this.invoices.add(parcel.id, Math.ceil(this.kilos) * 500);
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
  afterCommit: AfterCommit,
}) {
  async call() {
    const parcel = await this.parcels.markDelivered(this.id);
    if (parcel) await this.afterCommit(() => this.notifier.arrived(parcel));
    return parcel;
  }
}

export const parcels = createContainer()
  .register(Parcels, factory([Db], sqlParcels))
  .register(Invoices, factory([Db], sqlInvoices))
  .register(Notifier, [Log])
  .registerAll({ book: BookParcel, find: FindParcel, deliver: DeliverParcel })
  .wrap(BookParcel, transactional);
