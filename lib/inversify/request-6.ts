import type { Injection } from './decorators.js';
import { ARGUMENT_TAGS, type Tag } from './metadata-6.js';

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
 * inversify 6 answers several ids at once only as the arguments of a class, so a collector class is
 * bound for the length of the request. Constraints and dynamic values have to see `parent` in its
 * place. So the collector's first and last arguments are a marker, which puts `parent` there while
 * the arguments between them are planned, and again while they are built.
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
