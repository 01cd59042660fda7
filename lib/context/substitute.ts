import { AsyncLocalStorage } from 'node:async_hooks';
import {
  isProvision,
  isToken,
  kindOfKey,
  nameOfKey,
  qualifiedNeedOf,
  type TokenKey,
} from '../definitions/keys.js';
import { claimForUser } from '../definitions/ownership.js';
import { checkObject, functionOfBuilt } from '../definitions/providers.js';
import { warn } from '../callable/host.js';
import type { Given, TokenOf } from '../definitions/types.js';
import { ignore, isPromise } from '../callable/promises.js';
import type { Capture, OrAdvice } from '../callable/messages.js';
import { leadsBackTo } from '../container/self-reference.js';
import { badArgument } from '../errors/definitions.js';
import {
  heldMember,
  notSubstitutable,
  providerAsReplacement,
  substituteOfItself,
  unfitReplacement,
} from './errors.js';
import { closeAll } from '../lifecycle/closing.js';
import { openInstancesOf } from '../lifecycle/instance.js';
import {
  historyOfKey,
  substitutionOf,
  substitutions,
  type Storage,
  type Substitution,
} from '../lifecycle/substitutions.js';

/**
 * Runs `work`, and everything that it awaits, with `replacement` as the object of an `objectToken`.
 * Every stand-in for the key uses the replacement, even a stand-in that a singleton already holds.
 * Middleware, decorators, partials, spies and tracing still apply. The replacement is never closed.
 * For a `token`, the replacement is any callable.
 *
 * If `work` leaves a task running after it settles, the task gets `DISPOSED` when it uses the key.
 *
 * @example
 * await db.transaction((tx) => substitute(Db, tx, () => orders.add(order)));
 */
export function substitute<
  T extends object,
  Result,
  Kind extends 'token' | 'objectToken' = 'token' | 'objectToken',
  P = never,
>(
  // The compiler checks `this` first, and so gives the advice without explaining each mismatch.
  this: OrAdvice<
    P,
    { readonly kind: 'token' | 'objectToken' },
    unknown,
    'Only a token or an objectToken can be substituted'
  >,
  key: TokenOf<T, Kind> | Capture<P>,
  replacement: NoInfer<Given<T, Kind>>,
  work: () => Result,
): Promise<Awaited<Result>>;
export function substitute(key: unknown, written: unknown, work: unknown): Promise<unknown> {
  if (!isToken(key) || (key.kind !== 'token' && key.kind !== 'objectToken')) {
    throw notSubstitutable(key, kindOfKey(key));
  }
  const replacement = readReplacement(key, written);
  if (typeof work !== 'function') {
    throw badArgument('The third argument of substitute()', 'a function', work);
  }

  const storage = (substitutions.storage ??= new AsyncLocalStorage<Substitution | undefined>());
  const substitution: Substitution = {
    key,
    replacement,
    outer: storage.getStore(),
    targets: undefined,
    fake: { active: true, onlyWatches: false, open: undefined },
    isOver: false,
  };
  noteSubstituted(key);
  // Resolving a promise reads `then` from the result, which may be the key's own stand-in. So the
  // result stays in a box until it is outside the substitution that has ended.
  return storage
    .run(substitution, () => runToItsEnd(storage, substitution, written, work as () => unknown))
    .then(({ result }) => result);
}

/**
 * From now on the key's forwarders look for a substitution. Each singleton that has got an object
 * from the key while it was built, or does so later, gets a warning.
 */
function noteSubstituted(key: TokenKey): void {
  const history = historyOfKey(key);
  history.wasSubstituted = true;
  if (history.warn) return;
  history.warn = (singleton, members) => {
    warn(heldMember(singleton, key.name, [...members]), 'CALLWIRE_HELD_MEMBER');
  };
  for (const [singleton, members] of history.taken ?? []) history.warn(singleton, members);
}

function readReplacement(key: TokenKey, written: unknown): unknown {
  const name = nameOfKey(key);
  if (leadsBack(key, written, substitutionsInForce())) throw substituteOfItself(name);
  if (isProvision(written) || isToken(written) || qualifiedNeedOf(written)) {
    throw providerAsReplacement(name);
  }
  if (key.kind === 'token') return functionOfBuilt(written, [name]);
  if (typeof written === 'function' || isPromise(written)) throw unfitReplacement(name, written);
  return checkObject(written, [name]);
}

/** Whether `replacement` forwards to `key`, directly or through the replacements of other keys. */
function leadsBack(key: TokenKey, replacement: unknown, others: Substitution[]): boolean {
  return (
    leadsBackTo(key, replacement) ||
    others.some(
      (other) =>
        leadsBackTo(other.key, replacement) &&
        leadsBack(
          key,
          other.replacement,
          others.filter((each) => each !== other),
        ),
    )
  );
}

/** The innermost substitution of each key that the caller is inside of. */
function substitutionsInForce(): Substitution[] {
  const found: Substitution[] = [];
  for (let each = substitutions.storage?.getStore(); each; each = each.outer) {
    if (each === substitutionOf(each.key)) found.push(each);
  }
  return found;
}

function markOver(substitution: Substitution): void {
  substitution.isOver = true;
  substitution.targets = undefined;
}

async function runToItsEnd(
  storage: Storage<Substitution>,
  substitution: Substitution,
  written: unknown,
  work: () => unknown,
): Promise<{ result: unknown }> {
  const release = claimForUser(written);
  const end = () => {
    // Work that was left running loses the key now. The decorators' disposers keep it, through a
    // clone of the substitution, so that they can still write to the transaction.
    const closing = { ...substitution };
    markOver(substitution);
    const afterwards = () => {
      markOver(closing);
      closing.fake.active = false;
      release?.();
    };
    const open = openInstancesOf(closing.fake);
    const close = () => closeAll(open, { afterwards });
    // Calls inside `substitute` are measurably slower once this nested `run` has happened, so it is
    // skipped when there is nothing to close.
    return open ? storage.run(closing, close) : close();
  };

  let result: unknown;
  try {
    result = await work();
  } catch (thrown) {
    // Report the error from `work`, even if a decorator's disposer fails too.
    await end().catch(ignore);
    throw thrown;
  }
  await end();
  return { result };
}
