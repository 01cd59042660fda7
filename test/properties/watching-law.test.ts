// Law: watching changes nothing. Each program runs twice, and only the second run is watched.
import { optional } from 'callwire';
import { current, within } from 'callwire/context';
import { instrument } from 'callwire/opentelemetry';
import { partial, spy } from 'callwire/testing';
import { expect } from 'chai';
import fc from 'fast-check';
import { unhandledDuring } from '../support/unhandled.js';
import { anyWiring, Program, stepsOf } from './programs.js';
import { seeded } from './runs.js';

const PROGRAM =
  'resolve resolve resolve optional held held query forget scope child child provide provide close override restore substitute substitute';
const WATCHERS = 'spy spy partial trace passOn';

/** The limits of the law are the conditions here. docs/testing.md states each of them. */
function watchersOf(program) {
  const { app, keys, specs } = program;
  const handles = [];
  // A fake of a class key or a value rebuilds its dependents, and a wrapping decorator runs again.
  // So does any decorator of a transient, which gets a new instance.
  const mayFake = ({ isForwarded, form, wrapper, provider }, isUnused) =>
    (isUnused || isForwarded) &&
    (form === 'callable' ||
      wrapper === 'none' ||
      (wrapper === 'stateful' && provider !== 'transient'));
  const keep = (handle, { isForwarded }) => isForwarded && handles.push(handle);

  return {
    spy({ key }, isUnused) {
      if (mayFake(specs[key], isUnused)) keep(spy(app, keys[key]), specs[key]);
    },
    partial({ key }, isUnused) {
      if (specs[key].form === 'callable' || !mayFake(specs[key], isUnused)) return;
      keep(app.override(keys[key], partial({})), specs[key]);
    },
    trace: () => handles.push(instrument(app)),
    passOn({ key }, isUnused) {
      const { form, provider } = specs[key];
      // A transient that is wrapped is built anew: for each call, or for each change beneath a decorator.
      if (provider === 'transient') return;
      if (form === 'callable') app.wrap(keys[key], (next, ...args) => next(...args));
      if (form !== 'callable' && isUnused) app.wrap(keys[key], (inner) => inner);
    },
    unwatch: ({ pick }) => handles.splice(pick % handles.length, 1)[0]?.restore(),
    logLine({ key }) {
      // To read anything else, the line would have to build it.
      const { provider, wrapper } = specs[key];
      if (provider !== 'fromScope' || wrapper !== 'none' || program.overrides.length > 0) return;
      const read = app.resolve(current(optional(keys[key])));
      program.outcomeOf(() => within(program.scopes.at(-1), read));
    },
  };
}

async function run(specs, before, steps, isWatched) {
  const program = new Program(specs, ({ calls }) => calls);
  const watchers = watchersOf(program);
  const unhandled = await unhandledDuring(async () => {
    if (isWatched) for (const step of before) watchers[step.name](step, true);
    for (const step of steps) {
      if (step.name in program.steps) await program.steps[step.name](step);
      else if (isWatched) await watchers[step.name](step, false);
    }
    await program.finish();
  });
  // Things that do not need each other may close in any order.
  return {
    seen: program.seen,
    effects: program.effects.toSorted(),
    unhandled: unhandled.toSorted(),
  };
}

describe('spies, tracing, empty partials, pass-through wrappers, and log lines', () => {
  it('change no result or error, and do not change which instances are built or closed', async () => {
    const before = stepsOf(WATCHERS).map((steps) => steps.slice(0, steps[0].pick % 4));
    const during = stepsOf(`${PROGRAM} ${WATCHERS} unwatch logLine logLine`);
    await fc.assert(
      fc.asyncProperty(anyWiring, before, during, async (...drawn) => {
        expect(await run(...drawn, true)).to.eql(await run(...drawn, false));
      }),
      seeded(400),
    );
  });
});

describe('a log line that reads current(optional(key))', () => {
  it('never fails because the scope has not been given a value', () => {
    fc.assert(
      fc.property(anyWiring, stepsOf('provide child look look'), (specs, steps) => {
        const program = new Program(specs, () => '');
        program.openScope(program.app, false);
        for (const step of steps) {
          if (step.name !== 'look') program.steps[step.name](step);
          const read = () => program.app.resolve(current(optional(program.keys[step.key])))();
          expect(program.outcomeOf(() => within(program.scopes.at(-1), read))).not.to.equal(
            'MISSING_BINDING',
          );
        }
        expect(program.seen).not.to.include('ALREADY_RESOLVED');
      }),
      seeded(200),
    );
  });
});
