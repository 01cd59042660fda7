import { isValueToken } from '../binding/keys.js';
import type { Inputs, Need } from '../binding/recipe.js';
import { isCallable, isObject } from '../callable/classify.js';
import { functionFor } from '../callable/to-function.js';
import { defaultOf } from '../container/standalone.js';
import {
  missingOption,
  missingParam,
  unexpectedArgument,
  unknownOptions,
} from '../errors/arguments.js';
import type { Schema } from './schema.js';

export type Args = readonly unknown[];
type Options = Readonly<Record<string, unknown>>;

/** Checks the arguments of one declared class, and sets the fields of its instances. */
export class Blueprint {
  readonly name: string;
  readonly schema: Schema;
  readonly #optionNames: ReadonlySet<string>;
  #defaults: (() => unknown)[] | undefined;

  constructor(name: string, schema: Schema) {
    this.name = name;
    this.schema = schema;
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
    const { name: owner, schema } = this;
    const { params, collaborators } = schema;
    const lacking = params[args.length];
    if (lacking) throw missingParam(owner, lacking.name, args.length, params.length);
    const options = this.#checkOptions(args[params.length], inputs === undefined);

    const values = inputs ?? this.#withoutContainer(options);
    let index = 0;
    for (const { label } of collaborators) self[label] = values[index++];
    index = 0;
    for (const { name, coerce } of params) {
      const value = args[index++];
      self[name] = coerce ? coerce(value, owner) : value;
    }
    for (const { name, coerce, required, compute } of schema.options) {
      let value = valueIn(options, name);
      if (value === undefined && required) throw missingOption(owner, name);
      if (value === undefined && compute) value = compute(self);
      self[name] = coerce && value !== undefined ? coerce(value, owner) : value;
    }
  }

  #checkOptions(options: unknown, mayReplace: boolean): Options | undefined {
    if (options === undefined) return undefined;
    if (!isRecord(options)) throw unexpectedArgument(this.name, options, this.schema.params.length);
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
    if (unknown.length > 0) throw unknownOptions(this.name, unknown, accepted, collaborators);
  }

  #withoutContainer(options: Options | undefined): Inputs {
    const { collaborators } = this.schema;
    const defaults = (this.#defaults ??= collaborators.map((need) => defaultOf(this.name, need)));
    return collaborators.map((need, index) => {
      const replacement = valueIn(options, need.label);
      if (replacement === undefined) return defaults[index]?.();
      return takesAsIs(need, replacement)
        ? replacement
        : functionFor(replacement, [this.name, need.label]);
    });
  }
}

/** Whether these are the `(item, index, array)` that `map` and its relatives pass. */
function isFromArrayMethod(args: Args): boolean {
  if (args.length !== 3) return false;
  const [item, index, array] = args;
  const isList = Array.isArray(array) || ArrayBuffer.isView(array);
  return typeof index === 'number' && isList && Object.is((array as Args)[index], item);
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
  if (need.lazy) return false;
  return typeof need.key === 'string' ? !isCallable(replacement) : isValueToken(need.key);
}
