import { createContainer, MethodObject, option, param, Service, token } from 'callwire';
import { expect } from 'chai';
import { warningsFrom } from '../support/warnings.js';
import { libraries, library } from './support/libraries.js';
import { attempt, here, run } from './support/shell.js';

for (const name of ['mobx-6', 'mobx']) {
  describe(`a service that is observable with ${name}`, () => {
    const { action, autorun, configure, makeObservable, observable } = library(name);
    configure({ isolateGlobalState: true });
    const Step = token('step', { default: () => 1 });
    class Counter extends Service({ count: option(), tags: option(), step: Step }) {
      constructor(options) {
        super(options);
        makeObservable(this, { count: observable, tags: observable, increase: action });
      }
      increase() {
        this.count += this.step();
      }
    }

    it('is built by create with no warning, and tells its observers', () => {
      const app = createContainer().register(Step, () => 10);
      const seen = [];
      const warnings = warningsFrom(() => {
        const counter = app.create(Counter, { count: 1, tags: [] });
        const stop = autorun(() => seen.push(counter.count));
        counter.increase();
        stop();
      });
      expect([seen, warnings]).to.eql([[1, 11], []]);
    });
  });
}

describe('a schema of', () => {
  const zod = (z) => [
    z.number(),
    z.number().optional(),
    z.number().default(7),
    z.number().catch(7),
  ];
  const arktype = ({ type }) => [type('number'), type('number | undefined')];
  /** Each gives a mandatory schema, an optional one, and any that fill in 7. */
  const schemasOf = {
    'zod-3.24.0': zod,
    'zod-4.0.0': zod,
    'valibot-1.0.0': (v) => [
      v.number(),
      v.optional(v.number()),
      v.optional(v.number(), 7),
      v.fallback(v.number(), 7),
    ],
    'yup-1.7.0': (yup) => [yup.number().required(), yup.number(), yup.number().default(7)],
    'arktype-2.0.0': arktype,
    arktype,
  };
  async function outcomeOf(fields, ...args) {
    class Echo extends MethodObject(fields) {
      async call() {
        return this.a;
      }
    }
    try {
      return await Echo.call(...args);
    } catch (error) {
      return error.code;
    }
  }

  for (const [name, schemas] of Object.entries(schemasOf)) {
    it(`${name} checks an argument, and decides on an omitted option`, async () => {
      const [mandatory, optional, ...filling] = schemas(library(name));
      expect(await outcomeOf({ a: param(mandatory) }, 1)).to.equal(1);
      expect(await outcomeOf({ a: param(mandatory) }, 'one')).to.equal('INVALID_ARGUMENTS');
      expect(await outcomeOf({ a: option(mandatory) })).to.equal('INVALID_ARGUMENTS');
      expect(await outcomeOf({ a: option(optional) })).to.equal(undefined);
      for (const schema of filling) expect(await outcomeOf({ a: option(schema) })).to.equal(7);
    });
  }
});

describe('the oldest peer dependencies', () => {
  it('are the ones that package.json claims', () => {
    const { peerDependencies } = library('callwire/package.json');
    const pinned = library('./package.json').devDependencies;
    for (const [name, range] of Object.entries(peerDependencies)) {
      const [first, ...later] = range.match(/[\d.]+/g);
      expect(pinned[name]).to.equal(first);
      for (const version of later) expect(pinned).to.have.property(`${name}-${version}`);
    }
  });

  it('give nested spans, and record a failure', () => {
    expect(run(process.execPath, ['--import=tsx/esm', `${libraries}tracing.ts`])).to.equal(
      'inner outer RangeError\nouter undefined undefined\n',
    );
  });

  it("fit callwire's types", () => {
    const tsc = `${here}node_modules/typescript-7/bin/tsc`;
    const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node';
    const args = [tsc, ...flags.split(' '), 'tracing.ts', 'queue.ts'];
    expect(attempt(process.execPath, args, { cwd: libraries })).to.include({
      status: 0,
      stdout: '',
    });
  });
});

describe('Jest 29.0.0', () => {
  it('runs every entry point with no configuration', () => {
    const jest = [`${libraries}node_modules/jest/bin/jest.js`, '--runInBand'];
    const cwd = `${here}fixtures/runners/commonjs/plain`;
    const { status, stderr } = attempt(process.execPath, jest, { cwd });
    expect(status, stderr).to.equal(0);
    expect(stderr).to.include('7 passed');
  });
});
