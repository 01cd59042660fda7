import 'reflect-metadata/lite';
import { isObject, lineageOf } from '../callable/classify.js';
import type { Constructor, Fn } from '../callable/types.js';
import { undeclaredArguments } from '../errors/callables.js';
import type { Path } from '../errors/callwire-error.js';
import { badDefinition } from '../errors/definitions.js';
import { quote } from '../errors/text.js';

export type MemberName = string | symbol;

/** One `@inject` or `@multiInject`, with its modifiers. */
export interface Injection {
  /** The argument or property that receives it. */
  readonly label: string;
  /** May run a `LazyServiceIdentifier`, so wait until every module has loaded. */
  readonly id: () => unknown;
  readonly optional: boolean;
  readonly multiple: boolean;
  readonly chained: boolean | undefined;
  readonly name: PropertyKey | undefined;
  readonly tag: { readonly key: PropertyKey; readonly value: unknown } | undefined;
}

/** What inversify's decorators say of a class, inherited ones included. */
export interface Decorators {
  /** An `@unmanaged` argument is `undefined`. */
  readonly args: readonly (Injection | undefined)[];
  readonly properties: readonly (readonly [MemberName, Injection])[];
  readonly postConstruct: readonly MemberName[];
  readonly preDestroy: readonly MemberName[];
  readonly scope: ClassMetadata['scope'];
}

/** Where inversify's decorators record a class, and the parts of that record that matter here. */
const CLASS_METADATA = '@inversifyjs/core/classMetadataReflectKey';
const MULTIPLE = 0;
const UNMANAGED = 2;

interface ClassMetadata {
  readonly constructorArguments: readonly (ElementMetadata | undefined)[];
  readonly properties: ReadonlyMap<MemberName, ElementMetadata>;
  readonly lifecycle: Record<Hook, ReadonlySet<MemberName>>;
  readonly scope: 'Singleton' | 'Transient' | 'Request' | undefined;
}

interface ElementMetadata {
  readonly kind: number;
  readonly value: unknown;
  readonly optional: boolean;
  readonly chained?: boolean;
  readonly name: PropertyKey | undefined;
  readonly tags: ReadonlyMap<PropertyKey, unknown>;
}

type Hook = 'postConstructMethodNames' | 'preDestroyMethodNames';

export function decoratorsOf(Class: Constructor, path: Path): Decorators | undefined {
  // Ancestors first, so that a subclass has the last word.
  const records = [...lineageOf(Class)].reverse().flatMap((link) => ownMetadataOf(link) ?? []);
  if (records.length === 0) return undefined;

  const hooks = (hook: Hook) => [...new Set(records.flatMap((r) => [...r.lifecycle[hook]]))];
  return {
    args: constructorArgumentsOf(Class, path).map((element, index) =>
      element.kind === UNMANAGED ? undefined : injectionOf(`argument ${index + 1}`, element),
    ),
    properties: [...new Map(records.flatMap((record) => [...record.properties]))]
      .filter(([, element]) => element.kind !== UNMANAGED)
      .map(([name, element]) => [name, injectionOf(String(name), element)]),
    postConstruct: hooks('postConstructMethodNames'),
    preDestroy: hooks('preDestroyMethodNames'),
    scope: records.findLast((record) => record.scope)?.scope,
  };
}

function ownMetadataOf(Class: object): ClassMetadata | undefined {
  return Reflect.getOwnMetadata(CLASS_METADATA, Class) as ClassMetadata | undefined;
}

/** Those of the nearest constructor that takes any. */
function constructorArgumentsOf(Class: Constructor, path: Path): ElementMetadata[] {
  for (const link of lineageOf(Class) as Iterable<Constructor>) {
    const declared = Array.from(ownMetadataOf(link)?.constructorArguments ?? []);
    if (declared.length === 0 && (link !== Class || Class.length === 0)) continue;
    const known = declared.filter((element) => element !== undefined);
    if (known.length < Math.max(declared.length, link.length)) {
      throw undeclaredArguments(Class, path);
    }
    return known;
  }
  return [];
}

function injectionOf(label: string, element: ElementMetadata): Injection {
  const { kind, value, optional, chained, name, tags } = element;
  if (tags.size > 1) throw badDefinition(`The number of tags on ${quote(label)}`, '1', tags.size);
  const [tag] = [...tags].map(([key, value]) => ({ key, value }));
  const id = () => (isObject(value) ? (value.unwrap as Fn).call(value) : value);
  return { label, id, optional, multiple: kind === MULTIPLE, chained, name, tag };
}
