// All test files share one process, and the programs that they start inherit its environment.
// Some libraries write to it: Vite sets NODE_ENV, which changes how React and Next.js behave.
let before;

export const mochaHooks = {
  beforeEach() {
    before = { ...process.env };
  },
  afterEach() {
    for (const name of Object.keys(process.env)) {
      if (!(name in before)) Reflect.deleteProperty(process.env, name);
    }
    Object.assign(process.env, before);
  },
};
