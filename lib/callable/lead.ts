/** Tells a forwarding function or a stand-in where to go now. That place is its *target*. */
export interface Lead {
  /** The current target. For a `partial`, the target depends on which `member` is asked for. */
  current(member?: PropertyKey): unknown;
  /** True for a `partial` that is not empty, and so answers for some members itself. */
  readonly hasMembers?: boolean;
  /** Told when a singleton that is being built gets an object from `member` of the target. */
  noteTaken?(member: string): void;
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

/**
 * Adds a private field to an existing object: `Given` returns that object from its constructor, so
 * it becomes `this` here. The field is invisible to users, and much cheaper than a `WeakMap`.
 */
class WithLead extends Given {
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
  new WithLead(value, lead);
  return value;
}

export function leadOf(value: unknown): Lead | MethodLead | undefined {
  return Object(value) === value ? WithLead.read(value as object) : undefined;
}

/**
 * Unwraps nested stand-ins to reach the real object. Pass `member` to reach the object that
 * provides that member, which matters for a `partial`.
 */
export function behind(value: unknown, member?: PropertyKey): unknown {
  const lead = leadOf(value);
  return lead ? behind(lead.current(member), member) : value;
}

/**
 * The real object that has `member`, behind the stand-in whose lead this is. Returns `undefined` if
 * the stand-in has no target, for example after `dispose()`.
 */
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
