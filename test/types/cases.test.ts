import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import { errorsIn, languageServiceFor, root } from '../support/compile.js';

// Each case compiles, except on the line after a marker. There the compiler must complain, and its
// message must hold the marker's text. Markers are switched off here so that messages can be read.
const MARKER = /@ts-expect-error: (.*)/;
const folder = `${root}test/types/cases/`;

describe("the compiler's diagnostics", () => {
  const sources = new Map(
    readdirSync(folder).map((name) => [name, readFileSync(folder + name, 'utf8')]),
  );
  const unmarked = [...sources].map(([name, text]) => [
    folder + name,
    text.replaceAll('@ts-expect-error', ''),
  ]);
  const service = languageServiceFor(new Map(unmarked), { exactOptionalPropertyTypes: true });

  for (const [name, text] of sources) {
    it(`for ${name}`, () => {
      const errors = errorsIn(service, folder + name).map(({ line, message }) => ({
        line,
        message: name === 'mistakes.ts' ? message.split('\n')[0] : message,
      }));
      const expected = text.split('\n').flatMap((line, index) => {
        const fragment = MARKER.exec(line)?.[1];
        return fragment ? [{ line: index + 2, fragment }] : [];
      });
      const messagesAt = (line) => errors.filter((e) => e.line === line).map((e) => e.message);
      const complaints = [
        ...errors
          .filter((error) => !expected.some(({ line }) => line === error.line))
          .map(({ line, message }) => `${line}: unexpected: ${message}`),
        ...expected
          .filter(({ line, fragment }) => !messagesAt(line).join().includes(fragment))
          .map(({ line, fragment }) => `${line}: wanted ${fragment}, got ${messagesAt(line)}`),
      ];
      expect(complaints.length, complaints.join('\n')).to.equal(0);
    });
  }

  // This is not among the cases, because TypeScript 5.4 has never accepted it.
  it('for an untyped lambda under a token<any> or a group<any>', () => {
    const path = `${root}test/types/any.ts`;
    const text = `import { createContainer, group, token } from 'callwire';
      const app = createContainer().add(group<any>('all'), 'one', (first) => first);
      app.createScope().provide(token<any>('one'), (first, second) => [first, second]);`;
    const ofText = languageServiceFor(new Map([[path, text]]), {
      exactOptionalPropertyTypes: true,
    });
    expect(errorsIn(ofText, path)).to.eql([]);
  });

  it('for ordinary slips are short, and never open with a list of overloads', () => {
    // The cases are compiled with a flag that few users have, and that adds a sentence of its own.
    const ordinary = errorsIn(service, `${folder}mistakes.ts`).map(({ message }) =>
      message.replaceAll(/ with 'exactOptionalPropertyTypes.*/g, '.'),
    );
    expect(ordinary.filter((message) => message.startsWith('No overload'))).to.eql([]);
    const longerThan = (limit) => ordinary.filter((message) => message.length > limit);
    expect(ordinary.length).to.be.above(120);
    expect(longerThan(400).length, longerThan(400).join('\n\n')).to.be.at.most(5);
    expect(longerThan(500)).to.eql([]);
  });
});
