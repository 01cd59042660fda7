import { createContainer, method, option, Service, token } from 'callwire';
import { forbidden, recorder } from 'callwire/testing';
import { expect } from 'chai';
import { thrownBy } from '../support/errors.js';

class PlanetExpress {
  static ship = 'Old Bessie';
  static deliver(pkg) {
    return `${this.ship} to ${pkg.destination}`;
  }
}

const tokens = {
  notifier: token('notifier', { default: () => expect.fail('The default notifier ran') }),
  handler: token('handler', { default: () => expect.fail('The default handler ran') }),
};

class Package extends Service({ origin: option(), destination: option(), ...tokens }) {
  deliver({ withNotification = true } = {}) {
    if (withNotification) this.notifier(this);
    return this.handler(this);
  }
}

const route = { origin: 'Earth', destination: 'Mars' };
const ways = {
  keyword: (fakes) => new Package({ ...route, ...fakes }),
  with: ({ notifier, handler }) =>
    createContainer()
      .with(tokens.notifier, notifier)
      .with(tokens.handler, handler)
      .create(Package, route),
  override({ notifier, handler }) {
    const app = createContainer();
    const pkg = app.create(Package, route);
    app.override(tokens.notifier, notifier);
    app.override(tokens.handler, handler);
    return pkg;
  },
};

for (const [way, packageWith] of Object.entries(ways)) {
  describe(`delivering a package, with fakes by ${way}`, () => {
    it("returns the handler's result, and does not notify unless asked", () => {
      const pkg = packageWith({ notifier: forbidden(), handler: () => 'delivered' });
      expect(pkg.deliver({ withNotification: false })).to.equal('delivered');
    });

    it("surfaces the notifier's error before the handler runs", () => {
      const [error, handler] = [new Error('no signal'), recorder()];
      const notifier = () => {
        throw error;
      };
      expect(thrownBy(() => packageWith({ notifier, handler }).deliver())).to.equal(error);
      expect(handler.calls).to.eql([]);
    });

    it('gives the package to the notifier and then to the handler', () => {
      const log = recorder();
      const pkg = packageWith({
        notifier: (p) => log('notifier', p),
        handler: (p) => log('handler', p),
      });
      pkg.deliver();
      expect(log.calls.map(([who, given]) => [who, given === pkg])).to.eql([
        ['notifier', true],
        ['handler', true],
      ]);
    });

    it('hands it to a courier that knows nothing of the library', () => {
      const pkg = packageWith({ notifier: recorder(), handler: method(PlanetExpress, 'deliver') });
      expect(pkg.deliver()).to.equal('Old Bessie to Mars');
    });
  });
}
