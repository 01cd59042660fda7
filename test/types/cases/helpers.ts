// A team's own helpers, which are generic in what a key resolves to.
/* eslint-disable @typescript-eslint/no-explicit-any -- Users write it. */
import {
  construct,
  createContainer,
  factory,
  group,
  lazy,
  method,
  objectToken,
  option,
  param,
  toFunction,
  token,
  valueGroup,
  valueToken,
  type Callable,
  type Container,
  type Group,
  type ObjectToken,
  type Provider,
  type Provision,
  type Resolved,
  type Scope,
  type Token,
  type ValueGroup,
  type ValueToken,
} from 'callwire';
import { substitute } from 'callwire/context';
import { partial, recorder, spy, stub } from 'callwire/testing';
import { z } from 'zod';
import { exactly } from './support.js';

type Fn = (...args: never[]) => unknown;
type Loose = (...args: any[]) => any;
declare const app: Container;
declare const scope: Scope;

export function ofToken<F extends Fn>(key: Token<F>, fake: F, callable: Callable<F>, provider: Provider<F>, args: Parameters<F>) {
  app.override(key, fake);
  app.override(key, callable);
  app.register(key, fake);
  app.register(key, provider);
  app.with(key, fake);
  app.with(key, factory([], () => fake));
  app.wrap(key, (next, ...rest) => next(...rest) as ReturnType<F>);
  scope.provide(key, fake).provide(key, callable);
  void substitute(key, fake, () => 1);
  void substitute(key, callable, () => 1);
  toFunction(callable);
  recorder(callable);
  recorder(fake);
  app.override(key, recorder<F>(isTest ? fake : undefined));
  const calls: Parameters<F>[] = spy(app, key).calls;
  const result: ReturnType<F> = app.call(key, ...args);
  // @ts-expect-error: is not assignable
  app.override(key, () => 1);
  return [calls, result];
}

export function ofLooseToken<F extends Loose>(key: Token<F>, fake: F, around: (next: F, ...args: Parameters<F>) => ReturnType<F>) {
  createContainer().register(key, fake).wrap(key, around).override(key, fake);
}

export function ofObjectToken<T extends object>(key: ObjectToken<T>, fake: T, some: Partial<T>, made: Provision<T>, Class: new () => T) {
  app.override(key, fake);
  app.register(key, fake);
  app.register(key, made);
  app.register(key, Class);
  app.register(key, construct(Class));
  app.with(key, fake);
  app.wrap(key, (inner) => inner);
  app.override(key, partial(some));
  app.override(key, stub(some));
  app.override(key, partial<T>(some));
  scope.provide(key, fake);
  void substitute(key, fake, () => 1);
  // @ts-expect-error: is not assignable
  app.override(key, some);
}

export function ofOthers<T, O extends { id: number }, F extends Fn>(
  [key, value]: [ValueToken<T>, T],
  [Class, object]: [abstract new () => O, O],
  [functions, fn]: [Group<F>, F],
  [values, made]: [ValueGroup<T>, Provision<T>],
) {
  app.register(key, value).with(key, value).wrap(key, (inner) => inner).override(key, value);
  scope.provide(key, value).provide(Class, object);
  app.add(functions, 'one', fn).add(values, 'one', made);
}

export function ofFields<T, S extends z.ZodType>(schema: S, typed: z.ZodType<T>, maybe?: (text: string) => T) {
  return [param(schema), param<T>(typed), option(schema), option<T>(), option(maybe)];
}

// An argument whose type is an undecided condition.
export function ofResolved<K extends ObjectToken<{ call(name: string): string }>>(key: K, object: Resolved<K>) {
  exactly<Resolved<K>['call']>()(method(object, 'call'));
  method(app.resolve(key), 'call')('Ada');
  app.register(Greeter, object).register('greet', object);
  // @ts-expect-error: is not assignable
  method(object, 'cal');
}

export async function ofAwaited<T extends { call(name: string): string }>(pending: Promise<T>) {
  app.register(Greeter, await pending).override(Greeter, await pending);
}

