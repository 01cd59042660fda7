import type { Graph, GraphEdge, GraphNode } from './graph.js';

/** A registered name, and what does its work. */
export interface NamedNode {
  readonly node: GraphNode;
  /** The node behind any aliases and middleware. */
  readonly worker: GraphNode;
  /** What the worker needs. */
  readonly needs: readonly (GraphEdge & { readonly name: string })[];
}

const TRANSPARENT: unknown[] = ['alias', 'middleware', 'decorator'];

/** The tokens and class keys of a graph, each with what is behind it. */
export function namedNodesOf({ nodes, edges }: Graph): NamedNode[] {
  const byId = new Map(nodes.map((node) => [node.id, { node, edges: new Array<GraphEdge>() }]));
  for (const edge of edges) byId.get(edge.from)?.edges.push(edge);

  function namedNodeOf(node: GraphNode): NamedNode {
    const passed = new Set([node]);
    let worker = node;
    for (worker of passed) {
      const isTransparent = TRANSPARENT.includes(worker.provider);
      const next = byId.get(byId.get(worker.id)?.edges[0]?.to ?? '');
      if (isTransparent && next) passed.add(next.node);
    }
    const needs = (byId.get(worker.id)?.edges ?? []).map((edge) => ({
      ...edge,
      name: byId.get(edge.to)?.node.name ?? '',
    }));
    return { node, worker, needs };
  }

  return nodes.filter(({ key }) => key !== null && key !== 'declared').map(namedNodeOf);
}

/** The same for the tokens alone, by name. A class is not known by its name. */
export function nodesByName(graph: Graph): Map<string, NamedNode> {
  const tokens = namedNodesOf(graph).filter(({ node }) => node.key !== 'class');
  return new Map(tokens.map((named) => [named.node.name, named]));
}

export function isCallableNode({ key }: GraphNode): boolean {
  return key === 'token' || key === 'group';
}
