import { codeOf, isNative } from '../callable/source.js';

/** The maximum number of arguments that a function can read, or `Infinity` if that is unknown. */
export function mostParameters(fn: unknown): number {
  if (typeof fn !== 'function' || isNative(fn)) return Infinity;
  const code = codeOf(fn);
  if (/\barguments\b/.test(code)) return Infinity;
  if (/^(?:async\s+)?[\w$]+\s*=>/.test(code)) return 1;
  // `length` leaves out parameters with defaults, so this counts commas.
  const list = /^[^(]*\(([^()]*)\)\s*(?:=>|\{)/.exec(code)?.[1];
  if (list === undefined || list.includes('...')) return Infinity;
  return list.trim() === '' ? 0 : list.split(',').length;
}
