import { badArgument } from '../errors/definitions.js';
import { plain } from '../errors/text.js';
import type { Graph, GraphEdge, GraphNode } from './graph.js';

/** Each status is also written in its node, so that a picture can do without colour. */
const COLOURS = {
  default: { fill: '#f3f4f6', stroke: '#6b7280' },
  registered: { fill: '#dbeafe', stroke: '#1d4ed8' },
  overridden: { fill: '#fef3c7', stroke: '#b45309' },
  missing: { fill: '#fee2e2', stroke: '#b91c1c' },
};

/** Draws `container.graph()` as a Mermaid flowchart. Optional and lazy needs are dotted. */
export function toMermaid(graph: Graph): string {
  checkGraph('toMermaid()', graph);
  // Character codes hide a label from Mermaid's parser. Its renderer looks for `\n`, `$$` and icons
  // after decoding them, so an invisible word joiner breaks those up.
  const text = (line: string) =>
    line
      .replace(/[\\$:]/g, '$&\u2060')
      .replace(/[^\p{L}\p{N} ,.]/gu, (character) => `#${character.codePointAt(0) ?? 0};`)
      // A line that holds `direction LR` anywhere, even in quotes, is taken for that statement.
      .replace(/(?<=direction) /gi, '#32;');
  return lines([
    'flowchart LR',
    ...graph.nodes.map(
      (node) => `  ${node.id}["${captionOf(node).map(text).join('<br>')}"]:::is_${node.status}`,
    ),
    ...graph.edges.map((edge) => {
      const label = labelOf(edge) && `|"${text(labelOf(edge))}"|`;
      return `  ${edge.from} ${isLoose(edge) ? '-.->' : '-->'}${label} ${edge.to}`;
    }),
    ...Object.entries(COLOURS).map(
      ([status, { fill, stroke }]) =>
        `  classDef is_${status} fill:${fill},stroke:${stroke},color:#111827`,
    ),
  ]);
}

/** Draws `container.graph()` in Graphviz's DOT language. Optional and lazy needs are dashed. */
export function toDot(graph: Graph): string {
  checkGraph('toDot()', graph);
  // Graphviz expands both backslash escapes and HTML entities in a label.
  const text = (line: string) => line.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  return lines([
    'digraph {',
    '  rankdir=LR',
    '  node [shape=box, style="rounded,filled", fontname=Helvetica]',
    '  edge [fontname=Helvetica, fontsize=11]',
    ...graph.nodes.map((node) => {
      const { fill, stroke } = COLOURS[node.status];
      const label = captionOf(node).map(text).join('\\n');
      return `  ${node.id} [label="${label}", fillcolor="${fill}", color="${stroke}"]`;
    }),
    ...graph.edges.map((edge) => {
      const style = isLoose(edge) ? ', style=dashed' : '';
      return `  ${edge.from} -> ${edge.to} [label="${text(labelOf(edge))}"${style}]`;
    }),
    '}',
  ]);
}

function checkGraph(fnName: string, graph: Partial<Graph> | undefined): void {
  if (!Array.isArray(graph?.nodes) || !Array.isArray(graph.edges)) {
    throw badArgument(`The argument of ${fnName}`, 'the result of container.graph()', graph);
  }
}

function captionOf({ name, status, lifetime }: GraphNode): string[] {
  return [plain(name), lifetime ? `${status}, ${lifetime}` : status];
}

function labelOf({ label, optional, lazy, current }: GraphEdge): string {
  return [plain(label), optional && 'optional', lazy && (current ? 'current' : 'lazy')]
    .filter(Boolean)
    .join(', ');
}

function isLoose({ optional, lazy }: GraphEdge): boolean {
  return optional || lazy;
}

function lines(parts: string[]): string {
  return `${parts.join('\n')}\n`;
}
