// The classes that every contestant wires. Each is compiled from its own text: classes made by one
// expression would share their inline caches, and real ones do not.

export const ROTATION = 8;
export const range = (length) => Array.from({ length }, (_, index) => index);
export const compile = (source, scope = {}) =>
  new Function(...Object.keys(scope), `return ${source}`)(...Object.values(scope));

/**
 * A class whose constructor takes `needs` by name and keeps them as `a`, `b` and `c`. Its factories
 * build it: `fromList` takes the needs as arguments, and `fromRecord` by their names.
 */
export function subject(name, needs = []) {
  const body = needs.map((need, index) => `this.${'abc'[index]} = ${need};`).join(' ');
  const list = needs.join(', ');
  const Class = compile(`class ${name}_ { constructor(${list}) { ${body} } }`);
  return {
    name,
    needs,
    Class,
    fromList: () => compile(`(${list}) => new Class(${list})`, { Class }),
    fromRecord: () => compile(`({ ${list} }) => new Class(${list})`, { Class }),
  };
}

export const leaves = (count) => range(count).map((i) => subject(`leaf${i}`));

/** Each subject but the first needs one that comes before it. */
export const application = (count) =>
  range(count).map((i) => subject(`part${i}`, i === 0 ? [] : [`part${(i - 1) >> 1}`]));

/** Binary trees of 15. */
export function forest() {
  const trees = range(ROTATION).map((t) =>
    range(15)
      .reverse()
      .map((i) => subject(`t${t}n${i}`, i < 7 ? [1, 2].map((c) => `t${t}n${2 * i + c}`) : [])),
  );
  return { all: trees.flat(), roots: trees.map((tree) => tree.at(-1)) };
}

/** For each route, a repository and a handler that need the request and a singleton. */
export function routes() {
  return {
    singletons: [subject('db'), subject('logger')],
    routes: range(ROTATION).map((i) => ({
      repository: subject(`repository${i}`, ['request', 'db']),
      handler: subject(`handler${i}`, ['request', `repository${i}`, 'logger']),
    })),
  };
}

/** `count` bindings: the callable `notify`, ten that need it, and an application that does not. */
export function suite(count) {
  const dependents = range(10).map((i) => subject(`sender${i}`, ['notify', `part${i}`]));
  return { dependents, all: [...application(count - 11), ...dependents] };
}

/** Objects whose one method reads a field, each with a function that calls it on what it is given. */
export const services = () =>
  range(ROTATION).map((i) => ({
    object: compile(`new (class { step${i} = ${i}; add${i}(n) { return n + this.step${i}; } })()`),
    callerOf: (service) => compile(`(n) => service.add${i}(n)`, { service }),
  }));

/** One object with the fields and methods of all the services, and a decoy whose results are wrong. */
export function merged(services) {
  const members = services.map(({ object }, i) => ({ ...object, [`add${i}`]: object[`add${i}`] }));
  const replacement = Object.assign({}, ...members);
  return { replacement, decoy: { ...replacement, step1: NaN } };
}

export const adders = () => range(ROTATION).map((i) => compile(`(n) => n + ${i}`));
