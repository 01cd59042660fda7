export { isCallable } from './callable/classify.js';
export { send } from './callable/method.js';
export { toFunction } from './callable/to-function.js';
export { construct } from './definitions/construct.js';
export { derived } from './definitions/derived.js';
export { factory, fromScope } from './definitions/factory.js';
export { lazy, optional } from './definitions/needs.js';
export { group, objectToken, token, valueGroup, valueToken } from './definitions/tokens.js';
export { toDot, toMermaid } from './graph/draw.js';
export { complete } from './container/complete.js';
export { createContainer } from './container/create.js';
export { option, param } from './declare/fields.js';
export { injected } from './declare/injected.js';
export { method } from './declare/method.js';
export { MethodObject } from './declare/method-object.js';
export { Service } from './declare/service.js';
export { CallwireError } from './errors/callwire-error.js';

// The types that users write, plus those that their generated `.d.ts` files need to refer to.
export type { Message } from './callable/method.js';
export type { AnyFunction, Callable, ClassOfMethodObject } from './callable/types.js';
export type {
  Collaborators,
  Group,
  Key,
  Lifetime,
  Needs,
  ObjectToken,
  Provider,
  Provision,
  Resolvable,
  Resolved,
  Token,
  ValueGroup,
  ValueToken,
  WithoutDefault,
} from './definitions/types.js';
export type { Graph, GraphEdge, GraphNode } from './graph/graph.js';
export type { NeededBy, ProvidedBy } from './container/completeness.js';
export type { Container, Override, Scope } from './container/api.js';
export type {
  FieldValues,
  Injected,
  MethodObjectClass,
  MethodObjectInstance,
  Option,
  Param,
  ServiceClass,
  ServiceInstance,
} from './declare/types.js';
export type { ErrorCode } from './errors/callwire-error.js';
