import express, { type Request, type Response } from 'express';
import type { App } from './app.ts';
import { respond, type Work } from './request.ts';

export function createServer(app: App) {
  async function handle(req: Request, res: Response, work: Work) {
    const { status, body } = await respond(app, req.headers, work);
    res.status(status).json(body);
  }

  return express()
    .use(express.json())
    .post('/parcels', (req, res) => handle(req, res, (scope) => scope.call('book', req.body)))
    .get('/parcels/:id', (req, res) =>
      handle(req, res, (scope) => scope.call('find', req.params.id)),
    )
    .post('/parcels/:id/delivery', (req, res) =>
      handle(req, res, (scope) => scope.call('deliver', req.params.id)),
    );
}