// A member of a valueGroup may be an object literal.
app.add(valueGroup<{ run(count: number): number }>('jobs'), 'one', { run: (count) => count + 1 });
app.add(valueGroup<{ kind: 'cash' } | { card: string }>('payments'), 'one', { kind: 'cash' });

// A group that is `any` takes a lambda with untyped parameters.
declare const untyped: any;
app.add(untyped, 'one', 1).add(untyped, 'two', (first, second) => [first, second]);
// @ts-expect-error: implicitly has an 'any' type
app.add(untyped, 'three', { call: (first) => first });

// Type arguments may be written out.
type Greet = (name: string) => string;
const greeter = { call: (name: string) => name };
const Greeter = token<Greet>('greeter');
const Clock = objectToken<Date>('clock');
scope.provide<Greet>(Greeter, greeter).provide<Date>(Clock, new Date()).provide<Date>(Date, new Date());
scope.provide<number>(valueToken<number>('port'), 80);
void substitute<Greet, number>(Greeter, greeter, () => 1);
void substitute<Date, number>(Clock, new Date(), () => 1);
app.add<Greet>(group<Greet>('all'), 'one', (name) => name.trim()).add<Greet>(group<Greet>('all'), 'two', greeter);
app.add<Date>(valueGroup<Date>('all'), 'one', new Date());
app.register<typeof Greeter>(Greeter, (name) => name.trim()).override<typeof Clock>(Clock, new Date());
exactly<Greet>()(toFunction<Greet>(greeter));
exactly<[name: string][]>()(recorder<Greet>(greeter).calls);
exactly<[name: string][]>()(recorder<[name: string], string>((name) => name).calls);
exactly<Greet>()(method<typeof greeter, 'call'>(greeter, 'call'));
exactly<Greet>()(method<'call', typeof greeter>(greeter, 'call'));
exactly<number>()(method<typeof Clock, 'getTime'>(Clock, 'getTime')());
exactly<Greet>()(app.resolve(lazy<typeof Greeter>(() => Greeter)));
construct<Map<string, number>, []>(Map);
export type Results = [ReturnType<typeof construct<Date, []>>, ReturnType<typeof recorder<[name: string], void>>];
app.call(JSON.parse(''), 1);
export const forwarded: Parameters<Container['call']> = [Greeter, 'Ada'];
export const resolved = <K extends Token<Greet>>(fake: Resolved<K>) => app.override(Greeter, fake);
export const converted = <C extends Callable<Greet>>(callable: C) => app.register('greet', toFunction(callable));
param<Greet>(z.custom<Greet>());

// A class as a default leaves a token untyped, so any fake fits it.
class Counter {
  call(text: string) {
    return text.length;
  }
}
app.override(token('counter', { default: Counter }), recorder());

// One of several classes.
class Memory {
  readonly rows = [];
  find() {}
}
class Sql {
  constructor(readonly clock: Date) {}
  find() {}
}
class Remote {
  constructor(readonly url: string) {}
  find() {}
}
declare const isTest: boolean;
const Store = objectToken<{ find(): void }>('store');
exactly<Memory | Sql>()(construct(isTest ? Memory : Sql, { args: [Clock] })['~makes']);
app.register(Store, construct(isTest ? Memory : Sql, { args: [Clock], dispose: (it) => it.find() }));
app.register(objectToken<object>('either'), construct(isTest ? Memory : Counter));
// @ts-expect-error: is not assignable
construct(isTest ? Memory : Sql, { args: [Greeter] });
// @ts-expect-error: is not assignable
construct(isTest ? Remote : Sql, { args: [Clock] });

// `construct` itself, passed to a generic function.
declare function apply<T, R>(value: T, fn: (value: T) => R): R;
declare function logged<Args extends unknown[], R>(fn: (...args: Args) => R): (...args: Args) => R;
exactly<Memory>()(apply(Memory, construct)['~makes']);
exactly<Sql>()(logged(construct)(Sql, { args: [Clock] })['~makes']);
exactly<Promise<Provision<Memory, never>>>()(Promise.resolve(Memory).then(construct));
export const ofSubclass = <C extends typeof Sql>(Class: C) => exactly<Sql>()(construct(Class, { args: [Clock] })['~makes']);
