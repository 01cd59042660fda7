import { plain, quote } from '../errors/text.js';
import { passesOn } from '../graph/aliases.js';
import { namedNodesOf } from '../adapters/named-nodes.js';
import type { Graph, GraphNode } from '../index.js';

/**
 * A warning for each consumer that needs a class directly, although the class has a name with
 * middleware on it. A name is an alias, so that consumer's calls never pass through the middleware.
 */
export function skippedMiddleware(graph: Graph): string[] {
  const named = namedNodesOf(graph);
  const byId = new Map(
    graph.nodes.map((node) => [node.id, { node, consumers: new Array<GraphNode>() }]),
  );
  for (const { from, to } of graph.edges) {
    byId.get(to)?.consumers.push(byId.get(from)?.node as GraphNode);
  }

  /** The consumers that reach `target` directly or through other aliases, bypassing `name`. */
  function bypassing(name: GraphNode, target: GraphNode): GraphNode[] {
    const reached = new Set([target]);
    for (const node of reached) {
      if (node !== target && !passesOn(node.provider)) continue;
      for (const consumer of byId.get(node.id)?.consumers ?? []) {
        if (consumer !== name) reached.add(consumer);
      }
    }
    return [...reached].filter((node) => node !== target && !passesOn(node.provider));
  }

  /** An anonymous `injected` function is shown under a name that it is registered with. */
  function nameOf(node: GraphNode): string {
    if (node.name !== 'injected') return node.name;
    return named.find(({ worker }) => worker === node)?.node.name ?? node.name;
  }

  return named.flatMap(({ node: name, route }) => {
    const target = route.find(({ key }) => key === 'declared');
    if (name.provider !== 'middleware' || !target) return [];
    const cure =
      target.provider === 'methodObject'
        ? `the class: wrap(${plain(target.name)}, middleware)`
        : 'the key that the name was registered with';
    return bypassing(name, target).map(
      (consumer) =>
        `Warning: ${quote(nameOf(consumer))} needs ${quote(nameOf(target))} directly, and so skips the ` +
        `middleware on the name ${quote(name.name)}. Put it on ${cure}.`,
    );
  });
}
