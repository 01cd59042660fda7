import type { Rule, Tip } from '../callable/messages.js';
import type { AnyFunction } from '../callable/types.js';
import { autoboundId } from '../errors/wiring.js';
import { ID_OF, TOKEN, type TokenKey } from './keys.js';
import { claimForUser } from './ownership.js';
import { callableRecipe, objectRecipe, valueRecipe } from './providers.js';
import type { Recipe } from './recipe.js';
import { readName, readSettings } from './settings.js';
import type {
  Group,
  Named,
  ObjectProvider,
  ObjectToken,
  Provider,
  Provision,
  Token,
  ValueGroup,
  ValueProvider,
  ValueToken,
  WithoutDefault,
} from './types.js';

type DefaultAdvice = 'Write { default: ... }';

/**
 * Declares a collaborator that is called like `F`. It resolves to a plain function, whatever kind
 * of callable provides it. The default is used when nothing is registered.
 *
 * @example
 * const Notifier = token<(text: string) => void>('notifier', { default: console.log });
 */
export function token<
  F extends AnyFunction & Rule<'For an object use objectToken, and for data valueToken'> = (
    ...args: unknown[]
  ) => unknown,
  Name extends string = string,
>(name: NoInfer<Name>): Named<Token<F> & WithoutDefault, Name>;
/**
 * Declares a collaborator with a default for when nothing is registered. `F` is inferred from a
 * default that is a function, or a factory that makes one.
 */
export function token<
  F extends AnyFunction = (...args: unknown[]) => unknown,
  Name extends string = string,
>(
  name: NoInfer<Name>,
  // `fromScope()` matches `Provision<never>`, which keeps `F` from being inferred as `never`.
  options:
    | {
        readonly default?:
          | F
          | Provision<never>
          | Provision<F>
          | NoInfer<Provider<F>>
          | Tip<'It must be callable. For data, use valueToken'>;
      }
    | Tip<DefaultAdvice>
    | undefined,
): Named<Token<F>, Name>;
export function token(name: string, options?: unknown): object {
  return tokenWithDefault('token', name, options, callableRecipe);
}

/**
 * Declares a collaborator that is an object with methods. It resolves to a stand-in for whatever
 * provides it now, so a fake reaches the services that are already built.
 *
 * @example
 * const Users = objectToken<UserRepository>('users', { default: MemoryUsers });
 */
export function objectToken<T extends object, Name extends string = string>(
  name: NoInfer<Name>,
): Named<ObjectToken<T> & WithoutDefault, Name>;
/** Declares an object with methods, with a default for when nothing is registered. */
export function objectToken<T extends object, Name extends string = string>(
  name: NoInfer<Name>,
  options:
    | {
        readonly default?: ObjectProvider<T> | Tip<'To build it, use factory or construct'>;
      }
    | Tip<DefaultAdvice>
    | undefined,
): Named<ObjectToken<T>, Name>;
export function objectToken(name: string, options?: unknown): object {
  return tokenWithDefault('objectToken', name, options, objectRecipe);
}

/**
 * Declares data, or a client whose identity matters. It resolves to the very value, even one that
 * is `undefined`, a promise, a class or an object with `call`.
 *
 * The compiler tells tokens apart by type. If two tokens have the same type, pass the name as a
 * type argument too.
 *
 * @example
 * const Port = valueToken<number>('port', { default: 8080 });
 * const DbUrl = valueToken<string, 'dbUrl'>('dbUrl');
 */
export function valueToken<T, Name extends string = string>(
  name: NoInfer<Name>,
): Named<ValueToken<T> & WithoutDefault, Name>;
/** Declares data or a client, with a default for when nothing is registered. */
export function valueToken<T, Name extends string = string>(
  name: NoInfer<Name>,
  options: { readonly default?: ValueProvider<T> } | Tip<DefaultAdvice> | undefined,
): Named<ValueToken<T>, Name>;
export function valueToken(name: string, options?: unknown): object {
  return tokenWithDefault('valueToken', name, options, valueRecipe);
}

/**
 * Declares a set of named callables, each called like `F`. It resolves to one function that calls
 * them all and returns their results by name. Add members with `container.add`.
 */
export function group<F extends AnyFunction = (...args: unknown[]) => unknown>(
  name: string,
): Group<F>;
export function group(name: string): object {
  return new NamedKey('group', readName('a group', name), undefined);
}

/**
 * Declares a set of named objects, or of callables to choose among. It resolves to a map from name
 * to member, in the order added. Add members with `container.add`, before the first use.
 */
export function valueGroup<T>(name: string): ValueGroup<T>;
export function valueGroup(name: string): object {
  return new NamedKey('valueGroup', readName('a valueGroup', name), undefined);
}

function tokenWithDefault(
  kind: TokenKey['kind'],
  name: string,
  options: unknown,
  recipeFor: (provider: unknown, name: string) => Recipe,
): TokenKey {
  readName(`${kind === 'objectToken' ? 'an' : 'a'} ${kind}`, name);
  const settings = readSettings(`${kind}()`, options, ['default']);
  const recipe = 'default' in settings ? recipeFor(settings.default, name) : undefined;
  if (recipe && 'given' in recipe) claimForUser(recipe.given);
  return new NamedKey(kind, name, recipe);
}

let tokensMade = 0;

export class NamedKey implements TokenKey {
  readonly [TOKEN] = true;
  readonly kind: TokenKey['kind'];
  readonly name: string;
  readonly #default: Recipe | undefined;
  #id: TokenKey['id'] | undefined;
  readonly #serial = ++tokensMade;

  constructor(kind: TokenKey['kind'], name: string, recipe: Recipe | undefined) {
    this.kind = kind;
    this.name = name;
    this.#default = recipe;
  }

  /** A number that tells tokens apart, for a table. It is 0 for anything else. */
  static serialOf(key: object): number {
    return #serial in key ? key.#serial : 0;
  }

  get default(): Recipe | undefined {
    return this.#default;
  }

  get id(): TokenKey['id'] {
    return (this.#id ??= idFor(this));
  }
}

/**
 * Makes a token's inversify id. It is a class because, unlike a string or a symbol, a class can
 * carry a reference back to the token.
 */
function idFor(key: TokenKey): TokenKey['id'] {
  // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- It is only an identity.
  class Id {
    static readonly [ID_OF] = key;
  }
  // With `autobind`, inversify would bind this empty class as a service. It reads the class's
  // `length` just before that, so the getter throws a helpful error instead.
  const refuse = () => {
    throw autoboundId(key.name);
  };
  return Object.defineProperties(Id, { name: { value: key.name }, length: { get: refuse } });
}
