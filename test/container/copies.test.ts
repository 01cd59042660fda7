import { factory, lazy, valueToken } from 'callwire';
import { expect } from 'chai';
import { refuses, rejects } from '../support/errors.js';
import { Clock, Db, Notify, Shop, Url, wire } from '../support/shop.js';

describe('with', () => {
  it('rebuilds the dependents, shares the rest, and leaves the original alone', () => {
    const { app } = wire();
    const copy = app.with(Notify, () => 'fake');
    const shop = copy.resolve(Shop);
    expect([shop.notify(), app.resolve(Shop).notify()]).to.eql(['fake', 'real']);
    expect(shop.find()).to.equal(app.resolve(Db));
    expect(copy.resolve(Clock)).to.equal(app.resolve(Clock));
  });

  it('counts a lazy need as a dependency', () => {
    const { app } = wire();
    const Late = valueToken('late', { default: factory({ n: lazy(() => Notify) }, (n) => n) });
    expect(
      app
        .with(Notify, () => 'fake')
        .resolve(Late)
        .n(),
    ).to.equal('fake');
    expect(app.resolve(Late).n()).to.equal('real');
  });

  it('can be chained, and each copy shares instances with the copy before it', () => {
    const first = wire().app.with(Url, 'fake');
    const second = first.with(Notify, () => 'fake');
    expect(second.resolve(Shop).find()).to.equal(first.resolve(Db));
    expect(first.resolve(Shop).notify()).to.equal('real');
  });

  it('keeps changes to a copy in the copy', () => {
    const { app } = wire();
    const copy = app.with(Clock, 'fake');
    const held = copy.resolve(Notify);
    copy.register('extra', () => 1).override(Notify, () => 'fake');
    expect([held(), copy.resolve(Shop).notify()]).to.eql(['fake', 'fake']);
    expect([app.resolve(Shop).notify(), app.has('extra')]).to.eql(['real', false]);
    expect(copy.names()).to.eql([...app.names(), 'extra']);
    refuses(() => copy.register(Url, 'again'), 'DUPLICATE');
  });

  it("follows the original's overrides, and drops instances built from them when they are restored", () => {
    const { app, closed } = wire();
    const copy = app.with(Url, 'copy');
    const override = app.override(Notify, () => 'fake');
    const shop = copy.resolve(Shop);
    expect(shop.notify()).to.equal('fake');
    override.restore();
    expect(closed).to.have.members([shop]);
    expect(copy.resolve(Shop).notify()).to.equal('real');
  });

  it('closes only the instances that the copy built, and is disposed with its original', async () => {
    const { app, closed } = wire();
    const [copy, other] = [app.with(Notify, () => 'fake'), app.with(Url, 'fake')];
    const shop = copy.resolve(Shop);
    await copy.dispose();
    expect(closed).to.have.members([shop]);
    expect(app.resolve(Shop).notify()).to.equal('real');
    await app.dispose();
    await rejects(other.resolveAsync(Db), 'DISPOSED');
  });
});

describe('fresh', () => {
  it("keeps the registrations and a copy's fakes, but no instances and no overrides", () => {
    const { app } = wire();
    const clock = app.resolve(Clock);
    app.override(Notify, () => 'fake');
    const fresh = app.with(Url, 'copy').fresh();
    expect(fresh.resolve(Clock)).not.to.equal(clock);
    expect([fresh.call('notify'), fresh.resolve(Db).url]).to.eql(['real', 'copy']);
    fresh.register('extra', () => 1);
    expect(app.has('extra')).to.equal(false);
  });
});
