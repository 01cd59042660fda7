const LONGEST_TEXT = 80;
const LONGEST_LIST = 12;
const MOST_LINES = 40;

/** Cuts long text, and escapes whatever could break a line or drive a terminal. */
export function plain(text: string, limit = LONGEST_TEXT): string {
  const short = text.length > limit ? `${text.slice(0, limit)}…` : text;
  return short.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function quote(text: string): string {
  return `"${plain(text).replaceAll('"', '\\"')}"`;
}

export function list(names: readonly string[]): string {
  const shown = names.slice(0, LONGEST_LIST).map(quote).join(', ');
  return names.length > LONGEST_LIST ? `${shown} and ${names.length - LONGEST_LIST} more` : shown;
}

/** A path as one line. A long one keeps both of its ends. */
export function trail(path: readonly string[]): string {
  const half = LONGEST_LIST / 2;
  const shown =
    path.length > LONGEST_LIST + 1
      ? [...path.slice(0, half), `(${path.length - LONGEST_LIST} more)`, ...path.slice(-half)]
      : path;
  return shown.map((name) => plain(name)).join(' → ');
}

/** The name of a class or function. A static member may have replaced it with anything. */
export function nameOf(value: object, fallback = '(anonymous)'): string {
  const { name } = value as { name?: unknown };
  return typeof name === 'string' && name !== '' ? name : fallback;
}

/** Says what a value is without showing what an object holds, which may be secret. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return `the function ${plain(nameOf(value))}`;
  if (typeof value !== 'object' || value === null) return plain(String(value));
  if (Array.isArray(value)) return 'an array';
  const prototype = Object.getPrototypeOf(value) as { constructor?: object } | null;
  const className = nameOf(prototype?.constructor ?? Object, 'Object');
  return className === 'Object' ? 'an object' : `an instance of ${plain(className)}`;
}

/** What something that was thrown has to say. Later lines are indented, so none can pass for ours. */
export function reasonOf(thrown: unknown): string {
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  if (typeof message !== 'string') return describe(thrown);
  const lines = message.trimEnd().split(/\r?\n/, MOST_LINES + 1);
  return lines
    .map((line, i) => (i < MOST_LINES ? plain(line.replaceAll('\t', '  '), 300) : '…'))
    .join('\n    ');
}

/** For a library that reads `name` and `message` from whatever was thrown. */
export function asError(thrown: unknown, thrower: string): Error {
  return typeof (thrown as Partial<Error> | null | undefined)?.message === 'string'
    ? (thrown as Error)
    : new Error(`${thrower} threw ${describe(thrown)}`, { cause: thrown });
}
