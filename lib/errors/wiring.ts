import { CallwireError, last, type Path } from './callwire-error.js';
import { didYouMean } from './nearest.js';
import { plain, quote } from './text.js';

export const DEEPEST_CHAIN = 400;

export function unknownName(path: Path, names: readonly string[]): CallwireError {
  const advice = didYouMean(last(path), names) || ' Register it first, or pass its token.';
  const message = `Nothing is registered under the name ${quote(last(path))}.${advice}`;
  return new CallwireError('UNKNOWN_NAME', message, path);
}

function missing(path: Path, advice: string): CallwireError {
  const message = `Nothing provides ${quote(last(path))}. ${advice}`;
  return new CallwireError('MISSING_BINDING', message, path);
}

export function missingBinding(path: Path): CallwireError {
  return missing(path, 'Register a provider for it, or give the token a default.');
}

export function missingClass(path: Path): CallwireError {
  return missing(path, 'A class must be registered: register(Class, [keys of its arguments]).');
}

export function noDefault(name: string): CallwireError {
  return missing([name], 'It has no default, so pass register() a provider as well.');
}

export function missingDefault(path: Path): CallwireError {
  return missing(
    path,
    'A call without a container has only defaults: give the token one, ' +
      'pass the collaborator among the options, or call through a container.',
  );
}

export function missingForeign(path: Path): CallwireError {
  return missing(
    path,
    "It is not a token's id: use @inject(token.id), " +
      'or bind it in the container that you pass to createContainer({ inversify }).',
  );
}

export function notProvided(path: Path): CallwireError {
  return missing(path, 'Each scope supplies it: call scope.provide(token, value) first.');
}

export function notFromScope(name: string): CallwireError {
  return new CallwireError(
    'INVALID_ARGUMENTS',
    `A scope cannot provide ${quote(name)}. Register it with fromScope() first.`,
    [name],
  );
}

function duplicate(path: Path, problem: string): CallwireError {
  return new CallwireError('DUPLICATE', `${quote(last(path))} ${problem}`, path);
}

export function registeredTwice(name: string): CallwireError {
  return duplicate([name], 'is already registered. To replace it, use override() or with().');
}

export function fakedTwice(name: string): CallwireError {
  return duplicate(
    [name],
    'has a different fake in each of two copies made by with(). Include only one of them, or give each its own token.',
  );
}

export function addedTwice(group: string, member: string): CallwireError {
  return duplicate([group, member], 'is already a member of this group. Choose another name.');
}

export function providedTwice(name: string): CallwireError {
  return duplicate([name], 'is already provided in this scope. Use a new scope for a new value.');
}

export function boundInInversify(name: string): CallwireError {
  return duplicate([name], 'is already bound in the inversify container. Keep one of the two.');
}

export function twoTokens(path: Path): CallwireError {
  return duplicate(
    path,
    'is the name of two different tokens. Either its module was loaded twice, or a string was ' +
      'registered where the token was meant. Use one token, or rename one.',
  );
}

export function otherInversify(): CallwireError {
  return new CallwireError(
    'INVALID_ARGUMENTS',
    'This feature has an inversify container that the app lacks. Pass it to both createContainer() calls.',
  );
}

export function ignoredList(name: string): string {
  return (
    `register() ignores the list of keys for ${quote(name)}, and takes the provider as it is. ` +
    'To call it with those keys, use factory(keys, fn) or construct(Class, { args }).'
  );
}

export function thirdArgument(name: string): CallwireError {
  return new CallwireError(
    'INVALID_ARGUMENTS',
    `register() takes one provider for ${quote(name)}, or a class and a list of keys. ` +
      'Put the rest in factory(needs, fn, options) or construct(Class, { args, lifetime }).',
    [name],
  );
}

export function groupWithProvider(name: string): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `The group ${quote(name)} takes members, not a provider. Use add(group, name, provider).`,
    [name],
  );
}

export function alreadyResolved(name: string, verb: 'Register' | 'Provide'): CallwireError {
  return new CallwireError(
    'ALREADY_RESOLVED',
    `${quote(name)} comes too late: its default, its absence or an outer scope's value was already handed out. ` +
      `${verb} it before the first use, or replace it with override().`,
    [name],
  );
}

export function alreadyDelivered(name: string, verb: 'Add' | 'Wrap'): CallwireError {
  return new CallwireError(
    'ALREADY_RESOLVED',
    `${quote(name)} was already handed out, and whoever holds it would miss this change. ` +
      `${verb} before the first use, or in a copy made by with() or fresh().`,
    [name],
  );
}

export function cycle(path: Path, canBeCutByLazy = true): CallwireError {
  const cure = canBeCutByLazy
    ? 'Name one callable or objectToken of the cycle with lazy(() => key), and use it only after building.'
    : 'Move what they share to a third key, or make one an objectToken, which can be deferred.';
  return new CallwireError(
    'CYCLE',
    `${quote(last(path))} needs itself in order to be built. ${cure}`,
    path,
  );
}

export function captive(consumer: string, path: Path, isHook: boolean): CallwireError {
  const cure = isHook ? 'Create a scope in the hook' : `Give ${quote(consumer)} lifetime: 'scoped'`;
  return new CallwireError(
    'CAPTIVE',
    `The ${isHook ? 'hook' : 'singleton'} ${quote(consumer)} needs ${quote(last(path))}, which is ` +
      `scoped, so it would keep one scope's value for good. ${cure}, or need current(key).`,
    path,
  );
}

export function tooDeep(path: Path): CallwireError {
  return new CallwireError(
    'TOO_DEEP',
    `This chain of needs is more than ${DEEPEST_CHAIN} long. ` +
      'Flatten it, with a group for instance, or cut it with lazy(() => key).',
    path,
  );
}

export const MOST_PROBLEMS = 20;

export function invalidWiring(problems: readonly CallwireError[]): CallwireError {
  const lines = problems.slice(0, MOST_PROBLEMS).map((p) => `- ${p.code}: ${p.message}`);
  if (problems.length > MOST_PROBLEMS) lines.push('- The rest are in .problems.');
  const count = `${problems.length} problem${problems.length > 1 ? 's' : ''}`;
  const message = `The wiring has ${count}:\n${lines.join('\n')}`;
  return new CallwireError('INVALID_WIRING', message, [], { problems });
}

export function autoboundId(name: string): CallwireError {
  return missing([name], `Register ${plain(name)} in createContainer({ inversify }).`);
}
