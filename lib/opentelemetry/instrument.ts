import { trace, type Tracer } from '@opentelemetry/api';
import { isToken, nameOfKey } from '../definitions/keys.js';
import { declarationOf, type Declaration, type Reference } from '../definitions/recipe.js';
import { assertFunction, readSettings } from '../definitions/settings.js';
import { endsInAsyncFunction, follower } from './outcomes.js';
import { isThenable } from '../callable/promises.js';
import { standInFor } from '../stand-ins/stand-in.js';
import type { Fn } from '../callable/types.js';
import type { Container, Override } from '../container/api.js';
import { internalsOf } from '../container/container.js';
import { badDefinition } from '../errors/definitions.js';
import { ASYNC_DISPOSE, DISPOSE } from '../callable/symbols.js';
import { aliasChainOf } from '../wiring/providers.js';
import type { Interceptor } from '../wiring/registry.js';
import { Spans } from './spans.js';

/** The options of `instrument`. */
interface InstrumentOptions {
  /** The default is the global provider's tracer for `'callwire'`. */
  readonly tracer?: Tracer | undefined;
  /** Whether the calls of a name, such as `'deliver'` or `'users.find'`, get spans. */
  readonly filter?: ((name: string) => boolean) | undefined;
}

/**
 * Creates a span for each call of a token, a group or a method object, and of each method of an
 * `objectToken`. This covers functions that were resolved earlier, names that are registered later,
 * scopes and copies. Arguments and results are never recorded. To stop tracing, call `restore()` on
 * the result.
 *
 * @example
 * instrument(app, { filter: (name) => name !== 'log' });
 */
export function instrument(container: Container, options?: InstrumentOptions): Override;
export function instrument(container: unknown, options?: unknown): object {
  const { registry } = internalsOf(container, 'instrument()');
  const { tracer, filter } = readOptions(options);
  const spans = new Spans(tracer);

  const interceptor: Interceptor = ({ id, form, recipe }, target, wiring) => {
    const keys = aliasChainOf(wiring, id);
    const traced = (method: string | undefined, call: Fn): Fn => {
      const name = method === undefined ? nameOfKey(id) : `${nameOfKey(id)}.${method}`;
      return isNamed(id) && filter(name) ? spans.around(name, { keys, method }, call) : call;
    };
    if (form === 'callable') {
      // A group makes a new promise for each call, as an async function does.
      const isDeclaredAsync =
        recipe?.kind === 'group' || (recipe as Partial<Declaration>).isAsync === true;
      return traced(
        undefined,
        followingIfAsync(target as Fn, () => isDeclaredAsync || endsInAsyncFunction(target)),
      );
    }
    if (!isNamed(id)) return target;
    return standInFor({ current: () => target }, (name, call) =>
      traced(
        name,
        followingIfAsync(call, () => endsInAsyncFunction(Reflect.get(target as object, name))),
      ),
    );
  };
  const remove = registry.addInterceptor(interceptor);
  const restore = () => {
    remove();
    return Promise.resolve();
  };
  return { restore, [DISPOSE]: restore, [ASYNC_DISPOSE]: restore };
}

function followingIfAsync(call: Fn, isAsync: () => boolean): Fn {
  return (...args) => {
    const result = call(...args);
    return isThenable(result) && isAsync() ? follower(result) : result;
  };
}

function isNamed(key: Reference): key is object {
  return isToken(key) || declarationOf(key)?.kind === 'methodObject';
}

function readOptions(options: unknown): { tracer: Tracer; filter: (name: string) => unknown } {
  const { tracer = trace.getTracer('callwire'), filter = () => true } = readSettings(
    'instrument()',
    options,
    ['tracer', 'filter'],
  );
  if (typeof (tracer as Partial<Tracer> | null)?.startSpan !== 'function') {
    throw badDefinition('The tracer option', 'a Tracer, as from provider.getTracer(name)', tracer);
  }
  assertFunction('The filter option', filter);
  return { tracer: tracer as Tracer, filter };
}
