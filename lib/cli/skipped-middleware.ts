import { plain, quote } from '../errors/text.js';
import type { Graph, GraphNode } from '../index.js';

/**
 * A warning for each consumer that needs a class directly, although the class has a name with
 * middleware on it. A name is an alias, so that consumer's calls never pass through the middleware.
 */
export function skippedMiddleware({ nodes, edges }: Graph): string[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const consumers = new Map<string, GraphNode[]>();
  const firstNeeds = new Map<string, GraphNode>();
  for (const { from, to } of edges) {
    if (!consumers.has(to)) consumers.set(to, []);
    consumers.get(to)?.push(byId.get(from) as GraphNode);
    if (!firstNeeds.has(from)) firstNeeds.set(from, byId.get(to) as GraphNode);
  }

  const passesOn = ({ provider }: GraphNode) => provider === 'alias' || provider === 'middleware';

  /** The class or injected function that a name leads to. */
  function targetOf(name: GraphNode): GraphNode | undefined {
    const passed = new Set([name]);
    for (const node of passed) {
      if (node.key === 'declared') return node;
      const next = passesOn(node) && firstNeeds.get(node.id);
      if (next) passed.add(next);
    }
    return undefined;
  }

  /** Those that need `target`, directly or through other aliases, and not through `name`. */
  function bypassing(name: GraphNode, target: GraphNode): GraphNode[] {
    const reached = new Set([target]);
    for (const node of reached) {
      if (node !== target && !passesOn(node)) continue;
      for (const consumer of consumers.get(node.id) ?? [])
        if (consumer !== name) reached.add(consumer);
    }
    return [...reached].filter((node) => node !== target && !passesOn(node));
  }

  const wrappedNames = nodes.filter(
    ({ key, provider }) => key === 'token' && provider === 'middleware',
  );
  return wrappedNames.flatMap((name) => {
    const target = targetOf(name);
    if (!target) return [];
    return bypassing(name, target).map(
      (consumer) =>
        `Warning: ${quote(consumer.name)} needs ${quote(target.name)} directly, and so skips the middleware on ` +
        `the name ${quote(name.name)}. Put it on the class: wrap(${plain(target.name)}, middleware).`,
    );
  });
}
