// A scope for each request, and a server that drains. This part is the same under any framework.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { CallwireError, createContainer, valueToken, type Container, type Scope } from 'callwire';
import { within } from 'callwire/context';
import { Log, RequestId } from './logging.ts';

/** The operation that a route serves, and the call of that operation. */
export type Work = [{ name: string }, (scope: Scope) => Promise<object | undefined>];
export type Respond = (id: unknown, work: Work) => ReturnType<typeof inScope>;

/** A framework's routes, which answer through `respond`. */
export type Routes = (respond: Respond) => RequestListener | Promise<RequestListener>;

export const Router = valueToken<Routes>('router');
export const Port = valueToken('port', { default: Number(process.env.PORT ?? 3000) });

export const server = createContainer().onStart(
  { router: Router, port: Port, log: Log },
  async function listen({ router, port, log }, app) {
    const running = new Set<Promise<unknown>>();
    const listener = await router((id, work) => {
      const answer = inScope(app, String(id ?? randomUUID()), work);
      running.add(answer);
      return answer.finally(() => running.delete(answer));
    });
    const http = createServer((request, response) => {
      // A connection that is kept alive would hold the server open.
      response.on('finish', () => http.listening || http.closeIdleConnections());
      listener(request, response);
    });
    await once(http.listen(port, '127.0.0.1'), 'listening');
    log(`Listening on http://127.0.0.1:${(http.address() as AddressInfo).port}`);

    return async () => {
      await once(http.close(), 'close');
      // The work for a client that has hung up may still be running.
      await Promise.allSettled(running);
    };
  },
);

/** The scope lasts as long as the work, even if the client hangs up. */
async function inScope(app: Container, id: string, [operation, call]: Work) {
  const scope = app.createScope().provide(RequestId, id);
  try {
    const body = await within(scope, () => call(scope));
    return body ? ({ status: 200, body } as const) : failure(404, 'No such parcel');
  } catch (error) {
    // If a nested operation refuses its arguments, the fault is the server's and not the client's.
    const isRefusal = error instanceof CallwireError && error.code === 'INVALID_ARGUMENTS';
    if (isRefusal && error.path[0] === operation.name) return failure(400, error.message);
    within(scope, () => app.call(Log, `Failed: ${error}`));
    return failure(500, 'Something went wrong');
  } finally {
    await scope.dispose();
  }
}

function failure(status: 400 | 404 | 500, error: string) {
  return { status, body: { error } };
}
