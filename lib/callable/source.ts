// Some facts about a class show only in its text, since nothing may be constructed to find out.

export function sourceOf(value: object): string {
  return Function.prototype.toString.call(value);
}

export function isNative(source: string): boolean {
  return source.length < 200 && /\{\s*\[native code\]\s*\}$/.test(source);
}

/** The class that `Class` extends. `util.deprecate` also inherits from a function, but is no subclass. */
export function parentOf(Class: { prototype: unknown }): (new () => object) | undefined {
  const parent = Object.getPrototypeOf(Class) as { prototype?: unknown } | null;
  const isParent =
    typeof parent === 'function' &&
    !!Class.prototype &&
    Object.getPrototypeOf(Class.prototype) === (parent as typeof Class).prototype;
  return isParent ? (parent as new () => object) : undefined;
}

/** Whether a subclass has no constructor of its own, or one that hands all its arguments on. */
export function forwardsArguments(Class: { length: number }): boolean {
  if (Class.length > 0) return false;
  const source = sourceOf(Class);
  if (/^class\b/.test(source) && !/\bsuper\s*\(/.test(source)) return true;
  return /\bsuper\s*\(\s*\.\.\.[\w$]+\s*\)|\(this, ?(?:[\w$]+, ?)?arguments\)/.test(source);
}

/** Whether `new Class()` would leave a constructor without arguments that it counts on. */
export function takesArguments(Class: new () => object): boolean {
  if (Class.length > 0) return true;
  let link = Class;
  for (let parent; forwardsArguments(link) && (parent = parentOf(link));) link = parent;
  if (link.length === 0) return false;

  // `EventEmitter` and a `constructor(options?)` have a length too, so look at how it is used.
  const source = sourceOf(link);
  const isModern = /^class\b/.test(source);
  const [, first] = (isModern ? /\bconstructor\s*\(\s*(\w+)/ : /\(\s*(\w+)/).exec(source) ?? [];
  if (!first) return isModern;
  const isGuarded = new RegExp(
    `(?<![.\\w])${first}\\s*(?:\\?|\\|\\||&&|[!=]==?)|if\\s*\\(!?${first}\\)|\\.\\.\\.${first}\\b`,
  ).test(source);
  return !isGuarded && (isModern || new RegExp(`this\\.\\w+\\s*=\\s*${first}\\b`).test(source));
}
