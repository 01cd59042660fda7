// A scope for each request. This part is the same under any framework.
import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { CallwireError } from 'callwire';
import type { App } from './app.ts';
import { RequestId, Tx } from './tokens.ts';

export type Work = (scope: ReturnType<App['createScope']>) => Promise<object | undefined>;

/**
 * The scope lasts as long as the work, not as long as the connection. So a client that hangs up
 * cannot take the transaction from under a handler, and no response goes out before its commit.
 */
export async function respond(app: App, headers: IncomingHttpHeaders, work: Work) {
  const scope = app
    .createScope()
    .provide(RequestId, String(headers['x-request-id'] ?? randomUUID()));
  try {
    const tx = await scope.resolveAsync(Tx);
    const body = await work(scope);
    await tx.end('commit');
    return body ? { status: 200, body } : { status: 404, body: { error: 'No such parcel' } };
  } catch (error) {
    if (error instanceof CallwireError && error.code === 'INVALID_ARGUMENTS') {
      return { status: 400, body: { error: error.message } };
    }
    console.error(error);
    return { status: 500, body: { error: 'Something went wrong' } };
  } finally {
    await scope.dispose();
  }
}
