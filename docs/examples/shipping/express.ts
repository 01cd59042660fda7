import express, { type Request, type Response } from 'express';
import { BookParcel, DeliverParcel, FindParcel } from './parcels.ts';
import type { Routes, Work } from './server.ts';

export const routes: Routes = (respond) => {
  async function handle(req: Request, res: Response, ...work: Work) {
    const { status, body } = await respond(req.get('x-request-id'), work);
    res.status(status).json(body);
  }

  return express()
    .use(express.json())
    .post('/parcels', (req, res) =>
      handle(req, res, BookParcel, (scope) => scope.call(BookParcel, req.body)),
    )
    .get('/parcels/:id', (req, res) =>
      handle(req, res, FindParcel, (scope) => scope.call(FindParcel, req.params.id)),
    )
    .post('/parcels/:id/delivery', (req, res) =>
      handle(req, res, DeliverParcel, (scope) => scope.call(DeliverParcel, req.params.id)),
    );
};
