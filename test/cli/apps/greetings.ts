import { createContainer, injected, MethodObject, option, param } from 'callwire';

class Greet extends MethodObject({ name: param() }) {
  call() {
    return `Hello ${this.name}`;
  }
}
class Reset extends MethodObject({}) {
  call() {
    return 'reset';
  }
}
class Purge extends MethodObject({ dryRun: option().optional() }) {
  call() {
    return this.dryRun;
  }
}

export default () =>
  createContainer().registerAll({
    greet: Greet,
    reset: Reset,
    purge: Purge,
    lambda: (name) => name,
    none: () => 'none',
    object: { call: (name) => name },
    injected: injected({}, (_, name) => name),
    defaulted: (first, { a, b } = {}, last = 'end') => [first, a, b, last].join(),
  });
