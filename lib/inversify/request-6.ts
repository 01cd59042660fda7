import type { Injection } from './annotations.js';
import { ARGUMENT_TAGS, PARAMETER_TYPES, type Tag } from './metadata-6.js';

/** The parts of an inversify 6 `Container` that one request needs. */
export interface Inversify6 {
  readonly options: { readonly autoBindInjectable?: boolean };
  bind(id: symbol): {
    to(Class: object): unknown;
    toDynamicValue(build: (context: { currentRequest: Request }) => unknown): {
      inTransientScope(): { when(constraint: (request: Request) => boolean): unknown };
    };
  };
  unbind(id: symbol): void;
  get(id: symbol): unknown;
}

interface Request {
  readonly parentRequest: Request;
  serviceIdentifier: unknown;
  readonly bindings: [{ implementationType: unknown }];
}

export function isVersion6(container: object): container is Inversify6 {
  return 'applyCustomMetadataReader' in container;
}

/**
 * The values for the injections of `parent`, from one request to an inversify 6 container.
 *
 * inversify 6 can resolve several ids in one request only as the constructor arguments of a class,
 * so this binds a temporary `Collector` class. But constraints and dynamic values must see `parent`
 * as the class that is asking. So the collector gets a marker as its first and last argument: the
 * first swaps `parent` in, and the last swaps the collector back. This happens once while inversify
 * plans the request, and again while it builds.
 */
export function injectFrom6(
  container: Inversify6,
  parent: object,
  injections: readonly Injection[],
): unknown[] {
  const [collector, marker] = [Symbol('request'), Symbol('marker')];
  class Collector {
    readonly values: unknown[];

    constructor(...values: unknown[]) {
      this.values = values.slice(1, -1);
    }
  }
  const markerTags = [{ key: 'inject', value: marker }];
  const tags = [markerTags, ...injections.map(tagsOf), markerTags];
  Reflect.defineMetadata(ARGUMENT_TAGS, tags, Collector);
  // This is what `@injectable()` writes, and inversify 6.0 builds no class without it.
  Reflect.defineMetadata(PARAMETER_TYPES, [], Collector);

  container.bind(collector).to(Collector);
  const swapParent = ({ parentRequest }: Request) => {
    const isFirst = parentRequest.serviceIdentifier === collector;
    parentRequest.serviceIdentifier = isFirst ? parent : collector;
    parentRequest.bindings[0].implementationType = isFirst ? parent : Collector;
    return true;
  };
  const markerBinding = container
    .bind(marker)
    .toDynamicValue(({ currentRequest }) => swapParent(currentRequest));
  markerBinding.inTransientScope().when(swapParent);
  try {
    return (container.get(collector) as Collector).values;
  } finally {
    container.unbind(collector);
    container.unbind(marker);
  }
}

function tagsOf({ id, multiple, optional, name, tag }: Injection): Tag[] {
  const tags: Tag[] = [{ key: multiple ? 'multi_inject' : 'inject', value: id() }];
  if (optional) tags.push({ key: 'optional', value: true });
  if (name !== undefined) tags.push({ key: 'named', value: name });
  return tag ? [...tags, tag] : tags;
}
