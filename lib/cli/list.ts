import { plain } from '../errors/text.js';
import { isCallableNode, namedNodesOf, nodesByName } from '../adapters/named-nodes.js';
import type { Container, GraphNode } from '../index.js';

/** One registered name or class, as `callwire list --json` prints it. */
export interface Listing extends Pick<GraphNode, 'name' | 'lifetime' | 'params' | 'options'> {
  /** What does the work, behind any aliases and middleware. */
  readonly kind: NonNullable<GraphNode['provider']> | 'missing';
  readonly callable: boolean;
  readonly needs: readonly string[];
}

export function listingsOf(container: Container): Listing[] {
  const graph = container.graph();
  const byName = nodesByName(graph);
  const named = container.names().flatMap((name) => byName.get(name) ?? []);
  const classes = namedNodesOf(graph).filter(({ node }) => node.key === 'class' && node.provider);
  return [...named, ...classes].map(({ node, worker, needs }) => ({
    name: node.name,
    kind: worker.provider ?? 'missing',
    callable: isCallableNode(node),
    lifetime: node.lifetime,
    params: worker.params,
    options: worker.options,
    needs: needs.map(({ name }) => name),
  }));
}

export function formatListing({ name, kind, lifetime, params, options, needs }: Listing): string {
  const details = {
    params,
    options: options.map((option) => (option.required ? option.name : `${option.name}?`)),
    needs,
  };
  const lines = Object.entries(details)
    .filter(([, names]) => names.length > 0)
    .map(([title, names]) => `  ${title}: ${names.map((each) => plain(each)).join(', ')}`);
  const traits = lifetime === 'singleton' ? kind : `${kind}, ${String(lifetime)}`;
  return [`${plain(name, Infinity)} (${traits})`, ...lines].join('\n');
}
