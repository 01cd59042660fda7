// Leave out a feature, and this does not compile. For another framework, import its routes.
import { complete, createContainer } from 'callwire';
import { database } from './database.ts';
import { routes } from './express.ts';
import { logging } from './logging.ts';
import { parcels } from './parcels.ts';
import { Router, server } from './server.ts';

export default complete(
  createContainer()
    .include(logging)
    .include(database)
    .include(parcels)
    .include(server)
    .register(Router, routes),
);
