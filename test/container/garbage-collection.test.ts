import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createContainer, factory, injected, objectToken, valueToken } from 'callwire';
import { substitute } from 'callwire/context';
import { partial } from 'callwire/testing';
import { expect } from 'chai';
import { turn } from '../support/async.js';

const Url = valueToken('url', { default: 'real' });
const Thing = valueToken('thing');

describe('a container lets the garbage collector free', () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  async function isFreed(reference) {
    await turn();
    collect();
    return reference.deref() === undefined;
  }

  for (const [kind, dispose] of Object.entries({
    sync: () => undefined,
    async: async () => undefined,
  })) {
    it(`an instance built from a fake that has been restored, with a ${kind} disposer`, async () => {
      const app = createContainer().register(
        Thing,
        factory({ url: Url }, () => ({}), { dispose }),
      );
      const use = async () => {
        await using _ = app.override(Url, 'fake');
        return new WeakRef(app.resolve(Thing));
      };
      const first = await use();
      await use();
      expect([await isFreed(first), app.has(Thing)]).to.eql([true, true]);
    });

    it(`an instance that a closed scope built from a fake that is still in force, with a ${kind} disposer`, async () => {
      const app = createContainer().register(
        Thing,
        factory({ url: Url }, () => ({}), { dispose, lifetime: 'scoped' }),
      );
      app.override(Url, 'fake');
      const built = await (async () => {
        await using scope = app.createScope();
        return new WeakRef(scope.resolve(Thing));
      })();
      expect([await isFreed(built), app.has(Thing)]).to.eql([true, true]);
    });
  }

  it('the result of a fake factory that has been restored, and an injected function that was written inline', async () => {
    const app = createContainer();
    const use = () => {
      const inline = injected({}, () => 1);
      using _ = app.override(
        Thing,
        factory({}, () => ({})),
      );
      return [new WeakRef(app.resolve(Thing)), inline];
    };
    const [built] = use();
    const inline = new WeakRef(use()[1]);
    app.call(inline.deref());
    expect([await isFreed(built), await isFreed(inline), app.has(Url)]).to.eql([true, true, true]);
  });

  it('the result of an async factory that was built from a restored fake, and needs no closing', async () => {
    const app = createContainer().register(
      Thing,
      factory({ url: Url }, async () => ({})),
    );
    const use = async () => {
      await using _ = app.override(Url, 'fake');
      return new WeakRef(await app.resolveAsync(Thing));
    };
    const first = await use();
    await use();
    expect([await isFreed(first), app.has(Thing)]).to.eql([true, true]);
  });

  it('the replacement of a substitution that has ended, with a partial or without', async () => {
    const Db = objectToken('db', { default: { query() {} } });
    for (const app of [createContainer(), createContainer().with(Db, partial({ other: 1 }))]) {
      const replacement = new WeakRef({ name: 'tx' });
      await substitute(Db, replacement.deref(), () => app.resolve(Db).name);
      await substitute(Db, { name: 'next' }, () => app.resolve(Db).name);
      expect([await isFreed(replacement), app.has(Db)]).to.eql([true, true]);
    }
  });

  it('a restored fake that was built on the value that it replaced', async () => {
    const app = createContainer();
    const use = () => {
      const build = ({ real }) => `fake of ${real}`;
      using _ = app.override(Url, factory({ real: Url }, build));
      app.resolve(Url);
      return new WeakRef(build);
    };
    const first = use();
    use();
    expect([await isFreed(first), app.resolve(Url)]).to.eql([true, 'real']);
  });
});
