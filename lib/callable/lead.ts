/** Where a forwarding function, a stand-in or a method of a stand-in leads. */
export interface Lead {
  /** The function or the object behind it now. */
  current(): unknown;
}

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- It lends `this` to a subclass.
class Given {
  constructor(value: object) {
    return value;
  }
}

/** A private field can be put on any object. It is unseen, and much cheaper than a `WeakMap`. */
class Marked extends Given {
  readonly #lead: Lead;
  readonly #method: PropertyKey | undefined;

  constructor(value: object, lead: Lead, method: PropertyKey | undefined) {
    super(value);
    this.#lead = lead;
    this.#method = method;
  }

  static read(value: object): { lead: Lead; method: PropertyKey | undefined } | undefined {
    return #lead in value ? { lead: value.#lead, method: value.#method } : undefined;
  }
}

export function markLead<T extends object>(value: T, lead: Lead, method?: PropertyKey): T {
  new Marked(value, lead, method);
  return value;
}

export function leadOf(value: unknown): ReturnType<typeof Marked.read> {
  return Object(value) === value ? Marked.read(value as object) : undefined;
}
