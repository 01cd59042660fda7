import { isClassKey, isToken, nameOfKey, type ObjectKey } from '../definitions/keys.js';
import { Builder } from '../building/builder.js';
import { buildAndAwait } from '../building/awaiting.js';
import type { Fn } from '../callable/types.js';
import { badArgument, containerOfAnotherInstallation } from '../errors/definitions.js';
import { fakeCallsItself } from '../errors/objects.js';
import { invalidWiring } from '../errors/wiring.js';
import { graphOf, type Graph } from '../graph/graph.js';
import { Engine } from '../inversify/engine.js';
import { outsideAnySubstitution } from '../lifecycle/in-force.js';
import { Hooks } from '../lifecycle/hooks.js';
import { ASYNC_DISPOSE, INSPECT } from '../callable/symbols.js';
import { shutDown } from '../lifecycle/shutdown.js';
import { readTimeout, type Timeout } from '../lifecycle/timeouts.js';
import { needOf } from '../definitions/recipe.js';
import { addFake, addHook, checkMember, keyIn, wrap } from '../wiring/changes.js';
import { checkRegistration, entriesToRegister, type Registration } from '../wiring/registration.js';
import { checkInclusion, freshRegistry, include } from '../wiring/include.js';
import { bindingOf } from '../wiring/providers.js';
import { Registry } from '../wiring/registry.js';
import type { Container as PublicContainer } from './api.js';
import { Lookup, needFor } from './lookup.js';
import { Overrides } from './override.js';
import type { Publisher } from './publisher.js';
import { Scope } from './scope.js';
import { leadsBackTo } from './self-reference.js';

type Fakes = readonly (readonly [key: ObjectKey, provider: unknown])[];

/** Checks the shape, because the container may come from another installation of the package. */
export function isContainer(value: unknown): value is PublicContainer {
  return typeof (value as Partial<PublicContainer> | null | undefined)?.graph === 'function';
}

/** A container's internals, for the other entry points. `fnName` is for error messages. */
export function internalsOf(
  container: unknown,
  fnName: string,
): ReturnType<typeof Container.internalsOf> {
  if (container instanceof Container) return Container.internalsOf(container);
  throw isContainer(container)
    ? containerOfAnotherInstallation(fnName)
    : badArgument(`The first argument of ${fnName}`, 'a container', container);
}

/** The implementation of the `Container` in api.ts, where each method is described. */
export class Container extends Lookup {
  readonly #builder: Builder;
  readonly #registry: Registry;
  /** Copies read from an inversify container, but never write to it. */
  readonly #publisher: Publisher | undefined;
  #overrides: Overrides | undefined;
  #hooks: Hooks | undefined;

  constructor(builder: Builder, publisher?: Publisher) {
    super(builder, undefined);
    this.#builder = builder;
    this.#registry = builder.registry;
    this.#publisher = publisher;
  }

