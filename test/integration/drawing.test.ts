import { readFileSync } from 'node:fs';
import { createContainer, injected, optional, toDot, token, toMermaid } from 'callwire';
import { expect } from 'chai';
import { withPage } from './support/browser.js';
import { here, run } from './support/shell.js';

/** Each name, and how it should read in a picture. */
const names = new Map([
  ...[
    'say "hi"',
    '"] --> x["injected',
    '"]; x -> y; z [label="',
    '<b>bold</b> <img src=x>',
    '`code` **stars** _under_ $$x$$',
    '&amp; #quot; #35; %% fa:fa-car',
    '{a|b} (c) [d]',
    '1. end',
    'turn direction LR now',
    'classDef style click',
    'back\\slash \\N \\l \\',
    'é 日本 🚚',
  ].map((name) => [name, name]),
  ['two\nlines', 'two\\nlines'],
]);

const needs = Object.fromEntries([...names.keys()].map((name) => [name, token(name)]));
const graph = createContainer()
  .register(
    'root',
    injected({ ...needs, spare: optional('spare') }, () => 1),
  )
  .graph();
const expected = [...names.values()];

async function drawMermaid(page, picture) {
  await page.addScriptTag({
    content: readFileSync(`${here}node_modules/mermaid/dist/mermaid.min.js`, 'utf8'),
  });
  const { svg } = await page.evaluate(
    (text) => globalThis.mermaid.render('picture', text),
    picture,
  );
  await page.setContent(svg);
}

describe('Mermaid draws the picture', () => {
  for (const [file, label] of [
    ['testing.md', 'the latest fake'],
    ['architecture.md', 'the Checkout'],
  ]) {
    it(`in docs/${file}`, async () => {
      const text = readFileSync(`${here}../../docs/${file}`, 'utf8');
      await withPage({ script: '' }, async (page) => {
        await drawMermaid(page, /```mermaid\n([^]*?)```/.exec(text)[1]);
        expect(await page.locator('span.nodeLabel').allInnerTexts()).to.include(label);
      });
    });
  }
});

describe('names stay text', () => {
  it('for Graphviz', () => {
    const { objects, edges } = JSON.parse(run('dot', ['-Tjson'], { input: toDot(graph) }));
    const firstLine = ({ _ldraw_: drawn = [] }) => drawn.find(({ op }) => op === 'T')?.text;
    expect(objects.map(firstLine)).to.have.members([...expected, 'root', 'injected', 'spare']);
    expect(edges.map(firstLine)).to.have.members([...expected, undefined, 'spare, optional']);
  });

  it('for Mermaid', async () => {
    await withPage({ script: '' }, async (page) => {
      await drawMermaid(page, toMermaid(graph));
      const firstLines = async (selector) =>
        (await page.locator(selector).allInnerTexts()).map((text) =>
          text.split('\n')[0].replaceAll('\u2060', ''),
        );
      expect(await firstLines('span.nodeLabel')).to.have.members([
        ...expected,
        'root',
        'injected',
        'spare',
      ]);
      expect(await firstLines('span.edgeLabel')).to.have.members([
        ...expected,
        '',
        'spare, optional',
      ]);
    });
  });
});
