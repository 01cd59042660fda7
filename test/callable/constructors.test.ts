import { EventEmitter } from 'node:events';
import { Agent } from 'node:http';
import { Readable } from 'node:stream';
import { construct, createContainer, toFunction, valueToken } from 'callwire';
import { expect } from 'chai';
import { warningsFrom } from '../support/warnings.js';

class Repository {
  constructor(db) {
    this.db = db;
  }
  call() {
    return this.db;
  }
}
const build = (Class, ...keys) =>
  createContainer()
    .register(Class, ...keys)
    .resolve(Class);

describe('a subclass that inherits a constructor with parameters', () => {
  it('is built with no arguments, and gets one warning that says what to do', () => {
    class Users extends Repository {}
    class Forwarding extends Users {
      constructor(...args) {
        super(...args);
      }
    }
    class Commented extends Repository {
      /* constructor() { super('db'); } */
      text = 'super(1)';
    }
    for (const Class of [Users, Forwarding, Commented]) {
      const warnings = warningsFrom(() => {
        expect(build(Class)).to.be.instanceOf(Class).and.include({ db: undefined });
        expect(toFunction(Class)()).to.equal(undefined);
        construct(Class);
      });
      expect(warnings).to.have.length(1);
      expect(warnings[0])
        .to.include(`from Repository. List their keys: register(${Class.name}, [...])`)
        .and.include('write []');
    }
  });

  it('gets no warning when its keys are listed, even as an empty list', () => {
    class Users extends Repository {}
    const warnings = warningsFrom(() => {
      expect(build(Users, [valueToken('db', { default: 'main' })]).db).to.equal('main');
      expect(build(Users, []).db).to.equal(undefined);
    });
    expect(warnings).to.eql([]);
  });

  it('gets no warning when the constructor belongs to Node, or the arguments are fixed', () => {
    class Fixed extends Repository {
      constructor() {
        super('fixed');
      }
    }
    const warnings = warningsFrom(() => {
      for (const Base of [Fixed, EventEmitter, Readable, Agent, Error, Map, EventTarget]) {
        expect(build(class extends Base {})).to.be.instanceOf(Base);
      }
    });
    expect(warnings).to.eql([]);
  });

  it('is built when a class between it and EventEmitter passes its options on', () => {
    class Bus extends EventEmitter {
      constructor(options) {
        super(options);
      }
    }
    warningsFrom(() => expect(build(class Orders extends Bus {}).emit('x')).to.equal(false));
  });
});
