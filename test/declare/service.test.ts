import { createContainer, option, param, Service, token } from 'callwire';
import { expect } from 'chai';
import { refuses } from '../support/errors.js';

describe('a Service', () => {
  const Notify = token('notify', { default: () => 'default' });
  class Package extends Service({ id: param(), to: option().optional(), notify: Notify }) {}
  const app = createContainer().register(Notify, () => 'registered');

  it('gets its collaborators from the defaults, from a replacement or from a container', () => {
    const built = [
      new Package(1),
      new Package(1, { notify: () => 'keyword' }),
      app.create(Package, 1),
      app.resolve(Package)(1),
    ];
    expect(built.map((each) => each.notify())).to.eql([
      'default',
      'keyword',
      'registered',
      'registered',
    ]);
    for (const each of built) expect(each).to.be.instanceOf(Package).and.include({ id: 1 });
  });

  it('may have a constructor of its own, which may build other services', () => {
    class Crate extends Package {
      constructor(label) {
        const inner = new Package(0);
        super(Number(label), { to: 'Mars' });
        this.seen = [inner.notify(), this.notify(), new Package(0).notify()];
      }
    }
    expect(app.create(Crate, '7')).to.deep.include({
      id: 7,
      to: 'Mars',
      seen: ['default', 'registered', 'default'],
    });
  });

  it("does not leak a container's collaborators to the next instance after a failure", () => {
    refuses(() => app.create(Package), 'INVALID_ARGUMENTS', 'wrong number of arguments');
    expect(new Package(1).notify()).to.equal('default');
  });

  it('can be extended', () => {
    class Insured extends Package.extend({ value: option() }) {}
    expect(app.create(Insured, 1, { value: 5 }))
      .to.be.instanceOf(Package)
      .and.include({ value: 5 });
    refuses(() => new Package(1, { value: 5 }), 'INVALID_ARGUMENTS', 'unknown option "value"');
  });

  it('does not accept a replacement collaborator when a container creates it', () => {
    refuses(() => app.create(Package, 1, { notify: () => 1 }), 'INVALID_ARGUMENTS', '"notify"');
  });

  it('is the only kind of class that create accepts', () => {
    refuses(() => app.create(Map), 'INVALID_ARGUMENTS', 'a class made with Service()');
  });
});
