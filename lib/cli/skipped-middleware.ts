import { nameOf, plain, quote } from '../errors/text.js';
import { passesOn } from '../graph/aliases.js';
import { keyedNodesOf, type NamedNode } from '../adapters/named-nodes.js';
import { workerOf } from '../adapters/worker.js';
import type { BuildRecipe } from '../definitions/recipe.js';
import type { Container, GraphNode } from '../index.js';

/** A warning for each consumer that skips a key's middleware, by needing what is inside it. */
export function skippedMiddleware(container: Container): string[] {
  const graph = container.graph();
  const names = new Set(container.names());
  const keyed = keyedNodesOf(graph);
  const byId = new Map(
    graph.nodes.map((node) => [node.id, { node, consumers: new Array<GraphNode>() }]),
  );
  for (const { from, to } of graph.edges) {
    byId.get(to)?.consumers.push(byId.get(from)?.node as GraphNode);
  }

  /** Warns of each consumer that reaches the last key of `route` without passing `wrapped`. */
  function warnings(wrapped: GraphNode, { route }: NamedNode, outcome: (key: string) => string) {
    const target = route.findLast(({ key }) => key !== null) as GraphNode;
    const reached = new Set(target === wrapped ? [] : [target]);
    for (const node of reached) {
      if (node !== target && !passesOn(node.provider)) continue;
      for (const consumer of byId.get(node.id)?.consumers ?? []) {
        if (consumer !== wrapped) reached.add(consumer);
      }
    }
    return [...reached]
      .filter((node) => node !== target && !passesOn(node.provider) && node.provider !== 'method')
      .map(
        (consumer) =>
          `Warning: ${quote(labelOf(consumer))} needs ${quote(labelOf(target))} directly, and so ` +
          outcome(plain(target.name)),
      );
  }

  /** An anonymous `injected` function is shown under a name that it is registered with. */
  function labelOf(node: GraphNode): string {
    if (node.name !== 'injected') return node.name;
    return keyed.find((each) => each.worker === node && each.node !== node)?.node.name ?? node.name;
  }

  /** The key of the object whose method does the work, for `method(key, name)` or a class. */
  function holderOf({ node, worker, needs }: NamedNode): NamedNode | undefined {
    if (worker.provider === 'method') return keyed.find((each) => each.node.id === needs.at(0)?.to);
    if (node.key !== 'token' || !names.has(node.name)) return undefined;
    const Class = classBehind(container, node.name);
    return Class && keyed.find(({ node }) => node.key === 'class' && node.name === nameOf(Class));
  }

  return keyed.flatMap((named) => {
    const { node, worker } = named;
    if (node.provider !== 'middleware') return [];
    const [name, holder] = [quote(node.name), holderOf(named)];
    const skips = (key: string) =>
      `skips the middleware on the name ${name}. Put it on ` +
      (worker.provider === 'methodObject'
        ? `the class: wrap(${key}, middleware).`
        : 'the key that the name was registered with.');
    const maySkip = () => `can skip the middleware on ${name}. Have it call ${name}.`;
    return [...warnings(node, named, skips), ...(holder ? warnings(node, holder, maySkip) : [])];
  });
}

function classBehind(container: Container, name: string): BuildRecipe['Class'] | undefined {
  try {
    return (workerOf(container, name)?.binding?.recipe as Partial<BuildRecipe> | undefined)?.Class;
  } catch {
    // The wiring of this name is broken, which `validate` goes on to report.
    return undefined;
  }
}
