// Serves parcels until Ctrl-C. Run `npm ci` at the project's root, then `npm ci && npm start` here.
import app from './app.ts';

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, async () => {
    await app.dispose({ timeout: 30_000 });
    console.log('The database is closed');
  });
}

await app.start({ timeout: 60_000 });
