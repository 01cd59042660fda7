import { formOf, isProvision } from '../binding/keys.js';
import type { Inputs, Need } from '../binding/recipe.js';
import { isFromArrayMethod } from '../callable/array-methods.js';
import { isCallable, isObject } from '../callable/classify.js';
import { functionFor } from '../callable/to-function.js';
import { Defaults } from '../container/defaults.js';
import {
  missingOption,
  missingParam,
  provisionAsReplacement,
  unexpectedArgument,
  unknownOptions,
} from '../errors/arguments.js';
import { nameOf } from '../errors/text.js';
import type { OptionField, ParamField, Schema } from './schema.js';

export type Args = readonly unknown[];
type Options = Readonly<Record<string, unknown>>;

/** Checks the arguments of one declared class, and sets the fields of its instances. */
export class Blueprint {
  readonly name: string;
  readonly schema: Schema;
  readonly #owner: object;
  readonly #optionNames: ReadonlySet<string>;
  readonly #defaults: Defaults;

  constructor(Class: object, schema: Schema) {
    this.name = nameOf(Class);
    this.schema = schema;
    this.#owner = Class;
    this.#defaults = new Defaults(this.name, schema.collaborators);
    this.#optionNames = new Set(schema.options.map((option) => option.name));
  }

  /** The arguments without the index and array of a `map`, or a surplus that is to be ignored. */
  trim(args: Args): Args {
    const { params, options } = this.schema;
    if (args.length <= params.length) return args;
    const meant = isFromArrayMethod(args) ? args.slice(0, Math.max(params.length, 1)) : args;
    const next = meant[params.length];
    const isSurplus = options.length === 0 && next !== undefined && !isObject(next);
    return isSurplus ? meant.slice(0, params.length) : meant;
  }

  /**
   * Sets every field of `self`: collaborators, params, then options, so that a default sees what
   * comes before it. `inputs` are a container's collaborators. Without them, the options may
   * replace any, and the rest are defaults.
   */
  fill(self: Record<string, unknown>, args: Args, inputs: Inputs | undefined): void {
    const { schema } = this;
    const owner = this.#owner;
    const { params, collaborators } = schema;
    const options = args.length === params.length ? undefined : this.#optionsIn(args, !inputs);

    const values = inputs ?? (options ? this.#withReplacements(options) : this.#defaults.all());
    // This runs for every call, and counted loops measured quicker here than `for…of`.
    for (let i = 0; i < collaborators.length; i++) {
      self[(collaborators[i] as Need).label] = values[i];
    }
    for (let i = 0; i < params.length; i++) {
      const { name, coerce } = params[i] as ParamField;
      self[name] = coerce ? coerce(args[i], owner) : args[i];
    }
    for (let i = 0; i < schema.options.length; i++) {
      const { name, coerce, required, compute } = schema.options[i] as OptionField;
      let value = valueIn(options, name);
      if (value === undefined && required) throw missingOption(owner, name);
      if (value === undefined && compute) value = compute(self);
      self[name] = coerce && value !== undefined ? coerce(value, owner) : value;
    }
  }

  #optionsIn(args: Args, mayReplace: boolean): Options | undefined {
    const { params } = this.schema;
    const lacking = args.length < params.length && params[args.length];
    if (lacking) throw missingParam(this.#owner, lacking.name, args.length, params.length);
    const options = args[params.length];
    if (options === undefined) return undefined;
    if (!isRecord(options)) throw unexpectedArgument(this.#owner, options, params.length);
    for (const key in options) {
      if (!this.#optionNames.has(key)) {
        this.#checkStrangers(options, mayReplace);
        break;
      }
    }
    return options;
  }

  #checkStrangers(options: Options, mayReplace: boolean): void {
    const collaborators = this.schema.collaborators.map(({ label }) => label);
    const accepted = [...this.#optionNames, ...(mayReplace ? collaborators : [])];
    const unknown = Object.keys(options).filter((key) => !accepted.includes(key));
    if (unknown.length > 0) throw unknownOptions(this.#owner, unknown, accepted, collaborators);
  }

  #withReplacements(options: Options): Inputs {
    return this.schema.collaborators.map((need) => {
      const replacement = valueIn(options, need.label);
      if (replacement === undefined) return this.#defaults.of(need);
      if (isProvision(replacement)) throw provisionAsReplacement(this.#owner, need.label);
      return takesAsIs(need, replacement)
        ? replacement
        : functionFor(replacement, [this.name, need.label]);
    });
  }
}

/** Not an array, a `Map` or a `Date`, any of which would pass for having no options. */
function isRecord(value: unknown): value is Options {
  return (
    isObject(value) &&
    (value.constructor === Object || Object.prototype.toString.call(value) === '[object Object]')
  );
}

/** Only own properties count, so that nothing arrives by way of a prototype. */
function valueIn(options: Options | undefined, name: string): unknown {
  return options && Object.hasOwn(options, name) ? options[name] : undefined;
}

/** A name does not say whether it stands for a value, so there the replacement decides. */
function takesAsIs(need: Need, replacement: unknown): boolean {
  const { key } = need;
  return typeof key === 'string'
    ? !need.lazy && !isCallable(replacement)
    : formOf(key) !== 'callable';
}
