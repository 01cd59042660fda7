import { isAsyncFunction } from '../callable/promises.js';

// Many schemas turn `undefined` into a value without meaning to: `z.coerce.boolean()` makes it
// `false`. So a schema gives an omitted option a value only if it declares a default or a fallback.

/** The ways in which zod 4, zod 3 and valibot describe a schema. They use nearly the same words. */
interface Described {
  readonly '~standard': { readonly vendor?: string };
  readonly _zod?: { readonly def: Description; readonly optin?: string };
  readonly _def?: Description;
}

interface Description {
  readonly type?: string | Described;
  readonly typeName?: string;
  readonly default?: unknown;
  readonly coerce?: boolean;
  readonly async?: boolean;
  readonly value?: unknown;
  readonly values?: readonly unknown[];
  readonly effect?: { readonly type: string; readonly transform?: unknown };
  readonly transform?: unknown;
  readonly options?: readonly Described[];
  readonly getter?: (input: undefined) => Described;
  readonly innerType?: Described;
  readonly wrapped?: Described;
  readonly schema?: Described;
  readonly in?: Described;
  readonly out?: Described;
  readonly left?: Described;
  readonly right?: Described;
}

/** How a schema allows an option to be left out. */
export interface Omission {
  /** The schema to run on `undefined`. Without one, the option just stays `undefined`. */
  readonly schema: object | undefined;
  readonly hasDefault: boolean;
}

/** How the schema handles omission, or `undefined` if it has no default and isn't optional. */
export function omissionOf(schema: Described): Omission | undefined {
  const { vendor } = schema['~standard'];
  // yup never transforms `undefined`. Other libraries have no description that we can read.
  if (vendor !== 'zod' && vendor !== 'valibot') return { schema, hasDefault: vendor === 'yup' };

  const description = descriptionOf(schema);
  const kind = kindOf(schema);
  if (kind === 'default' || kind === 'prefault' || description.default !== undefined) {
    return { schema, hasDefault: true };
  }
  const parts = partsOf(kind, description);
  const inner = parts.map(omissionOf).find(Boolean);
  const isOptional = /^(?:optional|nullish|undefined|undefinedable|void)$/.test(kind);
  const isLiteral =
    kind === 'literal' &&
    (description.values ?? [description.value]).includes(undefined) &&
    vendor === 'zod';
  if (!inner && !isOptional && !isLiteral) return undefined;

  // A preprocessor expects a value that was passed, so skip it for an omitted option.
  const skipsPreprocessor =
    kind === 'preprocess' ||
    (kind !== 'pipe' && inner && !parts.includes(inner.schema as Described));
  if (skipsPreprocessor) return inner;
  const isOnlyOptional = !inner && parts.some((part) => kindOf(part) === 'preprocess');
  return { schema: isOnlyOptional ? undefined : schema, hasDefault: inner?.hasDefault ?? false };
}

/**
 * The schema to run for a fallback, if zod's `catch` or valibot's `fallback` declares one. That is
 * the schema itself, or the part of it that comes after a preprocessor.
 */
export function fallbackOf(schema: Described): object | undefined {
  const description = descriptionOf(schema);
  const kind = kindOf(schema);
  if (kind === 'catch' || 'fallback' in description) return schema;
  const parts = partsOf(kind, description);
  const inner = parts.map(fallbackOf).find(Boolean);
  return kind !== 'preprocess' && parts.includes(inner as Described) ? schema : inner;
}

/**
 * Whether to run a schema that is not declared optional on `undefined`. Its callbacks may not expect
 * that, and the caller of an async one would have to wait for a refusal. So without a fallback,
 * this is only for a schema that is sure to answer at once, which a zod callback never is.
 */
export function mayTakeUndefined(schema: Described, hasFallback: boolean): boolean {
  const { coerce, async } = descriptionOf(schema);
  if (schema._zod ? !schema._zod.optin : coerce || /^(?:any|unknown)$/.test(kindOf(schema))) {
    return false;
  }
  if (schema['~standard'].vendor === 'valibot') return hasFallback || !async;
  return !mayLeaveRejection(schema, hasFallback);
}

/**
 * Whether `undefined` might reach an async callback of a zod schema. zod drops its promise, and a
 * rejection then ends the process. For the sake of a fallback, this trusts a preprocessor that is
 * not declared `async`, but nothing that would let `undefined` through to a later stage.
 */
function mayLeaveRejection(schema: Described, hasFallback: boolean): boolean {
  const description = descriptionOf(schema);
  const kind = kindOf(schema);
  const { left, right, effect, in: first } = description;
  const preprocessor = kind === 'preprocess' && (first ? descriptionOf(first) : effect)?.transform;
  const isRisky = hasFallback
    ? /^(?:any|unknown|custom|transform)$/.test(kind) || isAsyncFunction(preprocessor)
    : /^(?:preprocess|transform|pipe)$/.test(kind);
  const parts = left && right ? [left, right] : partsOf(kind, description);
  return isRisky || parts.some((part) => mayLeaveRejection(part, hasFallback));
}

function descriptionOf(schema: Described): Description {
  return schema._zod?.def ?? schema._def ?? (schema as Description);
}

/** zod 4's name for the kind of schema, and `preprocess` for what `z.preprocess` makes. */
function kindOf(schema: Described): string {
  const { type, typeName, effect, in: first } = descriptionOf(schema);
  const kind = typeName?.slice('Zod'.length).toLowerCase() ?? (type as string);
  if (effect?.type === 'preprocess' || (first && kindOf(first) === 'transform')) {
    return 'preprocess';
  }
  return kind === 'effects' || kind === 'pipeline' ? 'pipe' : kind;
}

/** The schemas that get the same input as this one, leaving aside a preprocessor. */
function partsOf(kind: string, description: Description): readonly Described[] {
  if (kind === 'union') return description.options ?? [];
  const { innerType, wrapped, schema, type, getter } = description;
  const part =
    kind === 'branded'
      ? (type as Described)
      : (innerType ??
        wrapped ??
        schema ??
        description[kind === 'preprocess' ? 'out' : 'in'] ??
        getter?.(undefined));
  return part ? [part] : [];
}
