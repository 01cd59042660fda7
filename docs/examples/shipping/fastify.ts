import fastify, { type FastifyReply } from 'fastify';
import type { App } from './app.ts';
import { respond, type Work } from './request.ts';

type WithId = { Params: { id: string } };
type Booking = { Body: { destination: string } };

export function createServer(app: App) {
  async function handle(reply: FastifyReply, work: Work) {
    const { status, body } = await respond(app, reply.request.headers, work);
    return reply.code(status).send(body);
  }

  return fastify()
    .post<Booking>('/parcels', (req, reply) =>
      handle(reply, (scope) => scope.call('book', req.body)),
    )
    .get<WithId>('/parcels/:id', (req, reply) =>
      handle(reply, (scope) => scope.call('find', req.params.id)),
    )
    .post<WithId>('/parcels/:id/delivery', (req, reply) =>
      handle(reply, (scope) => scope.call('deliver', req.params.id)),
    );
}
