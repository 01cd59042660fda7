import type { ObjectKey } from '../definitions/keys.js';
import { closeAll } from '../lifecycle/closing.js';
import { outsideAnySubstitution } from '../lifecycle/in-force.js';
import { openInstancesOf, type Instance } from '../lifecycle/instance.js';
import { ASYNC_DISPOSE, DISPOSE } from '../callable/symbols.js';
import type { Binding } from '../wiring/binding.js';
import { addFake, withdraw } from '../wiring/changes.js';
import type { Fake } from '../wiring/fake.js';
import type { Registry } from '../wiring/registry.js';

/** The overrides of one container that are in force. */
export class Overrides {
  readonly #registry: Registry;
  readonly #active = new Map<Fake, Binding>();

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  add(key: ObjectKey, provider: unknown): object {
    const fake: Fake = { active: true, onlyWatches: false, open: undefined };
    const binding = addFake(this.#registry, key, provider, fake);
    this.#active.set(fake, binding);
    let restored: Promise<void> | undefined;
    const restore = (): Promise<void> => {
      this.#withdraw(fake, binding);
      return (restored ??= closeWithdrawn(openInstancesOf(fake), [binding]));
    };
    return { restore, [DISPOSE]: restore, [ASYNC_DISPOSE]: restore };
  }

  restoreAll(): Promise<void> {
    const active = [...this.#active];
    for (const [fake, binding] of active) this.#withdraw(fake, binding);
    // Close the instances of all fakes together, because an instance built from one fake may need
    // an instance built from another.
    const open = new Set(active.flatMap(([fake]) => [...(openInstancesOf(fake) ?? [])]));
    return closeWithdrawn(
      open,
      active.map(([, binding]) => binding),
    );
  }

  #withdraw(fake: Fake, binding: Binding): void {
    fake.active = false;
    if (this.#active.delete(fake)) withdraw(this.#registry, binding);
  }
}

function closeWithdrawn(open: Set<Instance> | undefined, withdrawn: Binding[]): Promise<void> {
  return outsideAnySubstitution(() => closeAll(open, { withdrawn }));
}
