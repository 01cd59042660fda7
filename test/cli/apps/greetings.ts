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

class Sum extends MethodObject({ terms: param() }) {
  static call(a, b) {
    return super.call([a, b]);
  }
  call() {
    return this.terms[0] + this.terms[1];
  }
}
class Join extends Greet {
  call = (...rest) => [this.name, ...rest].join();
}

export default () =>
  createContainer().registerAll({
    greet: Greet,
    sum: Sum,
    inheritedSum: class extends Sum {},
    join: Join,
    commented: new Function('return (a /* ) => { */, b) => a + b')(),
    reset: Reset,
    purge: Purge,
    lambda: (name) => name,
    none: () => 'none',
    object: { call: (name) => name },
    injected: injected({}, (_, name) => name),
    defaulted: (first, { a, b } = {}, last = 'end') => [first, a, b, last].join(),
  });
