import { isKey, isToken, type TokenKey } from '../definitions/keys.js';
import { declarationOf, type Need, type Reference } from '../definitions/recipe.js';

import type { CallwireError, Path } from '../errors/callwire-error.js';
import { badLazy, lazyValue } from '../errors/definitions.js';
import { cycle, DEEPEST_CHAIN, tooDeep, twoTokens } from '../errors/wiring.js';
import { canBeCutByLazy, captivesOf, isDeferrable, uncallableAlias } from './checks.js';
import { inheritLifetime } from './lifetimes.js';
import { longestChainBelow, pathTo } from './paths.js';
import type { Vertex } from './vertex.js';

/** What a survey asks of a container. */
export interface Surveyed<V extends Vertex> {
  /** What a reference stands for: a registered name gives its token. */
  identify(reference: Reference): Reference;
  /** The vertex from an earlier survey, if it still holds. */
  known(id: Reference): V | undefined;
  create(id: Reference): V;
  /** True for calls without a container. Unrelated modules meet there, so names may repeat. */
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
  /** The vertices that are new, each after those that it needs eagerly. */
  readonly vertices: V[] = [];
  readonly problems: CallwireError[] = [];
  readonly roots: V[];

  readonly #surveyed: Surveyed<V>;
  readonly #found = new Map<Reference, V>();
  /** Where a walk is yet to start: the roots, and then the targets of lazy needs. */
  readonly #starts: V[];
  /** The names of the tokens that the container meets in this survey. */
  #namesTaken: Set<string> | undefined;
  #reportedMissing: Set<V> | undefined;
  #hasLazyNeeds = false;

  constructor(surveyed: Surveyed<V>, needs: readonly Need[]) {
    this.#surveyed = surveyed;
    this.roots = needs.map((need) => this.#follow(need, undefined));
    this.#starts = this.roots.slice();
    for (const start of this.#starts) this.#walkFrom(start);
    this.spread(inheritLifetime);
    for (const vertex of this.vertices) {
      const problems = captivesOf(vertex) ?? uncallableAlias(vertex);
      if (problems) this.problems.push(...problems);
    }
  }

  /**
   * Carries a fact up from needs to their dependents. `inherit` says whether it changed its
   * vertex. One pass is enough unless lazy needs point against the order.
   */
  spread(inherit: (vertex: V) => boolean): void {
    for (let order = this.vertices; ; order = [...order].reverse()) {
      let changed = false;
      for (const vertex of order) if (inherit(vertex)) changed = true;
      if (!changed || !this.#hasLazyNeeds) return;
    }
  }

  #walkFrom(start: V): void {
    if (start.progress !== 'found') return;
    start.progress = 'open';
    for (let vertex: V | undefined = start; vertex;) {
      const need: Need | undefined = vertex.recipe?.needs[vertex.edges.length];
      if (need) {
        vertex = this.#descend(vertex, need);
      } else {
        this.#finish(vertex);
        vertex = vertex === start ? undefined : vertex.via;
      }
    }
  }

  /** Adds one edge, and returns the vertex at which the walk goes on. */
  #descend(vertex: V, need: Need): V {
    const target = this.#follow(need, vertex);
    vertex.edges.push({ need, target });
    if (need.lazy) {
      this.#hasLazyNeeds = true;
      this.#starts.push(target);
    } else if (target.progress === 'open') {
      this.problems.push(cycle([...pathTo(vertex), target.name], canBeCutByLazy(vertex, target)));
    } else if (target.progress === 'found') {
      target.progress = 'open';
      target.via = vertex;
      return target;
    }
    return vertex;
  }

  #follow(need: Need, from: V | undefined): V {
    const reference = this.#keyOf(need, from);
    if (reference === undefined) return this.#vertexFor(UNREADABLE, from);
    const target = this.#vertexFor(this.#surveyed.identify(reference), from);
    if (!target.recipe && !need.optional && !this.#reportedMissing?.has(target)) {
      (this.#reportedMissing ??= new Set()).add(target);
      const path = pathThrough(from, target.name);
      this.problems.push(this.#surveyed.explainMissing(target.id, path, this.problems.length));
    } else if (need.lazy && !need.current && target.recipe && !isDeferrable(target)) {
      this.problems.push(lazyValue(pathThrough(from, target.name)));
    }
    return target;
  }

  #keyOf(need: Need, from: V | undefined): Reference | undefined {
    let value: unknown;
    try {
      value = need.key;
    } catch (cause) {
      this.problems.push(badLazy({ cause }, pathThrough(from, UNREADABLE.name)));
      return undefined;
    }
    if (!need.lazy || isKey(value)) return value as Reference;
    this.problems.push(badLazy({ value }, pathThrough(from, UNREADABLE.name)));
    return undefined;
  }

  #vertexFor(id: Reference, from: V | undefined): V {
    const existing = this.#surveyed.known(id) ?? this.#found.get(id);
    if (existing) return existing;
    const vertex = this.#surveyed.create(id);
    vertex.via = from;
    this.#found.set(id, vertex);
    if (isToken(id) && !this.#surveyed.standalone) {
      const met = this.#surveyed.tokenNamed(id.name);
      if (met ? met !== id : this.#namesTaken?.has(id.name)) {
        this.problems.push(twoTokens(pathTo(vertex)));
      }
      if (!met) (this.#namesTaken ??= new Set()).add(id.name);
    }
    return vertex;
  }

  #finish(vertex: V): void {
    let below = 0;
    for (const { need, target } of vertex.edges) {
      if (!need.lazy && target.height > below) below = target.height;
    }
    vertex.height = below + (isLinkOfChain(vertex) ? 1 : 0);
    vertex.progress = 'done';
    // An array that has grown keeps room for more, and every binding would carry that.
    vertex.edges = vertex.edges.slice();
    this.vertices.push(vertex);
    if (vertex.height > DEEPEST_CHAIN && below <= DEEPEST_CHAIN) {
      this.problems.push(tooDeep([...pathTo(vertex), ...longestChainBelow(vertex)]));
    }
  }
}

/** Stands in for the key of a `lazy` whose thunk failed. */
const UNREADABLE = { name: '(lazy)' };

function pathThrough(from: Vertex | undefined, name: string): string[] {
  return from ? [...pathTo(from), name] : [name];
}

/** Middleware, decorators, and the name under which a declared class is registered, add no length. */
function isLinkOfChain({ recipe, edges }: Vertex): boolean {
  if (recipe?.kind === 'alias') return declarationOf(edges[0]?.target.id) === undefined;
  return recipe !== undefined && recipe.kind !== 'middleware' && recipe.kind !== 'decorator';
}