  static internalsOf(container: Container): {
    registry: Registry;
    copyWith: (fakes: Fakes) => Container;
  } {
    return { registry: container.#openRegistry(), copyWith: (fakes) => container.#copyWith(fakes) };
  }

  register(key: unknown, ...providers: unknown[]): this {
    this.#register([checkRegistration(this.#openRegistry(), key, providers)]);
    return this;
  }

  registerAll(record: unknown): this {
    const registry = this.#openRegistry();
    const entries = entriesToRegister(record);
    this.#register(entries.map(([name, each]) => checkRegistration(registry, name, [each])));
    return this;
  }

  add(key: unknown, name: unknown, provider: unknown): this {
    const { group, member } = checkMember(this.#openRegistry(), key, name, provider);
    this.#register([{ key: group, binding: undefined }]);
    (this.#registry.edit(group).members ??= new Map()).set(member.name, member);
    return this;
  }

  wrap(key: unknown, wrapper: unknown, options?: unknown): this {
    wrap(this.#openRegistry(), key, wrapper, options);
    return this;
  }

  include(feature: unknown): this {
    const inclusion = checkInclusion(
      this.#openRegistry(),
      internalsOf(feature, 'include()').registry,
    );
    this.#publish(inclusion.additions.filter(({ registered }) => registered));
    include(this.#registry, inclusion);
    return this;
  }

  onStart(needs: unknown, hook: unknown): this {
    addHook(this.#openRegistry(), needs, hook);
    return this;
  }

  has(key: unknown): boolean {
    const registry = this.#openRegistry();
    const id = registry.identify(needFor(key).key);
    return !(isToken(id) && registry.hasNameClash(id)) && bindingOf(registry, id) !== undefined;
  }

  names(): string[] {
    return this.#openRegistry().names();
  }

  validate(): this {
    this.#builder.owner.assertOpen();
    const { problems } = this.#builder.planner.surveyAll();
    if (problems.length > 0) throw invalidWiring(problems);
    return this;
  }

  graph(): Graph {
    this.#builder.owner.assertOpen();
    const { vertices } = this.#builder.planner.surveyAll();
    return graphOf(vertices, ({ binding }) => binding?.origin ?? 'missing');
  }

  async start(options?: unknown): Promise<this> {
    const timeout = readTimeout('start()', options);
    const { planner } = this.#builder;
    const plan = () => {
      this.validate();
      return planner.planAll(planner.roots());
    };
    await buildAndAwait(this.#builder, undefined, plan, () => this.#runHooks(timeout), timeout);
    return this;
  }

  createScope(): Scope {
    if (!this.#builder.owner.isOpen) this.#builder.owner.assertOpen();
    return new Scope(this.#builder);
  }

  override(written: unknown, provider: unknown): object {
    const registry = this.#openRegistry();
    const key = keyIn(registry, written);
    if (leadsBackTo(key, provider, this.#builder)) throw fakeCallsItself(nameOfKey(key));
    return (this.#overrides ??= new Overrides(registry)).add(key, provider);
  }

  restoreAll(): Promise<void> {
    return this.#overrides?.restoreAll() ?? Promise.resolve();
  }

  with(key: unknown, provider: unknown): Container {
    return this.#copyWith([[keyIn(this.#openRegistry(), key), provider]]);
  }

  fresh(): Container {
    return new Container(new Builder(freshRegistry(this.#openRegistry()), undefined, Engine));
  }

  dispose(options?: unknown): Promise<void> {
    const timeout = readTimeout('dispose()', options);
    const afterwards = () => {
      // The tick makes every forwarder look up its target again, and find the container closed.
      this.#registry.clock.tick();
      this.#registry.releaseValues();
      this.#publisher?.withdrawAll();
    };
    return outsideAnySubstitution(() =>
      shutDown(this.#builder.owner, timeout, this.#hooks, afterwards),
    );
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }

  [INSPECT](_depth: number, options: object, inspect: Fn): string {
    const classes = this.#registry.keys().filter(isClassKey);
    return `Container ${String(inspect([...this.#registry.names(), ...classes], options))}`;
  }

  #runHooks(timeout: Timeout): Promise<void> | undefined {
    if (this.#registry.hooks.length === 0) return undefined;
    this.#hooks ??= new Hooks(this.#registry.hooks, (hook) => {
      const run = this.#builder.supply(needOf('', hook), undefined) as Fn;
      return () => run(this);
    });
    return this.#hooks.start(timeout);
  }

  #copyWith(fakes: Fakes): Container {
    const registry = new Registry(this.#registry);
    for (const [key, provider] of fakes) addFake(registry, key, provider);
    return new Container(new Builder(registry, this.#builder));
  }

  #openRegistry(): Registry {
    this.#builder.owner.assertOpen();
    return this.#registry;
  }

  #register(registrations: readonly Registration[]): void {
    this.#publish(registrations);
    for (const { key, binding } of registrations) this.#registry.register(key, binding);
  }

  #publish(entries: readonly { readonly key: ObjectKey }[]): void {
    this.#publisher?.publish(
      entries.map(({ key }) => key),
      (key) => this.resolve(key),
    );
  }
}
