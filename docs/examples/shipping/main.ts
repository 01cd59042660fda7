// Serves parcels until Ctrl-C. To run it: `npm install && npm start` in this folder.
import type { AddressInfo } from 'node:net';
import createApp from './app.ts';
import { createServer } from './express.ts';

const app = await createApp().start();
const server = createServer(app).listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => {
    server.close(async () => {
      await app.dispose();
      console.log('The database is closed');
    });
  });
}
