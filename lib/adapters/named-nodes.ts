import { followAliases, passesOn } from '../graph/aliases.js';
import type { Graph, GraphEdge, GraphNode } from '../graph/graph.js';

/** A key's node in a graph, and the node that does its work. */
export interface NamedNode {
  readonly node: GraphNode;
  /** `node`, and each node that a call of it passes through on the way to `worker`. */
  readonly route: readonly GraphNode[];
  /** The node behind any aliases and layers. */
  readonly worker: GraphNode;
  /** What the worker needs. */
  readonly needs: readonly (GraphEdge & { readonly name: string })[];
}

/** Every key of a graph, each with the node that implements it. */
export function keyedNodesOf({ nodes, edges }: Graph): NamedNode[] {
  const byId = new Map(nodes.map((node) => [node.id, { node, edges: new Array<GraphEdge>() }]));
  for (const edge of edges) byId.get(edge.from)?.edges.push(edge);

  function namedNodeOf(node: GraphNode): NamedNode {
    const route = followAliases(
      node,
      ({ id, provider }) => passesOn(provider) && byId.get(byId.get(id)?.edges[0]?.to ?? '')?.node,
    );
    const worker = route.at(-1) as GraphNode;
    const needs = (byId.get(worker.id)?.edges ?? []).map((edge) => ({
      ...edge,
      name: byId.get(edge.to)?.node.name ?? '',
    }));
    return { node, route, worker, needs };
  }

  return nodes.filter(({ key }) => key !== null).map(namedNodeOf);
}

/** Only the tokens and class keys. */
export function namedNodesOf(graph: Graph): NamedNode[] {
  return keyedNodesOf(graph).filter(({ node }) => node.key !== 'declared');
}

/**
 * Like `namedNodesOf`, but indexed by name. Class keys are left out: they have no lookup by name.
 */
export function nodesByName(graph: Graph): Map<string, NamedNode> {
  const tokens = namedNodesOf(graph).filter(({ node }) => node.key !== 'class');
  return new Map(tokens.map((named) => [named.node.name, named]));
}

export function isCallableNode({ key }: GraphNode): boolean {
  return key === 'token' || key === 'group';
}
