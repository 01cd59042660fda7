// The record that the annotations of inversify 7 and 8 keep of a class. inversify exports no reader
// for it.

// The build for Node replaces this import with one that keeps a polyfill that is already there.
import 'reflect-metadata/lite';

export type MemberName = string | symbol;

export type Hook = 'postConstruct' | 'preDestroy';

export interface ClassMetadata {
  readonly constructorArguments: readonly (ElementMetadata | undefined)[];
  readonly properties: ReadonlyMap<MemberName, ElementMetadata>;
  /** Early releases of inversify 7 keep one name for each hook, and later ones a set. */
  readonly lifecycle: Partial<
    Record<`${Hook}MethodNames`, ReadonlySet<MemberName>> &
      Record<`${Hook}MethodName`, MemberName | undefined>
  >;
  readonly scope?: 'Singleton' | 'Transient' | 'Request' | undefined;
}

/** The annotations of one constructor argument or property. */
export interface ElementMetadata {
  /** A kind above `UNMANAGED` is a modifier with no `@inject`. */
  readonly kind: number;
  readonly value: unknown;
  readonly optional: boolean;
  readonly chained?: boolean;
  readonly name?: PropertyKey | undefined;
  readonly tags?: ReadonlyMap<PropertyKey, unknown>;
}

export const MULTIPLE = 0;
export const SINGLE = 1;
export const UNMANAGED = 2;

export function ownMetadataOf(Class: object): ClassMetadata | undefined {
  const key = '@inversifyjs/core/classMetadataReflectKey';
  return Reflect.getOwnMetadata(key, Class) as ClassMetadata | undefined;
}

export function hooksOf({ lifecycle }: ClassMetadata, hook: Hook): MemberName[] {
  const only = lifecycle[`${hook}MethodName`];
  return only ? [only] : [...(lifecycle[`${hook}MethodNames`] ?? [])];
}

/** The parameter types that `emitDecoratorMetadata` wrote, if the class has its own constructor. */
export function ownParameterTypesOf(Class: object): unknown[] | undefined {
  return Reflect.getOwnMetadata('design:paramtypes', Class) as unknown[] | undefined;
}
