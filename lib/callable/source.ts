// The only file that reads source text. Compilers change that text, so it is read only for
// warnings, and for the few facts that nothing else can tell without running the user's code.

/**
 * Matches comments, strings, template literals and regex literals. A `/` starts a regex only where
 * an operand is expected.
 */
const NOT_CODE =
  /\/\*[^]*?\*\/|\/\/.*|(["'`])(?:\\[^]|(?!\1)[^\\])*\1|(?<=(?:[(,=:[!&|?{;>]|return)\s*)\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//g;

function sourceOf(fn: object): string {
  return Function.prototype.toString.call(fn);
}

/**
 * The source without comments or string contents. The string `"call"` is kept, because compilers
 * turn a `call` field into code such as `__publicField(this, "call", …)`.
 */
export function codeOf(fn: object): string {
  return sourceOf(fn).replace(NOT_CODE, (text, quote) => {
    if (!quote) return ' ';
    return text.slice(1, -1) === 'call' ? '"call"' : (text.match(/\$\{[^}]*\}/g)?.join() ?? '""');
  });
}

/** Whether a function is built in, bound or a proxy. None of these has source text. */
export function isNative(fn: object): boolean {
  const source = sourceOf(fn);
  return source.length < 200 && /^function[^{]*\{\s*\[native code\]\s*\}$/.test(source);
}

export function hasClassSyntax(fn: object): boolean {
  return /^class\b/.test(sourceOf(fn));
}

/** Whether a class has a `call` field of its own, as written or as a compiler leaves it. */
export function hasCallField(Class: object): boolean {
  const code = codeOf(Class);
  if (/\.call\s*=[^=]|"call"|\bassign\(this\b[^]*\bcall\b/.test(code)) return true;
  // Directly inside the class body, `call =` declares a field. Any deeper, it sets a variable.
  let depth = 0;
  for (const [token] of code.matchAll(/[({})]|(?<![\w$#.])call\s*=/g)) {
    if (token.length === 1) depth += '({'.includes(token) ? 1 : -1;
    else if (depth === 1) return hasClassSyntax(Class);
  }
  return false;
}

/** Whether a plain function is a class compiled to ES5, with a `call` field and no methods. */
export function assignsCallToThis(fn: object): boolean {
  if (!sourceOf(fn).includes('call')) return false;
  const code = codeOf(fn);
  return /\bthis\.call\s*=[^=]|\bthis,\s*(?:[\w$]+=)?"call"/.test(code) && !/\bclass\b/.test(code);
}

export function hasAsyncCallField(Class: object): boolean {
  return /(?:\bcall\s*=|"call")(?:(?!=>|\bfunction\b)[^;]){0,200}\basync\b/.test(codeOf(Class));
}

/** Whether a subclass seems to have no constructor, or one that only passes its arguments on. */
export function seemsToForwardArguments(Class: { length: number }): boolean {
  if (Class.length > 0) return false;
  const code = codeOf(Class);
  if (!hasClassSyntax(Class)) return /\barguments\b(?!\[\d|\.length\s*>)/.test(code);
  return !/\bsuper\s*\(/.test(code) || /\bsuper\s*\(\s*\.\.\./.test(code);
}
