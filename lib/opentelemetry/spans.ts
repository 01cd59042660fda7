import { context, SpanStatusCode, trace, type Span, type Tracer } from '@opentelemetry/api';
import type { Reference } from '../definitions/recipe.js';
import { isPostponement } from '../adapters/job-signals.js';
import type { Fn } from '../callable/types.js';
import { CallwireError } from '../errors/callwire-error.js';
import { describe, nameOf } from '../errors/text.js';
import { promiseBehind } from './outcomes.js';

/** The keys that one call passes through: the called key, then the keys that it is an alias of. */
interface Route {
  readonly keys: readonly Reference[];
  readonly method: string | undefined;
}

/** Makes the spans of one `instrument`. */
export class Spans {
  readonly #tracer: Tracer;
  /** The context key for the rest of the active call's route: the keys it has yet to pass. */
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
      // The active span's call has arrived here through an alias, so don't start a second span.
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

function endingWith(span: Span, result: unknown): unknown {
  const end = () => {
    span.end();
  };
  const promise = promiseBehind(result);
  if (!promise) end();
  void promise?.then(end, (thrown: unknown) => {
    fail(span, thrown);
  });
  return result;
}

function fail(span: Span, thrown: unknown): void {
  if (!isPostponement(thrown)) {
    const { type, error } = toRecord(thrown);
    span.setAttribute('error.type', type);
    span.recordException(error);
    span.setStatus({ code: SpanStatusCode.ERROR, message: error.message });
  }
  span.end();
}

/**
 * What to record for a failure. Arguments must stay out of traces, so this leaves out the message
 * of a `CallwireError`, which may quote them, and any thrown value that has no message.
 */
function toRecord(thrown: unknown): { type: string; error: Error } {
  if (thrown instanceof CallwireError) {
    const { name, code, stack = '', message } = thrown;
    const frames = stack.includes(message)
      ? stack.slice(stack.indexOf(message) + message.length)
      : '';
    return { type: code, error: { name, message: code, stack: `${name}: ${code}${frames}` } };
  }
  const { message } = (thrown ?? {}) as Partial<Error>;
  if (typeof message === 'string') {
    return { type: classNameOf(thrown as Error), error: thrown as Error };
  }
  const kind =
    Object(thrown) === thrown || thrown == null ? describe(thrown) : `a ${typeof thrown}`;
  return { type: '_OTHER', error: new Error(`The call threw ${kind}`) };
}

/** A subclass of `Error` has the name "Error" unless it sets its own. */
function classNameOf({ name, constructor }: Partial<Error> & object): string {
  return name && name !== 'Error' ? name : nameOf(Object(constructor) as object, '_OTHER');
}
