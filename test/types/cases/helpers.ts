// A team's own helpers, which are generic in what a key resolves to.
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
