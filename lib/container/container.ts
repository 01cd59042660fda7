import { inversifyIdOf, isToken, type ObjectKey } from '../binding/keys.js';
import { declarationOf } from '../binding/recipe.js';
import { readSettings } from '../binding/settings.js';
import { badArgument, containerOfAnotherCopy } from '../errors/definitions.js';
import { boundInInversify, invalidWiring } from '../errors/wiring.js';
import { graphOf, type Graph } from '../graph/graph.js';
import type { Container as PublicContainer, ContainerOptions } from './api.js';
import { Bridge } from '../inversify/bridge.js';
import {
  checkMember,
  checkRegistration,
  keyIn,
  substitute,
  wrap,
  type Registration,
} from '../wiring/changes.js';
import { entriesToRegister } from '../wiring/exports-of.js';
import { Lookup, needFor } from './lookup.js';
import { Overrides } from './override.js';
import { BridgedBindings } from '../wiring/bridged.js';
import { freshRegistry } from '../wiring/fresh.js';
import { bindingOf } from '../wiring/providers.js';
import { Registry } from '../wiring/registry.js';
import { Builder } from '../building/builder.js';
import { refuseSelfReference } from './self-reference.js';
import { Scope } from './scope.js';
import { settle } from '../building/settle.js';
import { ASYNC_DISPOSE } from '../lifecycle/symbols.js';

/**
 * Makes an empty container.
 *
 * @example
 * const app = createContainer().register(Notifier, sms).register('deliver', Deliver);
 */
export function createContainer(options?: ContainerOptions): PublicContainer;
export function createContainer(options?: unknown): unknown {
  const { inversify } = readSettings('createContainer()', options, ['inversify']);
  const bridge = inversify === undefined ? undefined : new Bridge(inversify);
  return new Container(
    new Builder(new Registry(undefined, bridge && new BridgedBindings(bridge))),
    bridge,
  );
}

/** By shape, because a user's module may have imported another copy of the package. */
export function isContainer(value: unknown): value is PublicContainer {
  return typeof (value as Partial<PublicContainer> | null | undefined)?.createScope === 'function';
}

/** What the other entry points need of a container, and its users do not. */
export interface Internals {
  readonly registry: Registry;
  /** One copy with any number of fakes. */
  readonly copyWith: (fakes: readonly (readonly [ObjectKey, unknown])[]) => unknown;
}

/** `owner` is the function that was given `container`, for the errors. */
export function internalsOf(container: unknown, owner: string): Internals {
  if (container instanceof Container) return Container.internalsOf(container);
  throw isContainer(container)
    ? containerOfAnotherCopy(owner)
    : badArgument(`The first argument of ${owner}`, 'a container', container);
}

/** The implementation of the `Container` in api.ts, where each method is described. */
class Container extends Lookup {
  readonly #builder: Builder;
  readonly #registry: Registry;
  /** Where registered tokens are published. Copies read from inversify, but never write to it. */
  readonly #publisher: Bridge | undefined;
  readonly #published: unknown[] = [];
  #overrides: Overrides | undefined;

  constructor(builder: Builder, publisher?: Bridge) {
    super(builder, undefined);
    this.#builder = builder;
    this.#registry = builder.registry;
    this.#publisher = publisher;
  }

  static internalsOf(container: Container): Internals {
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

  add(key: unknown, memberName: unknown, provider: unknown): this {
    const { group, member } = checkMember(this.#openRegistry(), key, memberName, provider);
    this.#register([{ key: group, binding: undefined }]);
    (this.#registry.edit(group).members ??= new Map()).set(member.name, member);
    return this;
  }

  wrap(key: unknown, middleware: unknown): this {
    wrap(this.#openRegistry(), key, middleware);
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
    this.#assertOpen();
    const { problems } = this.#builder.planner.surveyAll();
    if (problems.length > 0) throw invalidWiring(problems);
    return this;
  }

  graph(): Graph {
    this.#assertOpen();
    const { vertices } = this.#builder.planner.surveyAll();
    return graphOf(vertices, ({ binding }) => binding?.origin ?? 'missing');
  }

  start(): Promise<this> {
    const { planner } = this.#builder;
    const plan = () => {
      this.validate();
      return planner.planAll(planner.roots());
    };
    return settle(this.#builder, undefined, plan, () => this);
  }

  createScope(): Scope {
    this.#assertOpen();
    return new Scope(this.#builder);
  }

  override(written: unknown, provider: unknown): object {
    const registry = this.#openRegistry();
    const key = keyIn(registry, written);
    refuseSelfReference(this.#builder, key, provider);
    return (this.#overrides ??= new Overrides(registry)).add(key, provider);
  }

  restoreAll(): Promise<void> {
    return this.#overrides?.restoreAll() ?? Promise.resolve();
  }

  with(key: unknown, provider: unknown): Container {
    return this.#copyWith([[keyIn(this.#openRegistry(), key), provider]]);
  }

  fresh(): Container {
    return new Container(new Builder(freshRegistry(this.#openRegistry())));
  }

  dispose(): Promise<void> {
    return this.#builder.owner.dispose(() => {
      // This sends every function that was handed out to look again, and find the container closed.
      this.#registry.clock.tick();
      for (const id of this.#published) this.#publisher?.withdraw(id);
    });
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }

  #copyWith(fakes: readonly (readonly [ObjectKey, unknown])[]): Container {
    const registry = new Registry(this.#registry);
    for (const [key, provider] of fakes) substitute(registry, key, provider);
    return new Container(new Builder(registry, this.#builder));
  }

  #assertOpen(): void {
    this.#builder.owner.assertOpen();
  }

  #openRegistry(): Registry {
    this.#assertOpen();
    return this.#registry;
  }

  #register(registrations: readonly Registration[]): void {
    const unpublished = this.#publisher ? this.#checkUnpublished(registrations) : undefined;
    for (const { key, binding } of registrations) this.#registry.register(key, binding);
    for (const key of unpublished ?? []) {
      this.#publisher?.publish(inversifyIdOf(key), () => this.resolve(key));
      this.#published.push(inversifyIdOf(key));
    }
  }

  /** A class may be bound on both sides while it is being moved. Each side then keeps its own. */
  #checkUnpublished(registrations: readonly Registration[]): ObjectKey[] {
    const keys = registrations
      .map(({ key }) => key)
      .filter((key) => !declarationOf(key) && !this.#registry.entryOf(key).registered);
    const isBound = (key: ObjectKey) => this.#publisher?.has(inversifyIdOf(key));
    const taken = keys.filter(isToken).find(isBound);
    if (taken) throw boundInInversify(taken.name);
    return keys.filter((key) => !isBound(key));
  }
}
