import { context, SpanStatusCode, trace, type Span, type Tracer } from '@opentelemetry/api';
import type { Reference } from '../binding/recipe.js';
import { isPromise } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';
import { asError } from '../errors/text.js';

/** One call, with the keys that it passes through: the one that was called, then what that is an alias of. */
interface Route {
  readonly keys: readonly Reference[];
  readonly method: string | undefined;
}

/** Makes the spans of one `instrument`. */
export class Spans {
  readonly #tracer: Tracer;
  /** Under this, the context holds the rest of the route of the call whose span is active. */
  readonly #routeKey = Symbol('callwire route');

  constructor(tracer: Tracer) {
    this.#tracer = tracer;
  }

  around(name: string, { keys: [key, ...behind], method }: Route, call: Fn): Fn {
    const rest: Route = { keys: behind, method };
    return (...args) => {
      const active = context.active();
      const outer = active.getValue(this.#routeKey) as Route | undefined;
      const onward = active.setValue(this.#routeKey, rest);
      // It is the same call, which has come through an alias.
      if (outer?.keys.includes(key as Reference) && outer.method === method) {
        return context.with(onward, call, undefined, ...args);
      }

      const span = this.#tracer.startSpan(name, undefined, active);
      try {
        return endingWith(
          span,
          context.with(trace.setSpan(onward, span), call, undefined, ...args),
        );
      } catch (thrown) {
        fail(span, thrown);
        throw thrown;
      }
    };
  }
}

/** A thenable such as a query builder would start if it were awaited, so only a promise is. */
function endingWith(span: Span, result: unknown): unknown {
  const end = () => {
    span.end();
  };
  if (!isPromise(result)) end();
  else {
    result.then(end, (thrown: unknown) => {
      fail(span, thrown);
    });
  }
  return result;
}

function fail(span: Span, thrown: unknown): void {
  const error = asError(thrown, 'The call');
  span.recordException(error);
  span.setStatus({ code: SpanStatusCode.ERROR, message: error.message });
  span.end();
}
