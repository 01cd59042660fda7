import { Container } from 'inversify';

/** What the engine needs to know of a singleton `S`. */
export interface SingletonBuilder<S, Built> {
  /** The singletons that `singleton` needs, and that are still to be built. */
  unbuiltNeedsOf(singleton: S): S[];
  /** inversify awaits anything with a `then`, so this must return a wrapper that has none. */
  build(singleton: S): Built;
}

/** inversify reports a chain of over 500 as a cycle, so a long one is handed over in pieces. */
const LONGEST_PIECE = 200;

/**
 * Builds a container's own singletons in inversify, which walks their needs and builds each once.
 * A binding costs microseconds, so a singleton is bound when it is first needed.
 *
 * Each id is a new symbol that is bound once and never unbound, and the container is `jitless`.
 * .ci/build/inline.js relies on both, to leave parts of inversify out for Node and for the edge.
 */
export class Engine<S extends { readonly name: string }, Built extends object> {
  readonly #singletons: SingletonBuilder<S, Built>;
  readonly #inversify = new Container({ jitless: true });
  /** The inversify id of each singleton that is bound and not built yet. */
  readonly #ids = new Map<S, symbol>();

  constructor(singletons: SingletonBuilder<S, Built>) {
    this.#singletons = singletons;
  }

  get(singleton: S): Built {
    return this.#inversify.get<Built>(this.#ids.get(singleton) ?? this.#bind(singleton, 0));
  }

  #bind(singleton: S, depth: number): symbol {
    const needs = depth < LONGEST_PIECE ? this.#singletons.unbuiltNeedsOf(singleton) : [];
    const needIds = needs.map((need) => this.#ids.get(need) ?? this.#bind(need, depth + 1));
    const id = Symbol(singleton.name);
    const build = this.#builderOf(singleton);
    const to = this.#inversify.bind<Built>(id);
    const binding =
      needs.length > 0 ? to.toResolvedValue<object[]>(build, needIds) : to.toDynamicValue(build);
    binding.inSingletonScope();
    this.#ids.set(singleton, id);
    return id;
  }

  /**
   * inversify keeps the returned function for ever. So the function drops its reference to
   * `singleton` after the build, to let it be garbage collected.
   */
  #builderOf(singleton: S | undefined): () => Built {
    let built: Built;
    return () => {
      const unbuilt = singleton;
      if (!unbuilt) return built;
      built = this.#singletons.build(unbuilt);
      this.#ids.delete(unbuilt);
      singleton = undefined;
      return built;
    };
  }
}
