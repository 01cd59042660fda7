import { inspect } from 'node:util';
import { quote, reasonOf } from '../errors/text.js';

const STRING_OR_NUMBER = /"(?:[^"\\]+|\\.)*"|-?\d[\d.e+-]*/gi;

/**
 * Parses an argument as JSON, or returns it as text if it isn't JSON. A number that would lose
 * digits becomes a string, even inside an object or an array.
 */
export function readArgument(written: string, warn?: (text: string) => void): unknown {
  // `$(cat file)` keeps the byte-order mark that an editor on Windows has put there.
  const text = written.replace(/^\uFEFF/, '');
  try {
    JSON.parse(text);
  } catch (error) {
    if (/^\s*[{[]/.test(text)) {
      warn?.(`Warning: ${quote(text)} is passed as text, since it is not JSON: ${reasonOf(error)}`);
    }
    return text;
  }
  return JSON.parse(
    text.replace(STRING_OR_NUMBER, (token) =>
      token.startsWith('"') || survivesAsNumber(token) ? token : `"${token}"`,
    ),
  );
}

/** Node decodes its arguments as UTF-8, and puts U+FFFD in place of each byte that does not fit. */
export function warnIfNotUtf8(written: unknown, warn: (text: string) => void): void {
  if (typeof written !== 'string' || !written.includes('\uFFFD')) return;
  warn(
    `Warning: ${quote(written)} has U+FFFD in it, so it was probably not UTF-8 and has lost characters. ` +
      'If it came from a file, convert that first, as with: iconv -f windows-1252 -t utf-8',
  );
}

function survivesAsNumber(literal: string): boolean {
  const number = Number(literal);
  if (/^-?\d+$/.test(literal)) return Number.isSafeInteger(number);
  return significantDigits(literal) === significantDigits(String(number));
}

function significantDigits(literal: string): string {
  return literal.replace(/e.*|[-.]/gi, '').replace(/^0+|0+$/g, '');
}

/** Prints a string as it is, and other values as JSON. Uses `inspect` if JSON would lose data. */
export function formatResult(result: unknown): string {
  if (typeof result === 'string') return result;
  try {
    return JSON.stringify(result, refuseLosses, 2);
  } catch {
    return inspect(result, { depth: null, maxArrayLength: null, maxStringLength: null });
  }
}

function refuseLosses(_key: string, value: unknown): unknown {
  const tag = Object.prototype.toString.call(value);
  const isKept = /Object|Array\]|String|Boolean|Null|Undefined/.test(tag) || Number.isFinite(value);
  if (!isKept) throw new TypeError(`JSON would lose ${tag}`);
  return value;
}
