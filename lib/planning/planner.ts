import { isForeign } from '../binding/foreign.js';
import { isToken, type TokenKey } from '../binding/keys.js';
import { needOf, type Need, type Reference } from '../binding/recipe.js';
import type { CallwireError, Path } from '../errors/callwire-error.js';
import { missingBinding, missingDefault, missingForeign, unknownName } from '../errors/wiring.js';
import { Survey, type Wiring } from '../graph/survey.js';
import { union } from '../wiring/fake.js';
import { Plan } from './plan.js';
import type { Clock, Registry } from '../wiring/registry.js';
import { Slots } from './slots.js';

/** Makes plans on demand, and forgets them all when the wiring changes. It builds nothing. */
export class Planner implements Wiring<Plan> {
  readonly standalone: boolean;

  readonly #registry: Registry;
  readonly #clock: Clock;
  readonly #original: Planner | undefined;
  readonly #slots: Slots;
  #plans = new Map<unknown, Plan>();
  #revision: number;

  constructor(registry: Registry, original: Planner | undefined, standalone = false) {
    this.standalone = standalone;
    this.#registry = registry;
    this.#clock = registry.clock;
    this.#original = original;
    this.#slots = new Slots(registry.level);
    this.#revision = registry.clock.now;
  }

  known(id: unknown): Plan | undefined {
    if (this.#revision === this.#clock.now) return this.#plans.get(id);
    this.#revision = this.#clock.now;
    if (this.#plans.size > 0) this.#plans = new Map();
    return undefined;
  }

  /** The plan for a key that must be provided. Throws the first problem of its wiring. */
  planOf(key: Reference): Plan {
    const known = this.known(key);
    if (known?.recipe) return known;
    const plan = this.planNeed(needOf('', key));
    if (typeof key === 'string') this.#plans.set(key, plan);
    return plan;
  }

  planNeed(need: Need): Plan {
    return this.planAll([need])[0] as Plan;
  }

  planAll(needs: readonly Need[]): Plan[] {
    const survey = new Survey(this, needs);
    const [problem] = survey.problems;
    if (problem) throw problem;
    survey.spread(inheritChanges);
    for (const plan of survey.vertices) this.#adopt(plan);
    return survey.roots;
  }

  /** Today's plan for the key of an older one, unless that wiring is broken. */
  latest(plan: Plan): Plan | undefined {
    try {
      return this.planOf(plan.id);
    } catch {
      return undefined;
    }
  }

  /** Every key that the container was told about. */
  roots(): Need[] {
    return this.#registry.keys().map((key) => needOf('', key));
  }

  /** Surveys the whole container from scratch, and keeps nothing. */
  surveyAll(): Survey<Plan> {
    return new Survey(new Planner(this.#registry, undefined), this.roots());
  }

  identify(reference: Reference): Reference {
    return this.#registry.identify(reference);
  }

  create(id: Reference): Plan {
    return new Plan(this, id, this.#registry.bindingOf(id), this.#clock.now);
  }

  tokenNamed(name: string): TokenKey | undefined {
    return this.#registry.tokenNamed(name);
  }

  explainMissing(id: Reference, path: Path): CallwireError {
    if (isForeign(id)) return missingForeign(path);
    if (typeof id === 'string') return unknownName(path, this.#registry.names());
    return this.standalone ? missingDefault(path) : missingBinding(path);
  }

  #adopt(plan: Plan): void {
    const { id, binding } = plan;
    if (binding?.recipe.lifetime === 'singleton' && this.#original && this.#isShared(plan)) {
      plan.shared = this.#original.planOf(id);
      plan.slot = plan.shared.slot;
    } else if (binding?.recipe.lifetime) {
      plan.slot = this.#slots.slotFor(plan, binding);
    }
    if (isToken(id)) this.#registry.meet(id);
    this.#plans.set(id, plan);
  }

  #isShared(plan: Plan): boolean {
    return plan.level < this.#registry.level;
  }
}

/** A change below a plan is a change to it, whether an override or a copy made it. */
function inheritChanges(plan: Plan): boolean {
  const { fakes, level } = plan;
  for (const { target } of plan.edges) {
    plan.fakes = union(plan.fakes, target.fakes);
    plan.level = Math.max(plan.level, target.level);
  }
  return plan.fakes !== fakes || plan.level !== level;
}
