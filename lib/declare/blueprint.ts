import { formOf, isProvision } from '../definitions/keys.js';
import type { Inputs, Need } from '../definitions/recipe.js';
import { propertyOf } from '../definitions/records.js';
import { isFromArrayMethod } from '../callable/array-methods.js';
import { classesOf, isCallable, isObject } from '../callable/classify.js';
import { isAsyncFunction } from '../callable/promises.js';
import { hasAsyncCallField } from '../callable/source.js';
import { functionFor } from '../callable/to-function.js';
import { Defaults } from '../container/defaults.js';
import {
  invalidArguments,
  missingParam,
  provisionAsReplacement,
  unexpectedArgument,
  unknownOptions,
  type Complaint,
} from '../errors/arguments.js';
import { badField, fieldProblems } from '../errors/definitions.js';
import { nameOf } from '../errors/text.js';
import { compareField, interceptField } from './field-watch.js';
import { Filling, type Verdicts } from './filling.js';
import { isOptions, optionIn, type Options } from './options.js';
import type { OptionField, ParamField, FieldSet } from './field-set.js';

export type Args = readonly unknown[];
export type Members = Record<PropertyKey, unknown>;
/** What to run once an instance is constructed. */
export type Checks = (() => void)[];

/** Checks the arguments of one declared class, and sets the fields of its instances. */
export class Blueprint {
  readonly name: string;
  readonly fieldSet: FieldSet;
  /** Whether a field has a type to check, and `call` is async, so that it can await the check. */
  readonly mayAwait: boolean;

  readonly #Class: object;
  readonly #optionNames: ReadonlySet<string>;
  readonly #properties: readonly PropertyKey[];
  readonly #defaults: Defaults;
  /** The declared fields that a class field might overwrite. `watch` removes the safe ones. */
  readonly #unproven: Set<PropertyKey>;
  readonly #watchField: typeof compareField;
  /** Whether a call that passes just its params has nothing to check. */
  readonly #isSimple: boolean;

  constructor(Class: object, fieldSet: FieldSet, isMethodObject: boolean) {
    const { params, options, collaborators } = fieldSet;
    const fields = [...params, ...options];
    const hasTypes = fields.some(({ type }) => type);
    this.name = nameOf(Class);
    this.fieldSet = fieldSet;
    this.mayAwait = isMethodObject && hasTypes && hasAsyncCall(Class);
    this.#Class = Class;
    this.#optionNames = new Set(options.map(({ name }) => name));
    this.#properties = collaborators.map(propertyOf);
    this.#defaults = new Defaults(this.name, collaborators);
    this.#isSimple =
      !hasTypes && !fieldSet.isReordered && !options.some(({ required }) => required);

    for (const { name, type } of fields) {
      if (type?.isAsync && !this.mayAwait) {
        throw badField(name, fieldProblems.asyncSchema, this.name);
      }
    }
    this.#unproven = new Set([...fields.map(({ name }) => name), ...this.#properties]);
    this.#watchField = isMethodObject ? interceptField : compareField;
  }

  /**
   * Drops the index and array that `map` passes. If the class has no options, this also drops extra
   * arguments that start with a non-object.
   */
  trim(args: Args): Args {
    const { params, options } = this.fieldSet;
    if (args.length <= params.length) return args;
    const meant = isFromArrayMethod(args) ? args.slice(0, Math.max(params.length, 1)) : args;
    const next = meant[params.length];
    const isSurplus = options.length === 0 && next !== undefined && !isObject(next);
    return isSurplus ? meant.slice(0, params.length) : meant;
  }

