import { isObject, lineageOf } from '../callable/classify.js';
import { checkTakesNoArguments } from '../callable/constructors.js';
import { seemsToForwardArguments } from '../callable/source.js';
import type { Constructor, Fn } from '../callable/types.js';
import { undeclaredArguments } from '../errors/callables.js';
import type { Path } from '../errors/callwire-error.js';
import { badDefinition, missingInject } from '../errors/definitions.js';
import { mixedVersions } from '../errors/inversify.js';
import { quote } from '../errors/text.js';
import { hasMembersOf6, isInjectableOf6, metadataOf6 } from './metadata-6.js';
import {
  hooksOf,
  MULTIPLE,
  ownMetadataOf,
  ownParameterTypesOf,
  UNMANAGED,
  type ClassMetadata,
  type ElementMetadata,
  type Hook,
  type MemberName,
} from './metadata.js';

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

/** What inversify's annotations say of a class, inherited ones included. */
export interface Annotations {
  /** An `@unmanaged` argument is `undefined`. */
  readonly args: readonly (Injection | undefined)[];
  readonly properties: readonly (readonly [MemberName, Injection])[];
  readonly postConstruct: readonly MemberName[];
  readonly preDestroy: readonly MemberName[];
  readonly scope: ClassMetadata['scope'];
}

/** `undefined` if neither the class nor an ancestor has an annotation of inversify 6, 7 or 8. */
export function annotationsOf(Class: Constructor, path: Path): Annotations | undefined {
  const lineage = [...lineageOf(Class)] as Constructor[];
  const chooser = lineage.findIndex(choosesWhatItInherits);
  const links = chooser < 0 ? lineage : lineage.slice(0, chooser + 1);
  // Ancestors first, so that a subclass's entries override theirs.
  const records = links.flatMap((link) => ownMetadataOf(link) ?? []).reverse();
  if (records.length > 0) {
    if (hasMembersOf6(Class)) throw mixedVersions(Class);
    const Receiver = links.find(declaresItsArguments) ?? Class;
    return annotationsFrom(
      Class,
      records,
      checkedArguments(Class, Receiver, ownMetadataOf(Receiver), path),
    );
  }
  if (!isInjectableOf6(Class) && !hasMembersOf6(Class)) return undefined;
  const record = metadataOf6(Class, lineage);
  return annotationsFrom(Class, [record], checkedArguments(Class, Class, record, path));
}

function annotationsFrom(
  Class: Constructor,
  records: readonly ClassMetadata[],
  args: readonly ElementMetadata[],
): Annotations {
  const hooks = (hook: Hook) => [...new Set(records.flatMap((record) => hooksOf(record, hook)))];
  return {
    args: args.map((element, index) =>
      element.kind === UNMANAGED ? undefined : injectionOf(Class, `argument ${index + 1}`, element),
    ),
    properties: [...new Map(records.flatMap((record) => [...record.properties]))]
      .filter(([, element]) => element.kind !== UNMANAGED)
      .map(([name, element]) => [name, injectionOf(Class, String(name), element)]),
    postConstruct: hooks('postConstruct'),
    preDestroy: hooks('preDestroy'),
    scope: records.findLast((record) => record.scope)?.scope,
  };
}

/**
 * Whether the class has `@injectFromBase`, in which case its own metadata is complete. That
 * annotation sets no flag, so this looks for its effects: entries taken from an ancestor, or an
 * empty record, which no other annotation would have written.
 */
function choosesWhatItInherits(Class: Constructor): boolean {
  const record = ownMetadataOf(Class);
  if (!record) return false;
  const own = entriesOf(Class);
  if (own.length === 0) return !record.scope && !ownParameterTypesOf(Class);
  const inherited = [...lineageOf(Class)].slice(1).flatMap(entriesOf);
  const isOwnMethod = (entry: unknown) =>
    !isObject(entry) && Object.hasOwn(Class.prototype as object, entry as MemberName);
  return own.some((entry) => inherited.includes(entry) && !isOwnMethod(entry));
}

/** Each argument, property and hook name in the class's own record. */
function entriesOf(Class: object): unknown[] {
  const record = ownMetadataOf(Class);
  if (!record) return [];
  return [
    ...record.constructorArguments,
    ...record.properties.values(),
    ...hooksOf(record, 'postConstruct'),
    ...hooksOf(record, 'preDestroy'),
  ].filter(Boolean);
}

/** False for a subclass that takes its parent's injected arguments. Only source text can tell. */
function declaresItsArguments(Class: Constructor): boolean {
  return !!ownMetadataOf(Class)?.constructorArguments.length || !seemsToForwardArguments(Class);
}

/**
 * The arguments for `new Class(...)`, which go to the constructor of `Receiver`. Throws if one of
 * them has no metadata.
 */
function checkedArguments(
  Class: Constructor,
  Receiver: Constructor,
  record: ClassMetadata | undefined,
  path: Path,
): ElementMetadata[] {
  const declared = record?.constructorArguments ?? [];
  const known = declared.filter((element) => element !== undefined);
  if (declared.length === 0) checkTakesNoArguments(Class, path);
  else if (known.length < Math.max(declared.length, Receiver.length)) {
    throw undeclaredArguments(Class, path);
  }
  return known;
}

function injectionOf(parent: object, label: string, element: ElementMetadata): Injection {
  const { kind, value, optional, chained, name, tags } = element;
  if (kind > UNMANAGED) throw missingInject(parent, label);
  if (tags && tags.size > 1) {
    throw badDefinition(`The number of tags on ${quote(label)}`, '1', tags.size);
  }
  const [tag] = [...(tags ?? [])].map(([key, value]) => ({ key, value }));
  const id = () => (isObject(value) && value.unwrap ? (value.unwrap as Fn).call(value) : value);
  return { parent, label, id, optional, multiple: kind === MULTIPLE, chained, name, tag };
}
