import { getRequestListener } from '@hono/node-server';
import { Hono, type Context } from 'hono';
import { BookParcel, DeliverParcel, FindParcel } from './parcels.ts';
import type { Routes, Work } from './server.ts';

export const routes: Routes = (respond) => {
  async function handle(c: Context, ...work: Work) {
    const { status, body } = await respond(c.req.header('x-request-id'), work);
    return c.json(body, status);
  }

  const hono = new Hono()
    .post('/parcels', async (c) => {
      const booking = await c.req.json().catch(() => null);
      return handle(c, BookParcel, (scope) => scope.call(BookParcel, booking));
    })
    .get('/parcels/:id', (c) =>
      handle(c, FindParcel, (scope) => scope.call(FindParcel, c.req.param('id'))),
    )
    .post('/parcels/:id/delivery', (c) =>
      handle(c, DeliverParcel, (scope) => scope.call(DeliverParcel, c.req.param('id'))),
    );
  return getRequestListener(hono.fetch);
};