  /**
   * Sets every field of `self`. `inputs` are the collaborators from a container. Without `inputs`,
   * each collaborator comes from the options if it is there, and otherwise from its default.
   */
  fill(self: Members, args: Args, inputs: Inputs | undefined, verdicts?: Verdicts): void {
    const { params } = this.fieldSet;
    const options = args.length === params.length ? undefined : this.#optionsIn(args);
    const strangers = options && this.#strangersIn(options, !inputs);

    // A call with unknown options is about to fail, so don't build its collaborators.
    if (!strangers) {
      const values = inputs ?? (options ? this.#withReplacements(options) : this.#defaults.all());
      const properties = this.#properties;
      // This runs for every call, and counted loops measured quicker here than `for…of`.
      for (let i = 0; i < properties.length; i++) self[properties[i] as PropertyKey] = values[i];
    }
    if (this.#isSimple && !options) this.#fillSimply(self, args);
    else {
      new Filling(this.#Class, self, strangers ? [strangers] : [], verdicts).fill(
        this.fieldSet,
        args,
        options,
      );
    }
  }

  /** An empty list for `watch` to fill, or `undefined` once no field needs watching any more. */
  newChecks(): Checks | undefined {
    return this.#unproven.size > 0 ? [] : undefined;
  }

  /** Adds a check for each field that a class field might overwrite, now that `fill` has set it. */
  watch(self: Members, args: Args, checks: Checks): void {
    const options = this.#optionsIn(args);
    for (const name of this.#unproven) {
      const isOmitted =
        this.#optionNames.has(name as string) && optionIn(options, name) === undefined;
      const given = isOmitted ? 'omitted' : 'passed';
      const role = this.#properties.includes(name) ? 'collaborator' : given;
      // If the value went to a setter that the class defines, there is no property to watch.
      const isSafe = Object.hasOwn(self, name)
        ? this.#watchField({ Class: this.#Class, self, name, role })
        : () => true;
      checks.push(() => isSafe() && this.#unproven.delete(name));
    }
  }

  #fillSimply(self: Members, args: Args): void {
    const { params, options } = this.fieldSet;
    for (let i = 0; i < params.length; i++) self[(params[i] as ParamField).name] = args[i];
    for (let i = 0; i < options.length; i++) {
      const { name, compute } = options[i] as OptionField;
      self[name] = compute?.(self);
    }
  }

  #optionsIn(args: Args): Options | undefined {
    const { params } = this.fieldSet;
    const lacking = args.length < params.length && params[args.length];
    if (lacking) {
      throw invalidArguments(this.#Class, missingParam(lacking.name, args.length, params.length));
    }
    const options = args[params.length];
    if (options === undefined || isOptions(options)) return options;
    throw invalidArguments(this.#Class, unexpectedArgument(options, params.length));
  }

  #strangersIn(options: Options, mayReplace: boolean): Complaint | undefined {
    let areAllOptions = true;
    for (const key in options) areAllOptions &&= this.#optionNames.has(key);
    if (areAllOptions) return undefined;
    const collaborators = this.fieldSet.collaborators.map(({ label }) => label);
    const accepted = [...this.#optionNames, ...(mayReplace ? collaborators : [])];
    const unknown = Object.keys(options).filter((key) => !accepted.includes(key));
    return unknown.length > 0 ? unknownOptions(unknown, accepted, collaborators) : undefined;
  }

  #withReplacements(options: Options): Inputs {
    return this.fieldSet.collaborators.map((need) => {
      const replacement = optionIn(options, propertyOf(need));
      if (replacement === undefined) return this.#defaults.of(need);
      if (isProvision(replacement)) {
        throw invalidArguments(this.#Class, provisionAsReplacement(need.label));
      }
      return takesAsIs(need, replacement)
        ? replacement
        : functionFor(replacement, [this.name, need.label]);
    });
  }
}

/** Whether `call` is async. An arrow-function field isn't on the prototype, so read the source. */
export function hasAsyncCall(Class: object): boolean {
  const { call } = (Class as { prototype: Members }).prototype;
  return call ? isAsyncFunction(call) : classesOf(Class).some(hasAsyncCallField);
}

/**
 * Whether to use a replacement unchanged, instead of converting it to a function. A string key
 * doesn't say whether it names a value or a callable, so in that case this looks at the
 * replacement.
 */
function takesAsIs({ key, lazy }: Need, replacement: unknown): boolean {
  return typeof key === 'string' ? !lazy && !isCallable(replacement) : formOf(key) !== 'callable';
}
