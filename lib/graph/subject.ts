import type { Graph, GraphEdge, GraphNode } from './graph.js';

/** A registered name, and what does its work. */
export interface Subject {
  readonly node: GraphNode;
  /** The node behind any aliases and middleware. */
  readonly worker: GraphNode;
  /** What the worker needs. */
  readonly needs: readonly (GraphEdge & { readonly name: string })[];
}

/** The tokens of a graph by name, each with what is behind it. */
export function subjectsOf({ nodes, edges }: Graph): Map<string, Subject> {
  const byId = new Map(nodes.map((node) => [node.id, { node, edges: new Array<GraphEdge>() }]));
  for (const edge of edges) byId.get(edge.from)?.edges.push(edge);

  function subjectOf(node: GraphNode): Subject {
    const passed = new Set([node]);
    let worker = node;
    for (worker of passed) {
      const isTransparent = worker.provider === 'alias' || worker.provider === 'middleware';
      const next = byId.get(byId.get(worker.id)?.edges[0]?.to ?? '');
      if (isTransparent && next) passed.add(next.node);
    }
    const needs = (byId.get(worker.id)?.edges ?? []).map((edge) => ({
      ...edge,
      name: byId.get(edge.to)?.node.name ?? '',
    }));
    return { node, worker, needs };
  }

  const tokens = nodes.filter(({ key }) => key !== null && key !== 'declared');
  return new Map(tokens.map((node) => [node.name, subjectOf(node)]));
}
