import { isForeign } from '../definitions/foreign.js';
import { isClassKey, isObjectKey, isToken, type TokenKey } from '../definitions/keys.js';
import { declarationOf, needOf, type Need, type Reference } from '../definitions/recipe.js';
import { NamedKey } from '../definitions/tokens.js';
import type { CallwireError, Path } from '../errors/callwire-error.js';
import {
  missingBinding,
  missingClass,
  missingDefault,
  missingForeign,
  MOST_PROBLEMS,
  unknownName,
} from '../errors/wiring.js';
import { nothingBeneath } from '../errors/objects.js';
import type { Substitution } from '../lifecycle/substitutions.js';
import { Ancestry } from '../wiring/ancestry.js';
import { Beneath } from '../wiring/beneath.js';
import { Survey, type Surveyed } from '../graph/survey.js';
import { Binding } from '../wiring/binding.js';
import type { Clock } from '../wiring/clock.js';
import { union, withoutWatchers } from '../wiring/fake.js';
import { bindingOf, substitutedBindingOf } from '../wiring/providers.js';
import type { Registry } from '../wiring/registry.js';
import { fakeInside, identitiesOfInputs } from './identity.js';
import { Plan } from './plan.js';
import { Slots } from './slots.js';

const RECENT_PLANS = 256;

/** Makes plans on demand, and forgets them all when the wiring changes. It builds nothing. */
export class Planner implements Surveyed<Plan> {
  readonly standalone: boolean;

  readonly #registry: Registry;
  readonly #clock: Clock;
  readonly #ancestry: Ancestry<Planner>;
  readonly #slots = new Slots();
  #plans = new Map<unknown, Plan>();
  /**
   * Plans for keys that come and go while the wiring stays the same, such as a substitution or a
   * function declared inside a handler. They are held weakly so that they don't pile up.
   */
  #weakPlans: WeakMap<object, Plan> | undefined = undefined;
  /** The plans of recently used tokens, by serial number. It is faster than a `Map`. */
  #recent: (Plan | undefined)[] | undefined = undefined;
  #revision: number;

  constructor(registry: Registry, original: Planner | undefined, standalone = false) {
    this.standalone = standalone;
    this.#registry = registry;
    this.#clock = registry.clock;
    this.#ancestry = new Ancestry<Planner>(this, original && original.#ancestry);
    this.#revision = registry.clock.now;
  }

