import { innerAmong } from '../definitions/layers.js';
import type { Form } from '../definitions/keys.js';
import { FROM_NEEDS, type Need, type Recipe, type Reference } from '../definitions/recipe.js';
import type { Lifetime } from '../definitions/types.js';

/** A need, and the vertex that it resolves to. */
export interface Edge<V> {
  readonly need: Need;
  readonly target: V;
}

/** What one survey knows of a vertex that it has found. It is dropped when the survey ends. */
export interface Visit<V> {
  readonly vertex: V;
  /** `found`: not walked yet. `open`: on the current path. `done`: all of its edges are known. */
  progress: 'found' | 'open' | 'done';
  /** The visit from which the survey came here, for the paths in errors. */
  from: Visit<V> | undefined;
}

/** One key in the graph of needs, with the facts that follow from everything below it. */
export class Vertex {
  readonly id: Reference;
  readonly name: string;
  /** `undefined` when nothing provides the key. */
  readonly recipe: Recipe | undefined;
  readonly form: Form;
  /** Whether it resolves to a function. */
  readonly callable: boolean;
  edges: Edge<this>[] = [];

  lifetime: Lifetime;
  /** Whether building it requires a scope. This is also true of a transient with a scoped need. */
  needsScope: boolean;
  /** The length of the longest chain from here down. */
  height = 0;

  constructor(id: Reference, name: string, recipe: Recipe | undefined, form: Form) {
    this.id = id;
    this.name = name;
    this.recipe = recipe;
    this.form = form;
    this.callable = form === 'callable';
    const lifetime = recipe?.kind === 'fromScope' ? 'scoped' : recipe?.lifetime;
    this.lifetime = lifetime === undefined || lifetime === FROM_NEEDS ? 'singleton' : lifetime;
    this.needsScope = this.lifetime === 'scoped';
  }

  /** What it goes around, if it is a layer. */
  get inner(): this | undefined {
    return innerAmong(this.recipe, this.edges)?.target;
  }

  /** The edge to the key that it stands for, if it is an alias. */
  get alias(): Edge<this> | undefined {
    return this.recipe?.kind === 'alias' ? this.edges[0] : undefined;
  }
}

/** Whether a vertex is scoped in its own right, not through what it needs. */
export function isScopedItself({ recipe }: Vertex): boolean {
  return recipe?.kind === 'fromScope' || recipe?.lifetime === 'scoped';
}
