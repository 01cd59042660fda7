import { isObject } from '../callable/classify.js';
import { leadOf, type Lead } from '../callable/lead.js';
import { ignoreRejection, isPromise } from '../callable/promises.js';
import { badPick } from '../errors/objects.js';
import { standInFor } from './stand-in.js';
import { setTaker } from './taking.js';

/**
 * What `pick` gave for one object. A `partial` can lie over different objects in turn, so it has a
 * result for each object `beneath`.
 */
interface Picked {
  result?: object;
  beneath?: WeakMap<object, Picked>;
}

/** Runs the `pick` of one `derived`, once for each object, in whichever container it is met. */
export class Picker {
  readonly #name: string;
  readonly #pick: (object: object) => unknown;
  readonly #picked: Picked = {};
  readonly #standIns = new WeakMap<object, object>();

  constructor(name: string, pick: (object: object) => unknown) {
    this.#name = name;
    this.#pick = pick;
  }

  /** The stand-in that a `derived` resolves to, given the stand-in of the key that it follows. */
  standInOver(source: object): object {
    let standIn = this.#standIns.get(source);
    if (!standIn) {
      standIn = standInFor(new PickingLead(this, leadOf(source) as Lead));
      this.#standIns.set(source, standIn);
    }
    return standIn;
  }

  /**
   * What `pick` gives for `target`. This looks through aliases, spies and tracing, so that none of
   * them makes `pick` run again.
   */
  from(target: object): object {
    let picked = this.#picked;
    let outermost: object | undefined;
    for (let object: object | undefined = target; object;) {
      const lead = leadOf(object);
      if (!lead || lead.hasMembers) {
        outermost ??= object;
        picked = picked.beneath?.get(object) ?? addBeneath(picked, object);
      }
      object = lead?.current() as object | undefined;
    }
    return (picked.result ??= this.#run(outermost as object));
  }

  #run(object: object): object {
    const outer = setTaker(undefined);
    try {
      const result = this.#pick(object);
      if (isObject(result) && !isPromise(result)) return result;
      ignoreRejection(result);
      throw badPick(this.#name, result);
    } finally {
      setTaker(outer);
    }
  }
}

/** The lead of a `derived`. Its target is what `pick` gives for the target of another lead. */
export class PickingLead implements Lead {
  readonly #picker: Picker;
  readonly #source: Lead;
  /** The source's last target that was not itself a stand-in, and what was picked from it. */
  #object: unknown = undefined;
  #result: unknown = undefined;

  constructor(picker: Picker, source: Lead) {
    this.#picker = picker;
    this.#source = source;
  }

  current(): unknown {
    const target = this.#source.current() as object;
    if (target === this.#object) return this.#result;
    const result = this.#picker.from(target);
    if (!leadOf(target)) [this.#object, this.#result] = [target, result];
    return result;
  }

  noteTaken(member: string): void {
    this.#source.noteTaken?.(member);
  }
}

function addBeneath(picked: Picked, object: object): Picked {
  const next = {};
  (picked.beneath ??= new WeakMap()).set(object, next);
  return next;
}
