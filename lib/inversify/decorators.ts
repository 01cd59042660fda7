import 'reflect-metadata/lite';
import { isObject, lineageOf } from '../callable/classify.js';
import { checkTakesNoArguments } from '../callable/constructors.js';
import { seemsToForwardArguments } from '../callable/source.js';
import type { Constructor, Fn } from '../callable/types.js';
import { undeclaredArguments } from '../errors/callables.js';
import type { Path } from '../errors/callwire-error.js';
import { badDefinition, undecorated } from '../errors/definitions.js';
import { quote } from '../errors/text.js';

export type MemberName = string | symbol;

/** One `@inject` or `@multiInject`, with its modifiers. */
export interface Injection {
  /** The class that receives it, which a binding's constraint may ask about. */
  readonly parent: object;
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

/** Where inversify's decorators record a class. inversify exports no reader for that record. */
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
  const lineage = [...lineageOf(Class)] as Constructor[];
  const chooser = lineage.findIndex(choosesWhatItInherits);
  const links = chooser < 0 ? lineage : lineage.slice(0, chooser + 1);
  // Ancestors first, so that a subclass has the last word.
  const records = links.flatMap((link) => ownMetadataOf(link) ?? []).reverse();
  if (records.length === 0) return undefined;

  const hooks = (hook: Hook) => [...new Set(records.flatMap((r) => [...r.lifecycle[hook]]))];
  return {
    args: constructorArgumentsOf(Class, links, path).map((element, index) =>
      element.kind === UNMANAGED ? undefined : injectionOf(Class, `argument ${index + 1}`, element),
    ),
    properties: [...new Map(records.flatMap((record) => [...record.properties]))]
      .filter(([, element]) => element.kind !== UNMANAGED)
      .map(([name, element]) => [name, injectionOf(Class, String(name), element)]),
    postConstruct: hooks('postConstructMethodNames'),
    preDestroy: hooks('preDestroyMethodNames'),
    scope: records.findLast((record) => record.scope)?.scope,
  };
}

function ownMetadataOf(Class: object): ClassMetadata | undefined {
  return Reflect.getOwnMetadata(CLASS_METADATA, Class) as ClassMetadata | undefined;
}

/**
 * Whether the class has `@injectFromBase`, so that its own record is complete. That decorator leaves
 * no mark, but it shows in what it copies, or in an empty record that nothing else would write.
 */
function choosesWhatItInherits(Class: Constructor): boolean {
  const partsOf = (link: object): unknown[] => {
    const { constructorArguments = [], properties, lifecycle } = ownMetadataOf(link) ?? {};
    const hooks = Object.values(lifecycle ?? {}).flatMap((names) => [...names]);
    return [...constructorArguments, ...(properties?.values() ?? []), ...hooks].filter(Boolean);
  };
  const record = ownMetadataOf(Class);
  if (!record) return false;
  const own = partsOf(Class);
  if (own.length === 0) return !record.scope && !Reflect.hasOwnMetadata('design:paramtypes', Class);
  const inherited = [...lineageOf(Class)].slice(1).flatMap(partsOf);
  const isOwnMethod = (part: unknown) =>
    !isObject(part) && Object.hasOwn(Class.prototype as object, part as MemberName);
  return own.some((part) => inherited.includes(part) && !isOwnMethod(part));
}

/** Those of the constructor that gets the arguments of `new Class(...)`. */
function constructorArgumentsOf(
  Class: Constructor,
  links: Constructor[],
  path: Path,
): ElementMetadata[] {
  for (const link of links) {
    const declared = Array.from(ownMetadataOf(link)?.constructorArguments ?? []);
    if (declared.length === 0 && seemsToForwardArguments(link)) continue;
    if (declared.length === 0) break;
    const known = declared.filter((element) => element !== undefined);
    if (known.length < Math.max(declared.length, link.length)) {
      throw undeclaredArguments(Class, path);
    }
    return known;
  }
  checkTakesNoArguments(Class, path);
  return [];
}

function injectionOf(parent: object, label: string, element: ElementMetadata): Injection {
  const { kind, value, optional, chained, name, tags } = element;
  if (kind > UNMANAGED) throw undecorated(parent, label);
  if (tags.size > 1) throw badDefinition(`The number of tags on ${quote(label)}`, '1', tags.size);
  const [tag] = [...tags].map(([key, value]) => ({ key, value }));
  const id = () => (isObject(value) ? (value.unwrap as Fn).call(value) : value);
  return { parent, label, id, optional, multiple: kind === MULTIPLE, chained, name, tag };
}