  known(id: unknown): Plan | undefined {
    if (this.#revision !== this.#clock.now) this.#forgetPlans();
    return this.#plans.get(id) ?? this.#weakPlans?.get(id as object);
  }

  /** Like `known`, for a key that the user asks for, and will ask for again. */
  recall(key: unknown): Plan | undefined {
    if (typeof key !== 'object' || key === null) return this.known(key);
    const serial = NamedKey.serialOf(key);
    const recent = this.#recent?.[serial & (RECENT_PLANS - 1)];
    const isCurrent =
      recent !== undefined && recent.id === key && this.#revision === this.#clock.now;
    return isCurrent ? recent : this.#remember(key, serial);
  }

  /** The plan for a key that must be provided. Throws the first problem of its wiring. */
  planOf(key: Reference): Plan {
    const plan = this.planNeed(needOf('', key));
    if (typeof key === 'string') this.#plans.set(key, plan);
    return plan;
  }

  /**
   * The plan for a substituted key. The key's ordinary plan is made first, because that gives the
   * key's middleware its slots.
   */
  planSubstituted({ key, fake, replacement }: Substitution): Plan {
    this.planOf(key);
    return this.planOf(substitutedBindingOf(this.#registry, key, fake, replacement));
  }

  planNeed(need: Need): Plan {
    const known = need.lazy ? undefined : this.known(need.key);
    return known && (known.recipe || need.optional) ? known : (this.planAll([need])[0] as Plan);
  }

  planAll(needs: readonly Need[]): Plan[] {
    const survey = new Survey(this, needs);
    const [problem] = survey.problems;
    if (problem) throw problem;
    survey.spread(inheritChanges);
    for (const plan of survey.vertices) this.#adopt(plan);
    return survey.roots;
  }

  /** Every key that the container was told about, and its start hooks. */
  roots(): Need[] {
    return [...this.#registry.keys(), ...this.#registry.hooks].map((root) => needOf('', root));
  }

  /** Surveys the whole container from scratch, and keeps nothing. */
  surveyAll(): Survey<Plan> {
    return new Survey(new Planner(this.#registry, undefined), this.roots());
  }

  identify(reference: Reference): Reference {
    return this.#registry.identify(reference);
  }

  create(id: Reference): Plan {
    return new Plan(id, bindingOf(this.#registry, id), this.#clock.now, this.standalone);
  }

  tokenNamed(name: string): TokenKey | undefined {
    return this.#registry.tokenNamed(name);
  }

  explainMissing(id: Reference, path: Path, problemsSoFar: number): CallwireError {
    if (isForeign(id)) return missingForeign(path);
    if (id instanceof Beneath) return nothingBeneath(path);
    if (isClassKey(id) && !this.standalone) return missingClass(path);
    if (typeof id !== 'string') {
      return this.standalone ? missingDefault(path) : missingBinding(path);
    }
    // Suggesting a name means comparing it with every registered name, so do that only for the
    // problems that will be shown.
    return unknownName(path, problemsSoFar < MOST_PROBLEMS ? this.#registry.names() : []);
  }

  #forgetPlans(): void {
    this.#revision = this.#clock.now;
    this.#plans = new Map();
    this.#weakPlans = this.#recent = undefined;
  }

  #remember(key: unknown, serial: number): Plan | undefined {
    const plan = this.known(key);
    if (plan) (this.#recent ??= new Array<Plan>(RECENT_PLANS))[serial & (RECENT_PLANS - 1)] = plan;
    return plan;
  }

  #adopt(plan: Plan): void {
    const { id, binding, recipe } = plan;
    if (recipe?.kind === 'middleware') {
      for (const { target } of plan.edges) if (!target.slot) this.#placeMiddleware(target, plan);
    } else if (recipe?.lifetime && !recipe.wraps) {
      // A `Beneath` means nothing to the original, which doesn't have the copy's fake. So ask the
      // original for the binding instead.
      const sharedAs = id instanceof Beneath ? (binding as Binding) : id;
      if (this.#isShared(plan)) share(plan, this.#ancestry.at(plan.level).planOf(sharedAs));
      else plan.slot = this.#slots.slotFor(binding as Binding, identitiesOfInputs(plan));
    }
    if (!isRegistered(plan)) {
      this.#clock.noteUnregistered(id, isObjectKey(id));
      if (isToken(id)) this.#registry.rememberToken(id);
    }
    const isPartOfFake = plan.fakes.length > 0 && (id instanceof Binding || id instanceof Beneath);
    if (isPartOfFake || declarationOf(id) || recipe?.kind === 'derived') {
      (this.#weakPlans ??= new WeakMap()).set(id as object, plan);
    } else this.#plans.set(id, plan);
  }

  /** Middleware with state gets an instance of its own for each fake of the key that it wraps. */
  #placeMiddleware(middleware: Plan, wrapped: Plan): void {
    const { binding, recipe, level: levelOfNeeds } = middleware;
    if (!binding || !recipe?.wraps) return;
    middleware.level = wrapped.level;
    middleware.fakes = union(middleware.fakes, withoutWatchers(wrapped.fakes));

    if (this.#isShared(middleware)) {
      const original = this.#ancestry.at(middleware.level);
      original.planOf(recipe.wraps);
      share(middleware, original.planOf(binding));
      return;
    }
    // An override must take effect synchronously, so it doesn't rebuild async middleware.
    const followsOverrides = recipe.async !== true;
    const inputs = identitiesOfInputs(middleware);
    middleware.slot = this.#slots.slotFor(binding, [
      ...inputs,
      followsOverrides ? fakeInside(wrapped) : 'absent',
    ]);
    middleware.slotWithoutFakes = this.#ancestry
      .at(levelOfNeeds)
      .#slots.slotFor(binding, [...inputs, 'absent']);
  }

  /** Whether the plan is a singleton that nothing in this copy has changed. */
  #isShared({ lifetime, level }: Plan): boolean {
    return lifetime === 'singleton' && level < this.#registry.level;
  }
}

function share(plan: Plan, original: Plan): void {
  plan.shared = original;
  plan.slot = original.slot;
}

/** Whether no later `register` can change what provides the plan. */
function isRegistered({ id, binding }: Plan): boolean {
  if (id instanceof Binding || binding?.recipe.kind === 'derived') return true;
  return binding?.origin === 'registered' && binding.recipe.kind !== 'inversify';
}

/**
 * If an override or a copy has changed a dependency, the plan counts as changed too. Returns
 * whether the plan was updated.
 */
function inheritChanges(plan: Plan): boolean {
  const { fakes, level } = plan;
  for (const { target } of plan.edges) {
    // A consumer holds only the forwarder, so it doesn't depend on a spy behind that forwarder.
    plan.fakes = union(plan.fakes, target.forwarded ? withoutWatchers(target.fakes) : target.fakes);
    plan.level = Math.max(plan.level, target.level);
  }
  return plan.fakes !== fakes || plan.level !== level;
}
