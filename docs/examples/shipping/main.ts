// Serves parcels until Ctrl-C. To run it: `npm install && npm start` in this folder.
import app from './app.ts';

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, async () => {
    await app.dispose({ timeout: 30_000 });
    console.log('The database is closed');
  });
}

await app.start({ timeout: 60_000 });
