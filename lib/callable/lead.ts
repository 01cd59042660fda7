/** Where a forwarding function or a stand-in leads. */
export interface Lead {
  /** The function or the object behind it now. For a `partial`, that depends on the `member`. */
  current(member?: PropertyKey): unknown;
}

/** The lead of a method that was read from a stand-in. */
export interface MethodLead extends Lead {
  readonly standIn: Lead;
  readonly name: PropertyKey;
}

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- It lends `this` to a subclass.
class Given {
  constructor(value: object) {
    return value;
  }
}

/** A private field can be put on any object. It is invisible, and much cheaper than a `WeakMap`. */
class Marked extends Given {
  readonly #lead: Lead;

  constructor(value: object, lead: Lead) {
    super(value);
    this.#lead = lead;
  }

  static read(value: object): Lead | undefined {
    return #lead in value ? value.#lead : undefined;
  }
}

export function markLead<T extends object>(value: T, lead: Lead): T {
  new Marked(value, lead);
  return value;
}

export function leadOf(value: unknown): Lead | MethodLead | undefined {
  return Object(value) === value ? Marked.read(value as object) : undefined;
}

/** The real object behind any number of stand-ins, or the one that has their `member`. */
export function behind(value: unknown, member?: PropertyKey): unknown {
  const lead = leadOf(value);
  return lead ? behind(lead.current(member), member) : value;
}

/** The same from a stand-in's lead. It is `undefined` if there is no object, as after `dispose()`. */
export function holderBehind(
  standIn: Lead,
  member: PropertyKey,
): Record<PropertyKey, unknown> | undefined {
  try {
    return behind(standIn.current(), member) as Record<PropertyKey, unknown>;
  } catch {
    return undefined;
  }
}
