import { plain } from '../errors/text.js';
import { subjectsOf } from '../graph/subject.js';
import type { Container, GraphNode } from '../index.js';

/** One registered name, as `callwire list --json` prints it. */
export interface Listing extends Pick<GraphNode, 'name' | 'lifetime' | 'params' | 'options'> {
  /** What does the work, behind any aliases and middleware. */
  readonly kind: NonNullable<GraphNode['provider']> | 'missing';
  readonly callable: boolean;
  readonly needs: readonly string[];
}

export function listingsOf(container: Container): Listing[] {
  const subjects = subjectsOf(container.graph());
  return container
    .names()
    .flatMap((name) => subjects.get(name) ?? [])
    .map(({ node, worker, needs }) => ({
      name: node.name,
      kind: worker.provider ?? 'missing',
      callable: node.key !== 'valueToken',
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
