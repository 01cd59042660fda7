// Law: a copy or a restored fake leaves no trace. Each program runs twice, and only in the second
// run does a test come in between its steps, fake a key, use everything, and clean up.
import { within } from 'callwire/context';
import { expect } from 'chai';
import fc from 'fast-check';
import { anyWiring, Program, stepsOf, use } from './programs.js';
import { seeded } from './runs.js';

async function useEverything(program, app) {
  const scope = app.createScope();
  for (const { key } of program.specs) program.provide(scope, key);
  for (const key of program.keys)
    program.outcomeOf(() => within(scope, () => use(scope.resolve(key))));
  await scope.dispose();
}

const episodes = {
  async copy(program, { key, fake, pick }) {
    const copy = program.app.with(program.keys[key], program.fakeFor(key, fake));
    if (pick % 3 === 0) program.override(copy, (key + pick) % program.keys.length, 'spy');
    await useEverything(program, copy);
    await copy.dispose();
  },
  substitution: (program, { key }) =>
    program.substituting(key, () => useEverything(program, program.app)),
  async fake(program, { key, fake }) {
    const override = program.override(program.app, key, fake);
    await useEverything(program, program.app);
    await override.restore();
  },
};

async function run(specs, steps, hasEpisodes) {
  // An instance is known by when the program first saw it. The test's calls are real, so they are not counted.
  const instances = [];
  let isInEpisode = false;
  const program = new Program(specs, (thing) => {
    if (isInEpisode || thing.lifetime === 'transient') return '';
    return instances.includes(thing) ? instances.indexOf(thing) : instances.push(thing) - 1;
  });
  for (const step of steps) {
    isInEpisode = step.name in episodes;
    if (!isInEpisode) await program.steps[step.name](step);
    else if (hasEpisodes) await episodes[step.name](program, step);
  }
  await program.finish();
  return { seen: program.seen, closed: instances.map(({ isClosed }) => isClosed) };
}

describe('a copy that is disposed, a fake that is restored, and a substitution that has ended', () => {
  it('leave the original as if they had never existed', async () => {
    const steps = stepsOf(
      'resolve resolve resolve held held scope child provide close copy copy fake fake substitution substitute',
    );
    await fc.assert(
      fc.asyncProperty(anyWiring, steps, async (...drawn) => {
        expect(await run(...drawn, true)).to.eql(await run(...drawn, false));
      }),
      seeded(300),
    );
  });
});
