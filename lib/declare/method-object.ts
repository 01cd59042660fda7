import type { Inputs } from '../definitions/recipe.js';
import { isAsyncFunction } from '../callable/promises.js';
import type { Constructor, Fn } from '../callable/types.js';
import { constructedMethodObject, detachedCall, noCallMethod } from '../errors/definitions.js';
import { nameOf } from '../errors/text.js';
import { hasAsyncCall, type Args, type Blueprint, type Checks, type Members } from './blueprint.js';
import { Waiting, type Verdicts } from './filling.js';
import { declaredOf, withFields, type ClassKind } from './declared-class.js';
import { linkedFunctionOf, throughOwnStaticCall } from './static-call.js';
import type { CheckedFields, Fields, MethodObjectClass } from './types.js';

/**
 * A base class for one operation. `X.call(...params, options?, ...rest)` builds an instance with
 * these fields and returns its `call(...rest)`.
 *
 * @example
 * class Deliver extends MethodObject({ pkg: param<Parcel>(), handler: Handler }) {
 *   call() {
 *     return this.handler(this.pkg);
 *   }
 * }
 */
export function MethodObject<F extends Fields>(fields: F & CheckedFields<F>): MethodObjectClass<F>;
export function MethodObject(fields: unknown): unknown {
  // Nearly always one class extends this base, so remembering it saves a lookup for each call.
  let latest: { Class: unknown; blueprint: Blueprint } | undefined;

  function Base(
    this: Members,
    permit?: unknown,
    blueprint?: Blueprint,
    args: Args = [],
    inputs?: Inputs,
    verdicts?: Verdicts,
    checks?: Checks,
  ): void {
    if (permit !== PERMIT || !blueprint) throw constructedMethodObject(nameOf(this.constructor));
    blueprint.fill(this, args, inputs, verdicts);
    if (checks) blueprint.watch(this, args, checks);
  }

  function call(this: unknown, ...args: Args): unknown {
    if (typeof this !== 'function') throw detachedCall();
    if (latest?.Class !== this) {
      const linked = linkedFunctionOf(this);
      if (linked) return linked(...args);
      latest = { Class: this, blueprint: declaredOf(this, classKind).blueprint };
    }
    return run(this as Constructor, latest.blueprint, args, undefined);
  }

  inheritedCalls.add(call);
  Object.defineProperty(Base, 'call', { value: call, writable: true, configurable: true });
  return withFields(Base, classKind, 'MethodObject()', fields);
}

const classKind: ClassKind = {
  name: 'methodObject',
  isAsync: (Class) =>
    // eslint-disable-next-line @typescript-eslint/unbound-method -- It is only looked at.
    inheritedCalls.has(Class.call) ? hasAsyncCall(Class) : isAsyncFunction(Class.call),
  link(Class, blueprint, inputs) {
    const linked = linkedFunctionOf(Class);
    if (linked) return linked;
    const direct: Fn = (...args) => run(Class, blueprint, args, inputs());
    // eslint-disable-next-line @typescript-eslint/unbound-method -- It is only compared.
    return inheritedCalls.has(Class.call) ? direct : throughOwnStaticCall(Class, direct);
  },
};

/**
 * The base constructor requires this private symbol, so users can't build an instance with `new`.
 */
const PERMIT = Symbol('permit');

const inheritedCalls = new WeakSet();

function run(
  Class: Constructor,
  blueprint: Blueprint,
  given: Args,
  inputs: Inputs | undefined,
  verdicts?: Verdicts,
): unknown {
  const args = blueprint.trim(given);
  if (blueprint.mayAwait) verdicts ??= new Map();
  const checks = blueprint.newChecks();
  let instance: { call?: Fn };
  try {
    instance = new Class(PERMIT, blueprint, args, inputs, verdicts, checks);
  } catch (thrown) {
    if (!(thrown instanceof Waiting)) throw thrown;
    return runAgain(thrown, Class, blueprint, args, inputs, verdicts);
  }
  if (checks) for (const check of checks) check();
  const { call } = instance;
  if (typeof call !== 'function') throw noCallMethod(blueprint.name);
  const restAt = blueprint.fieldSet.params.length + 1;
  return args.length > restAt ? call.call(instance, ...args.slice(restAt)) : call.call(instance);
}

function runAgain({ done }: Waiting, ...call: Parameters<typeof run>): Promise<unknown> {
  return done.then(() => run(...call));
}
