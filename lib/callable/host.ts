/** The parts of Node's `process` that the core uses where they exist. A browser has neither. */
interface Host {
  emitWarning?(message: string, name: string, code?: string): void;
  getBuiltinModule?(name: string): Record<string, unknown> | undefined;
}

function host(): Host | undefined {
  return (globalThis as { process?: Host }).process;
}

/** Gets an export of a Node module without an `import`, which would fail in a browser. */
export function builtIn(module: string, name: string): unknown {
  return host()?.getBuiltinModule?.(`node:${module}`)?.[name];
}

const warnedAbout = new WeakSet();

/** Emits a process warning, at most once for each class. */
export function warnOnce(Class: object, message: string, code?: string): void {
  if (warnedAbout.has(Class)) return;
  warnedAbout.add(Class);
  warn(message, code);
}

export function warn(message: string, code?: string): void {
  host()?.emitWarning?.(message, 'CallwireWarning', code);
}
