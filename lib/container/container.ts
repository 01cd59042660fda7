import { isToken, type TokenKey } from '../binding/keys.js';
import { readSettings } from '../binding/settings.js';
import { boundInInversify, invalidWiring } from '../errors/wiring.js';
import { graphOf, type Graph } from '../graph/graph.js';
import type { Container as PublicContainer, ContainerOptions } from './api.js';
import { Bridge } from '../inversify/bridge.js';
import {
  checkMember,
  checkRegistration,
  register,
  substitute,
  wrap,
  type Registration,
} from '../wiring/changes.js';
import { entriesToRegister } from '../wiring/exports-of.js';
import { Lookup, needFor } from './lookup.js';
import { Overrides } from './override.js';
import { Registry } from '../wiring/registry.js';
import { Resolver } from '../building/builder.js';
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
  return new Container(new Resolver(new Registry(undefined, bridge)), bridge);
}

/** By shape, because a user's module may have imported another copy of the package. */
export function isContainer(value: unknown): value is PublicContainer {
  return typeof (value as Partial<PublicContainer> | null | undefined)?.createScope === 'function';
}

/** The implementation of the `Container` in api.ts, where each method is described. */
export class Container extends Lookup {
  readonly #resolver: Resolver;
  readonly #registry: Registry;
  /** Where registered tokens are published. Copies read from inversify, but never write to it. */
  readonly #publisher: Bridge | undefined;
  readonly #published: TokenKey[] = [];
  #overrides: Overrides | undefined;

  constructor(resolver: Resolver, publisher?: Bridge) {
    super(resolver, undefined);
    this.#resolver = resolver;
    this.#registry = resolver.registry;
    this.#publisher = publisher;
  }

  /** One copy with any number of fakes, chosen from its wiring. `isolate` builds on this. */
  static copyWith(
    original: Container,
    choose: (registry: Registry) => (readonly [key: unknown, provider: unknown])[],
  ): Container {
    const registry = new Registry(original.#openRegistry());
    for (const [key, provider] of choose(registry)) substitute(registry, key, provider);
    return new Container(new Resolver(registry, original.#resolver));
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
    const { group, name, member } = checkMember(this.#openRegistry(), key, memberName, provider);
    this.#register([{ key: group, binding: undefined }]);
    (this.#registry.edit(group).members ??= new Map()).set(name, member);
    return this;
  }

  wrap(key: unknown, middleware: unknown): this {
    this.#resolver.rewired(wrap(this.#openRegistry(), key, middleware));
    return this;
  }

  has(key: unknown): boolean {
    const registry = this.#openRegistry();
    const id = registry.identify(needFor(key).key);
    return !(isToken(id) && registry.hasRival(id)) && registry.bindingOf(id) !== undefined;
  }

  names(): string[] {
    return this.#openRegistry().names();
  }

  validate(): this {
    this.#assertOpen();
    const { problems } = this.#resolver.planner.surveyAll();
    if (problems.length > 0) throw invalidWiring(problems);
    return this;
  }

  graph(): Graph {
    this.#assertOpen();
    const { vertices } = this.#resolver.planner.surveyAll();
    return graphOf(vertices, ({ binding }) => binding?.origin ?? 'missing');
  }

  start(): Promise<this> {
    const { planner } = this.#resolver;
    const plan = () => {
      this.validate();
      return planner.planAll(planner.roots());
    };
    return settle(this.#resolver, undefined, plan, () => this);
  }

  createScope(): Scope {
    this.#assertOpen();
    return new Scope(this.#resolver);
  }

  override(key: unknown, provider: unknown): object {
    const registry = this.#openRegistry();
    return (this.#overrides ??= new Overrides(registry)).add(key, provider);
  }

  restoreAll(): Promise<void> {
    return this.#overrides?.restoreAll() ?? Promise.resolve();
  }

  with(key: unknown, provider: unknown): Container {
    return Container.copyWith(this, () => [[key, provider]]);
  }

  fresh(): Container {
    return new Container(new Resolver(this.#openRegistry().flattened()));
  }

  dispose(): Promise<void> {
    return this.#resolver.owner.dispose(() => {
      // This sends every function that was handed out to look again, and find the container closed.
      this.#registry.clock.now++;
      for (const token of this.#published) this.#publisher?.withdraw(token);
    });
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }

  #assertOpen(): void {
    const { owner } = this.#resolver;
    if (!owner.isOpen) owner.assertOpen();
  }

  #openRegistry(): Registry {
    this.#assertOpen();
    return this.#registry;
  }

  #register(registrations: readonly Registration[]): void {
    const unpublished = this.#publisher ? this.#checkUnpublished(registrations) : undefined;
    for (const registration of registrations) {
      register(this.#registry, registration);
      this.#resolver.rewired(registration.key);
    }
    for (const token of unpublished ?? []) {
      this.#publisher?.publish(token, () => this.resolve(token));
      this.#published.push(token);
    }
  }

  #checkUnpublished(registrations: readonly Registration[]): TokenKey[] {
    const keys = registrations.map(({ key }) => key);
    const tokens = keys.filter(isToken).filter((token) => !this.#registry.isListed(token));
    const taken = tokens.find((token) => this.#publisher?.isBound(token));
    if (taken) throw boundInInversify(taken.name);
    return tokens;
  }
}
