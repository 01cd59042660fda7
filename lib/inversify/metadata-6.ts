// Reads inversify 6's annotations into the record that later versions keep.
import { missingInject } from '../errors/definitions.js';
import { unreadAnnotation } from '../errors/inversify.js';
import {
  ownParameterTypesOf,
  SINGLE,
  UNMANAGED,
  type ClassMetadata,
  type ElementMetadata,
  type MemberName,
} from './metadata.js';

/** What one annotation wrote. */
export interface Tag {
  readonly key: PropertyKey;
  readonly value: unknown;
}

/** The tags of each argument by its index, or of each property by its name. */
type Tags = Record<MemberName, readonly Tag[] | undefined>;

export const ARGUMENT_TAGS = 'inversify:tagged';
export const PARAMETER_TYPES = 'inversify:paramtypes';
const PROPERTY_TAGS = 'inversify:tagged_props';
const MEMBER_KEYS = [ARGUMENT_TAGS, PROPERTY_TAGS, 'post_construct', 'pre_destroy'];

const READ_TAGS: PropertyKey[] = ['inject', 'optional', 'unmanaged'];
/** Any other tag is from `@tagged`. */
const UNREAD_ANNOTATIONS = new Map<PropertyKey, string>([
  ['multi_inject', 'multiInject'],
  ['named', 'named'],
  ['name', 'targetName'],
]);

/** Whether the class or an ancestor has an inversify 6 annotation on an argument or a member. */
export function hasMembersOf6(Class: object): boolean {
  return MEMBER_KEYS.some((key) => Reflect.getMetadata(key, Class));
}

export function isInjectableOf6(Class: object): boolean {
  return Reflect.getMetadata(PARAMETER_TYPES, Class) !== undefined;
}

/**
 * The whole record of a class, inherited as in inversify 6: properties come from every ancestor,
 * and the arguments and each hook from the nearest class that has any.
 */
export function metadataOf6(Class: object, lineage: readonly object[]): ClassMetadata {
  const properties: Tags = {};
  for (const link of [...lineage].reverse()) {
    Object.assign(properties, Reflect.getOwnMetadata(PROPERTY_TAGS, link));
  }
  const hook = (key: string) =>
    (Reflect.getMetadata(key, Class) as { value: MemberName } | undefined)?.value;
  return {
    constructorArguments: argumentsOf(Class),
    properties: new Map(
      Reflect.ownKeys(properties).map((name) => [
        name,
        elementOf(Class, String(name), properties[name] ?? []),
      ]),
    ),
    lifecycle: {
      postConstructMethodName: hook('post_construct'),
      preDestroyMethodName: hook('pre_destroy'),
    },
  };
}

/** An argument with no annotation is injected by its emitted type. */
function argumentsOf(Class: object): (ElementMetadata | undefined)[] {
  // inversify 6 would build the parent's arguments, for a constructor that has no use for them.
  if (ownParameterTypesOf(Class)?.length === 0) return [];
  const types = (Reflect.getMetadata('design:paramtypes', Class) ?? []) as unknown[];
  const elements = types.map((value): ElementMetadata | undefined =>
    value ? { kind: SINGLE, value, optional: false } : undefined,
  );
  const tagged = (Reflect.getMetadata(ARGUMENT_TAGS, Class) ?? {}) as Tags;
  for (const [index, tags = []] of Object.entries(tagged)) {
    elements[Number(index)] = elementOf(Class, `argument ${Number(index) + 1}`, tags);
  }
  return elements;
}

function elementOf(Class: object, label: string, tags: readonly Tag[]): ElementMetadata {
  const values = new Map(tags.map(({ key, value }) => [key, value]));
  for (const key of values.keys()) {
    if (READ_TAGS.includes(key)) continue;
    throw unreadAnnotation(Class, label, UNREAD_ANNOTATIONS.get(key) ?? 'tagged');
  }
  const kind = values.has('unmanaged') ? UNMANAGED : SINGLE;
  if (kind === SINGLE && !values.has('inject')) throw missingInject(Class, label);
  return { kind, value: values.get('inject'), optional: values.has('optional') };
}
