import { substitute } from '../wiring/changes.js';
import { closeAll } from '../lifecycle/closing.js';
import { Fake } from '../wiring/fake.js';
import type { Registry } from '../wiring/registry.js';
import { ASYNC_DISPOSE, DISPOSE } from '../lifecycle/symbols.js';

/** The overrides of one container that are in force. */
export class Overrides {
  readonly #registry: Registry;
  /** Each fake, with the function that takes it out of the registry. */
  readonly #active = new Map<Fake, () => void>();

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  add(key: unknown, provider: unknown): object {
    const fake = new Fake();
    this.#active.set(fake, substitute(this.#registry, key, provider, fake));
    let restored: Promise<void> | undefined;
    const restore = (): Promise<void> => {
      this.#withdraw(fake);
      return (restored ??= closeAll(fake.open));
    };
    return { restore, [DISPOSE]: restore, [ASYNC_DISPOSE]: restore };
  }

  restoreAll(): Promise<void> {
    const fakes = [...this.#active.keys()];
    for (const fake of fakes) this.#withdraw(fake);
    // They close as one, since what was built from one fake may need what was built from another.
    return closeAll(new Set(fakes.flatMap((fake) => [...(fake.open ?? [])])));
  }

  #withdraw(fake: Fake): void {
    fake.active = false;
    this.#active.get(fake)?.();
    this.#active.delete(fake);
  }
}
