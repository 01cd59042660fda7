import { kindOfKey } from '../definitions/keys.js';
import type { Declaration, Recipe } from '../definitions/recipe.js';
import type { Lifetime } from '../definitions/types.js';
import type { Vertex } from './vertex.js';

/** A container's wiring as plain data, fit for `JSON.stringify`. */
export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

/**
 * A key, or an unnamed part of a key, such as a group member, middleware, or the callable that the
 * middleware wraps.
 */
export interface GraphNode {
  /** Unique in this graph. Names are not: two classes may share one. */
  readonly id: string;
  readonly name: string;
  /** The kind of key. It is `null` for an unnamed part, and for a key of another container. */
  readonly key:
    'token' | 'objectToken' | 'valueToken' | 'group' | 'valueGroup' | 'class' | 'declared' | null;
  /** The kind of provider, or `null` if nothing provides the key. */
  readonly provider: Recipe['kind'] | null;
  readonly status: 'default' | 'registered' | 'overridden' | 'missing';
  /** It is `null` when nothing provides the key. */
  readonly lifetime: Lifetime | null;
  /** The params of a method object or a `Service`, in order. */
  readonly params: readonly string[];
  /** The options of a method object or a `Service`. */
  readonly options: readonly { readonly name: string; readonly required: boolean }[];
}

/** Says that the node `from` needs the node `to`. */
export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  /** The field, argument or member that receives the dependency. It is empty for an alias. */
  readonly label: string;
  readonly optional: boolean;
  readonly lazy: boolean;
  /** Present only on a need made by `current(key)`. Such a need is also `lazy`. */
  readonly current?: true;
}

export function graphOf<V extends Vertex>(
  vertices: readonly V[],
  statusOf: (vertex: V) => GraphNode['status'],
): Graph {
  const ids = new Map(vertices.map((vertex, index) => [vertex, `n${index}`]));
  const idOf = (vertex: V): string => ids.get(vertex) ?? '';
  return {
    nodes: vertices.map((vertex) => nodeOf(vertex, idOf(vertex), statusOf(vertex))),
    edges: vertices.flatMap((vertex) =>
      vertex.edges.map(({ need: { label, optional, lazy, current }, target }) => {
        return {
          from: idOf(vertex),
          to: idOf(target),
          label,
          optional,
          lazy,
          ...(current && { current }),
        };
      }),
    ),
  };
}

function nodeOf(vertex: Vertex, id: string, status: GraphNode['status']): GraphNode {
  const { name, recipe } = vertex;
  const { params = [], options = [] } = recipe && 'params' in recipe ? (recipe as Declaration) : {};
  return {
    id,
    name,
    key: kindOfKey(vertex.id),
    provider: recipe?.kind ?? null,
    status,
    lifetime: recipe ? vertex.lifetime : null,
    params: [...params],
    options: options.map((option) => ({ ...option })),
  };
}
