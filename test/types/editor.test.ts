import { expect } from 'chai';
import ts from 'typescript';
import { languageServiceFor, root } from '../support/compile.js';

describe('in an editor, a field', () => {
  const path = `${root}test/types/in-memory.ts`;
  const text = `
    import { MethodObject, option } from 'callwire';
    class Tax extends MethodObject({
      /** In cents. */
      price: option<number>(),
    }) {
      call() { return this.price; }
    }
    Tax.call({ price: 1 });`;
  const service = languageServiceFor(new Map([[path, text]]));

  for (const [where, use] of Object.entries({
    'on this': 'price;',
    'in the options': 'price: 1',
  })) {
    it(`keeps its doc comment and its definition ${where}`, () => {
      const { documentation } = service.getQuickInfoAtPosition(path, text.indexOf(use));
      const [definition] = service.getDefinitionAtPosition(path, text.indexOf(use));
      expect(ts.displayPartsToString(documentation)).to.equal('In cents.');
      expect(definition.textSpan.start).to.equal(text.indexOf('price: option'));
    });
  }
});
