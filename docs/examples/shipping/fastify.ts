import fastify, { type FastifyReply } from 'fastify';
import { BookParcel, DeliverParcel, FindParcel } from './parcels.ts';
import type { Routes, Work } from './server.ts';

type WithId = { Params: { id: string } };
type Booking = { Body: { destination: string } };

export const routes: Routes = async (respond) => {
  async function handle(reply: FastifyReply, ...work: Work) {
    const { status, body } = await respond(reply.request.headers['x-request-id'], work);
    return reply.code(status).send(body);
  }

  const instance = fastify()
    .post<Booking>('/parcels', (req, reply) =>
      handle(reply, BookParcel, (scope) => scope.call(BookParcel, req.body)),
    )
    .get<WithId>('/parcels/:id', (req, reply) =>
      handle(reply, FindParcel, (scope) => scope.call(FindParcel, req.params.id)),
    )
    .post<WithId>('/parcels/:id/delivery', (req, reply) =>
      handle(reply, DeliverParcel, (scope) => scope.call(DeliverParcel, req.params.id)),
    );
  await instance.ready();
  return instance.routing;
};
