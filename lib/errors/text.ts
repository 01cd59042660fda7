import { peek } from './peek.js';

const LONGEST_TEXT = 80;
const LONGEST_LIST = 12;
const MOST_LINES = 40;

/** Truncates long text, and escapes line breaks and terminal control characters. */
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

/** Formats a path as `a → b → c`. A long path is shortened in the middle. */
export function trail(path: readonly string[]): string {
  const half = LONGEST_LIST / 2;
  const shown =
    path.length > LONGEST_LIST + 1
      ? [...path.slice(0, half), `(${path.length - LONGEST_LIST} more)`, ...path.slice(-half)]
      : path;
  return shown.map((name) => plain(name)).join(' → ');
}

/** The name of a class or function. A static `name` member can be any value, so this checks it. */
export function nameOf(value: object, fallback = '(anonymous)'): string {
  const { name } = value as { name?: unknown };
  return typeof name === 'string' && name !== '' ? name : fallback;
}

/** Describes a value for a message. It never shows an object's contents, which may be secret. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return `the function ${plain(nameOf(value))}`;
  if (typeof value !== 'object' || value === null) return plain(String(value));
  if (Array.isArray(value)) return 'an array';
  const prototype = peek(() => Object.getPrototypeOf(value) as { constructor?: object } | null);
  const className = nameOf(prototype?.constructor ?? Object, 'Object');
  return className === 'Object' ? 'an object' : `an instance of ${plain(className)}`;
}

/**
 * The message of a thrown value. Lines after the first are indented, so that they can't be mistaken
 * for lines of callwire's own message.
 */
export function reasonOf(thrown: unknown): string {
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  if (typeof message !== 'string') return describe(thrown);
  const lines = message.trimEnd().split(/\r?\n/, MOST_LINES + 1);
  return lines
    .map((line, i) => (i < MOST_LINES ? plain(line.replaceAll('\t', '  '), 300) : '…'))
    .join('\n    ');
}
