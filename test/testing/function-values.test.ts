import { inspect } from 'node:util';
import { createContainer, valueToken } from 'callwire';
import { partial, spy } from 'callwire/testing';
import { expect } from 'chai';

describe('a function with members, under a valueToken', () => {
  const Http = valueToken('http');
  const Model = valueToken('model');
  class User {
    static #made = 0;
    static count() {
      return this.#made;
    }
    static find() {
      return 'real';
    }
    constructor(name) {
      Object.assign(this, { name, madeAs: new.target });
      User.#made++;
    }
  }
  const http = Object.assign((url) => `request ${url}`, {
    get: (url) => `get ${url}`,
    defaults: {},
  });
  let app;
  beforeEach(() => (app = createContainer().register(Http, http).register(Model, User)));

  it('is still called as before under a partial', () => {
    app.override(Http, partial({ get: () => 'fake' }));
    const client = app.resolve(Http);
    expect([client.get('/'), client('/'), client.call(null, '/a')]).to.eql([
      'fake',
      'request /',
      'request /a',
    ]);
    expect(client.defaults).to.equal(http.defaults);
    expect(inspect(client)).to.include('Function');
  });

  it('is still called as before under a spy, which records its methods', async () => {
    const { calls, restore } = spy(app, Http, 'get');
    const client = app.resolve(Http);
    expect([client.get('/a'), client('/b')]).to.eql(['get /a', 'request /b']);
    expect(calls).to.eql([['/a']]);
    await restore();
    expect(app.resolve(Http)).to.equal(http);
  });

  it('is still constructed and extended as before, under both', () => {
    app.override(Model, partial({ find: () => 'fake' }));
    const { calls } = spy(app, Model, 'find');
    const Faked = app.resolve(Model);
    class Admin extends Faked {}
    const before = Faked.count();
    const [user, admin] = [new Faked('ada'), new Admin('root')];

    expect(user).to.be.instanceOf(User).and.include({ name: 'ada', madeAs: User });
    expect(admin).to.be.instanceOf(User).and.include({ madeAs: Admin });
    expect(user instanceof Faked).to.equal(true);
    expect([Faked.find(1), Faked.count() - before, calls]).to.eql(['fake', 2, [[1]]]);
  });
});
