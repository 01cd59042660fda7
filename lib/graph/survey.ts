import { isDerivation, isKey, isToken, type TokenKey } from '../definitions/keys.js';
import { declarationOf, type Need, type Reference } from '../definitions/recipe.js';

import type { CallwireError, Path } from '../errors/callwire-error.js';
import { badLazy, lazyValue } from '../errors/definitions.js';
import { cycle, DEEPEST_CHAIN, tooDeep, twoTokens } from '../errors/wiring.js';
import { canBeCutByLazy, captivesOf, isDeferrable, uncallableAlias } from './checks.js';
import { inheritLifetime } from './lifetimes.js';
import { longestChainBelow, pathTo } from './paths.js';
import type { Vertex, Visit } from './vertex.js';

/** What a survey asks of a container. */
export interface Surveyed<V extends Vertex> {
  /** Converts a registered name to its token, or any other reference to its canonical id. */
  identify(reference: Reference): Reference;
  /** The vertex from an earlier survey, if it is still valid. */
  known(id: Reference): V | undefined;
  create(id: Reference): V;
  /**
   * True for calls without a container. Those share one graph across unrelated modules, so two
   * tokens may have the same name.
   */
  readonly standalone: boolean;
  /** The token of this name that the container knows. */
  tokenNamed(name: string): TokenKey | undefined;
  explainMissing(id: Reference, path: Path, problemsSoFar: number): CallwireError;
}

/**
 * Walks the needs below some keys and finds every problem there. It builds nothing, visits each
 * edge once, and keeps its own stack, so a chain of any length is safe.
 */
export class Survey<V extends Vertex> {
  /** The new vertices in dependency order: each comes after its non-lazy needs. */
  readonly vertices: V[] = [];
  readonly problems: CallwireError[] = [];
  readonly roots: V[];

  readonly #surveyed: Surveyed<V>;
  /** The vertices that this survey has created. */
  readonly #visits = new Map<Reference, Visit<V>>();
  readonly #finished: Visit<V>[] = [];
  /** The targets of lazy needs. Each starts a walk of its own, after the roots. */
  #lazyTargets: V[] | undefined;
  /** The names of the tokens that are new to the container in this survey. */
  #namesTaken: Set<string> | undefined;
  #reportedMissing: Set<V> | undefined;

  constructor(surveyed: Surveyed<V>, needs: readonly Need[]) {
    this.#surveyed = surveyed;
    this.roots = needs.map((need) => this.#follow(need, undefined));
    for (const root of this.roots) this.#walkFrom(root);
    if (this.#lazyTargets) for (const target of this.#lazyTargets) this.#walkFrom(target);
    this.spread(inheritLifetime);
    for (const visit of this.#finished) {
      const problems = captivesOf(visit) ?? uncallableAlias(visit);
      if (problems) this.problems.push(...problems);
    }
  }

  /**
   * Propagates a property from needs to their dependents. `inherit` updates one vertex and returns
   * whether it changed. One pass is enough without lazy needs. A lazy need may point to a later
   * vertex, so then the passes repeat until nothing changes.
   */
  spread(inherit: (vertex: V) => boolean): void {
    for (let order = this.vertices; ; order = [...order].reverse()) {
      let changed = false;
      for (const vertex of order) if (inherit(vertex)) changed = true;
      if (!changed || !this.#lazyTargets) return;
    }
  }

  #walkFrom({ id }: V): void {
    const start = this.#visits.get(id);
    if (start?.progress !== 'found') return;
    start.progress = 'open';
    for (let visit: Visit<V> | undefined = start; visit;) {
      const { recipe, edges }: V = visit.vertex;
      const need = recipe?.needs[edges.length];
      if (need) {
        visit = this.#descend(visit, need);
      } else {
        this.#finish(visit);
        visit = visit === start ? undefined : visit.from;
      }
    }
  }

  /** Adds one edge, and returns the visit at which the walk goes on. */
  #descend(visit: Visit<V>, need: Need): Visit<V> {
    const target = this.#follow(need, visit);
    visit.vertex.edges.push({ need, target });
    if (need.lazy) {
      (this.#lazyTargets ??= []).push(target);
      return visit;
    }
    // A vertex from an earlier survey has no visit, and needs no walk.
    const next = this.#visits.get(target.id);
    if (next?.progress === 'open') {
      this.problems.push(cycle([...pathTo(visit), target.name], canBeCutByLazy(visit, target)));
    }
    if (next?.progress !== 'found') return visit;
    next.progress = 'open';
    next.from = visit;
    return next;
  }

  #follow(need: Need, from: Visit<V> | undefined): V {
    const reference = this.#keyOf(need, from);
    if (reference === undefined) return this.#vertexFor(UNREADABLE, from);
    const target = this.#vertexFor(this.#surveyed.identify(reference), from);
    if (!target.recipe && !need.optional && !this.#reportedMissing?.has(target)) {
      (this.#reportedMissing ??= new Set()).add(target);
      const path = [...pathTo(from), target.name];
      this.problems.push(this.#surveyed.explainMissing(target.id, path, this.problems.length));
    } else if (need.lazy && !need.current && target.recipe && !isDeferrable(target)) {
      this.problems.push(lazyValue([...pathTo(from), target.name]));
    }
    return target;
  }

  #keyOf(need: Need, from: Visit<V> | undefined): Reference | undefined {
    let value: unknown;
    try {
      value = need.key;
    } catch (cause) {
      this.problems.push(badLazy({ cause }, [...pathTo(from), UNREADABLE.name]));
      return undefined;
    }
    if (!need.lazy || isKey(value) || (need.current && isDerivation(value))) {
      return value as Reference;
    }
    this.problems.push(badLazy({ value }, [...pathTo(from), UNREADABLE.name]));
    return undefined;
  }

  #vertexFor(id: Reference, from: Visit<V> | undefined): V {
    const existing = this.#surveyed.known(id) ?? this.#visits.get(id)?.vertex;
    if (existing) return existing;
    const visit: Visit<V> = { vertex: this.#surveyed.create(id), progress: 'found', from };
    this.#visits.set(id, visit);
    if (isToken(id) && !this.#surveyed.standalone) {
      const met = this.#surveyed.tokenNamed(id.name);
      if (met ? met !== id : this.#namesTaken?.has(id.name)) {
        this.problems.push(twoTokens(pathTo(visit)));
      }
      if (!met) (this.#namesTaken ??= new Set()).add(id.name);
    }
    return visit.vertex;
  }

  #finish(visit: Visit<V>): void {
    const { vertex } = visit;
    let below = 0;
    for (const { need, target } of vertex.edges) {
      if (!need.lazy && target.height > below) below = target.height;
    }
    vertex.height = below + (isLinkOfChain(vertex) ? 1 : 0);
    // An array grown by `push` has spare capacity. Slicing it saves that memory for every binding.
    vertex.edges = vertex.edges.slice();
    visit.progress = 'done';
    this.vertices.push(vertex);
    this.#finished.push(visit);
    if (vertex.height > DEEPEST_CHAIN && below <= DEEPEST_CHAIN) {
      this.problems.push(tooDeep([...pathTo(visit), ...longestChainBelow(vertex)]));
    }
  }
}

/** Takes the place of the key when the function given to `lazy` throws, or gives no key. */
const UNREADABLE = { name: '(lazy)' };

/** Layers, and an alias of a declared class or function, don't count towards the depth limit. */
function isLinkOfChain({ recipe, inner, alias }: Vertex): boolean {
  return recipe !== undefined && !inner && !declarationOf(alias?.target.id);
}
