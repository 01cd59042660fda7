import { expect } from 'chai';
import { isEager } from './model.js';
import { open } from './rig.js';

/** The records inside what a need delivered: through middleware, and through a group's results. */
function recordsIn(result) {
  if (result === undefined) return [];
  if (result.label === 'middleware') return recordsIn(result.inner);
  return result.label ? [result] : Object.values(result).map(open).flatMap(recordsIn);
}

/** Keeps the history of every build and disposal, and holds it to the rules. */
export class Ledger {
  instances = [];
  disposals = [];

  /** Like a constructor that uses its collaborators, a build calls each need that is not lazy. */
  built(made, spec) {
    const eager = made.inputs.filter((_, index) => isEager(spec.needs[index]));
    const used = eager.flatMap((input) => recordsIn(open(input)));
    made.madeFrom = new Set(used.flatMap((record) => [record, ...(record.madeFrom ?? [])]));
    if (spec.lifetime !== 'transient') this.instances.push(made);
  }

  disposed(made) {
    expect(made.disposed, `${made.label} is disposed twice`).to.equal(undefined);
    made.disposed = true;
    this.disposals.push(made);
  }

  /** Runs a closing step, checks that dependents went first, and returns what it closed. */
  async closedBy(step) {
    const from = this.disposals.length;
    await step();
    const closed = this.disposals.slice(from);
    closed.forEach((made, index) => {
      const early = closed.slice(0, index).find((other) => made.madeFrom.has(other));
      expect(early?.label, `is closed before its dependent ${made.label}`).to.equal(undefined);
    });
    return closed;
  }

  get stillOpen() {
    return this.instances.filter((made) => !made.disposed);
  }
}
