import { isPromise } from '../callable/promises.js';
import {
  invalidArguments,
  invalidValue,
  missingOption,
  type Complaint,
} from '../errors/arguments.js';
import { badField, fieldProblems } from '../errors/definitions.js';
import { nameOf } from '../errors/text.js';
import type { TypeCheck, Verdict } from './field-type.js';
import { optionIn, type Options } from './options.js';
import type { OptionField, ParamField, FieldSet } from './field-set.js';

type Fields = Record<PropertyKey, unknown>;

/** The verdicts collected so far, by field name, for one call that can await async checks. */
export type Verdicts = Map<string, Verdict>;

/**
 * A constructor can't await, so it throws this when a check is async. The caller awaits `done` and
 * then constructs the instance again.
 */
export class Waiting extends Error {
  readonly done: Promise<unknown>;

  constructor(done: Promise<unknown>) {
    super();
    this.done = done;
  }
}

/**
 * Whether callers must pass an option. A schema can make the option optional, but this notices only
 * if the schema accepts the omission synchronously.
 */
export function isRequired({ required, type }: OptionField): boolean {
  if (!required) return false;
  const verdict = type?.judgeOmitted(required);
  return !verdict || isPromise(verdict) || verdict.issues !== undefined;
}

/** Sets the params and options of one instance, and gathers all that is wrong with them. */
export class Filling {
  readonly #Class: object;
  readonly #self: Fields;
  readonly #verdicts: Verdicts | undefined;
  readonly #complaints: Complaint[];
  #waitingFor: Promise<unknown>[] | undefined = undefined;

  constructor(
    Class: object,
    self: Fields,
    complaints: Complaint[],
    verdicts: Verdicts | undefined,
  ) {
    this.#Class = Class;
    this.#self = self;
    this.#complaints = complaints;
    this.#verdicts = verdicts;
  }

  /** Sets the passed arguments before it computes any default, so that defaults can read them. */
  fill(
    { params, options, isReordered }: FieldSet,
    args: readonly unknown[],
    given: Options | undefined,
  ): void {
    const defaults: OptionField[] = [];
    params.forEach((param, index) => {
      this.#set(param, args[index]);
    });
    for (const option of options) {
      const value = optionIn(given, option.name);
      if (value !== undefined) this.#set(option, value);
      else if (!option.compute) this.#omit(option);
      else this.#self[option.name] = void defaults.push(option);
    }
    this.#stopUnlessSound();

    const seen = isReordered ? this.#computingOnDemand(defaults) : this.#self;
    for (let option; (option = defaults.shift());) this.#compute(option, seen);
  }

  /**
   * A proxy of the instance that computes a default when it is first read. `extend` keeps a
   * replaced field in its original position, so its new default may read one that comes later.
   */
  #computingOnDemand(defaults: OptionField[]): Fields {
    const seen: Fields = new Proxy(this.#self, {
      get: (self, name) => {
        const index = defaults.findIndex((option) => option.name === name);
        if (index >= 0) this.#compute(defaults.splice(index, 1)[0] as OptionField, seen);
        return self[name];
      },
    });
    return seen;
  }

  #compute(option: OptionField, seen: Fields): void {
    if (this.#verdicts?.has(option.name)) {
      this.#set(option, undefined);
    } else {
      const value = option.compute?.(seen);
      if (value === undefined) this.#omit(option);
      else this.#set(option, value);
    }
    this.#stopUnlessSound();
  }

  #set({ name, type }: ParamField, value: unknown): void {
    const verdict = type ? this.#judge(name, type, value) : { value };
    if (verdict?.issues) this.#complaints.push(invalidValue(name, verdict));
    else this.#self[name] = verdict?.value;
  }

  #omit({ name, type, required }: OptionField): void {
    const otherwise = required ? MISSING : OMITTED;
    const orOtherwise = (verdict?: Verdict) => (verdict && !verdict.issues ? verdict : otherwise);
    const judge = () => {
      const verdict = type?.judgeOmitted(required);
      if (!isPromise(verdict)) return orOtherwise(verdict);
      // If the class can't await, treat an async schema as having no default.
      return this.#verdicts ? verdict.then(orOtherwise) : otherwise;
    };
    const verdict = type ? this.#judge(name, { judge }, undefined) : otherwise;
    if (verdict?.issues) this.#complaints.push(missingOption(name));
    else this.#self[name] = verdict?.value;
  }

  /** Checks one value. Returns `undefined` while an async check is still pending. */
  #judge(name: string, type: Pick<TypeCheck, 'judge'>, value: unknown): Verdict | undefined {
    const verdicts = this.#verdicts;
    const verdict = verdicts?.get(name) ?? type.judge(value);
    if (!isPromise(verdict)) {
      verdicts?.set(name, verdict);
      return verdict;
    }
    if (!verdicts) throw badField(name, fieldProblems.asyncSchema, nameOf(this.#Class));
    (this.#waitingFor ??= []).push(verdict.then((settled) => verdicts.set(name, settled)));
    return undefined;
  }

  #stopUnlessSound(): void {
    if (this.#waitingFor) throw new Waiting(Promise.all(this.#waitingFor));
    if (this.#complaints.length > 0) throw invalidArguments(this.#Class, ...this.#complaints);
  }
}

const OMITTED: Verdict = { value: undefined };
const MISSING: Verdict = { issues: [] };
