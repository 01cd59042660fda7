import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { main } from '../../lib/cli/main.js';
import { folderWith } from '../support/folders.js';
import { closed } from './apps/shop.js';

const [SHOP, BROKEN, GREETINGS] = ['shop', 'broken', 'greetings'].map(
  (name) => `test/cli/apps/${name}.ts`,
);
const STACK = /^\s+at /m;

async function callwire(...argv) {
  const [out, error] = [[], []];
  const code = await main(argv, {
    out: (text) => out.push(text),
    error: (text) => error.push(text),
  });
  return { code, out: out.join('\n'), error: error.join('\n') };
}

async function outputOf(...argv) {
  const { code, out, error } = await callwire(...argv);
  expect({ code, error }).to.eql({ code: 0, error: '' });
  return out;
}

async function errorOf(expectedCode, ...argv) {
  const { code, out, error } = await callwire(...argv);
  expect({ code, out }, error).to.eql({ code: expectedCode, out: '' });
  return error;
}

describe('the callwire command', () => {
  it('prints its help and its version', async () => {
    expect(await outputOf('call', '--help')).to.include('Usage: callwire');
    expect(await outputOf('-v')).to.equal(JSON.parse(readFileSync('package.json', 'utf8')).version);
  });

  it('check builds nothing, and prints every problem', async () => {
    expect(await outputOf('check', SHOP)).to.include('No wiring problems');
    const error = await errorOf(1, 'check', BROKEN);
    expect(error.match(/^MISSING_BINDING/gm)).to.have.length(30);
    expect(error).to.include('CYCLE').and.include('Wiring problems: 31').and.not.match(STACK);
  });

  it('list shows the provider of each name', async () => {
    expect((await outputOf('list', SHOP)).split('\n').slice(0, 5)).to.eql([
      'tax (methodObject, scoped)',
      '  params: price',
      '  options: region, round?',
      '  needs: rate, ledger',
      'rate (factory)',
    ]);
    expect(JSON.parse(await outputOf('list', SHOP, '--json'))[3]).to.eql({
      name: 'audits',
      kind: 'group',
      callable: true,
      lifetime: 'singleton',
      params: [],
      options: [],
      needs: ['first'],
    });
    expect(await outputOf('list', BROKEN)).to.include('name 0 (missing)');
  });

  it('lists objects and classes, and calls a method of an object', async () => {
    const OBJECTS = 'test/cli/apps/objects.ts';
    const listed = JSON.parse(await outputOf('list', OBJECTS, '--json'));
    expect(listed.map(({ name, kind, callable, needs }) => [name, kind, callable, needs])).to.eql([
      ['users', 'value', false, []],
      ['plugins', 'valueGroup', false, ['first']],
      ['list', 'method', true, ['Controller']],
      ['Controller', 'class', false, ['users']],
    ]);
    expect(JSON.parse(await outputOf('call', OBJECTS, 'list'))).to.eql(['ada']);
    expect(await errorOf(1, 'call', OBJECTS, 'users')).to.include('it is an objectToken');
  });

  it('graph draws broken wiring too', async () => {
    expect(await outputOf('graph', BROKEN))
      .to.match(/^flowchart/)
      .and.include(':::is_missing');
    expect(await outputOf('graph', BROKEN, '--format', 'dot')).to.match(/^digraph/);
    expect(JSON.parse(await outputOf('graph', BROKEN, '--format=json')).nodes).to.have.length(61);
  });

  it('call runs in a scope, passes --options as the options argument, and disposes', async () => {
    closed.length = 0;
    const out = await outputOf('call', SHOP, 'tax', '50', 'more', '--options', '{"region":"eu"}');
    expect(JSON.parse(out)).to.eql({ tax: 25, region: 'eu', rest: ['more'] });
    expect(closed).to.eql(['ledger', 'rate']);
  });

  it('call parses JSON arguments, and keeps an argument as text if converting it to a number would change it', async () => {
    const id = '12345678901234567890';
    const readings = [
      ['7', 7],
      ['-1.50', -1.5],
      ['1e3', 1000],
      ['null', null],
      ['"7"', '7'],
      ['007', '007'],
      [id, id],
      ['0.12345678901234567890', '0.12345678901234567890'],
      ['1e999', '1e999'],
      ['two words', 'two words'],
      ['', ''],
      [`{"id":${id},"note":"\\" ${id}"}`, { id, note: `" ${id}` }],
    ];
    const args = readings.map(([written]) => written);
    const out = await outputOf('call', SHOP, 'echo', '--options={}', ...args, '--', '--help');
    expect(JSON.parse(out)).to.eql([...readings.map(([, read]) => read), '--help', {}]);
  });

  it('call warns of an argument that looks like JSON but is invalid, and drops a byte-order mark', async () => {
    const { code, out, error } = await callwire(
      'call',
      SHOP,
      'echo',
      '{id:1}',
      '[1,]',
      '\uFEFF{"a":1}',
      '--options',
      '\uFEFF{}',
    );
    expect([code, JSON.parse(out)]).to.eql([0, ['{id:1}', '[1,]', { a: 1 }, {}]]);
    expect(error.match(/^Warning: .* is passed as text/gm)).to.have.length(2);
  });

  it('call passes all the arguments that a callable can read', async () => {
    expect(await outputOf('call', GREETINGS, 'greet', 'Mary Ann')).to.equal('Hello Mary Ann');
    expect(await outputOf('call', GREETINGS, 'greet', '--', '-Smith')).to.equal('Hello -Smith');
    expect(await outputOf('call', GREETINGS, 'defaulted', '1', '{"a":2}', '3')).to.equal('1,2,,3');
    expect(await outputOf('call', GREETINGS, 'purge', '{"dryRun":true}')).to.equal('true');
  });

  it('call passes every argument on when it cannot tell how many the callable reads', async () => {
    for (const name of ['sum', 'inheritedSum', 'commented']) {
      expect(await outputOf('call', GREETINGS, name, '1', '2')).to.equal('3');
    }
    expect(await outputOf('call', GREETINGS, 'join', 'a', '{}', 'b')).to.equal('a,b');
  });

  it('call warns of an argument that was not UTF-8, and still passes it', async () => {
    const { code, out, error } = await callwire(
      'call',
      SHOP,
      'echo',
      'Zo\uFFFD',
      'Zoë',
      '--options={"a":"\uFFFD"}',
    );
    expect([code, JSON.parse(out)]).to.eql([0, ['Zo\uFFFD', 'Zoë', { a: '\uFFFD' }]]);
    expect(error.match(/^Warning: .* not UTF-8/gm)).to.have.length(2);
  });

  it('check warns of each consumer that skips the middleware on a name, and still succeeds', async () => {
    const { code, out, error } = await callwire('check', 'test/cli/apps/refunds.ts');
    expect([code, out]).to.eql([0, 'No wiring problems. Names checked: 10.']);
    expect(error.split('\n')).to.have.members(
      ['Cancel', 'Chargeback', 'lambda', 'afterReturn'].map(
        (consumer) =>
          `Warning: "${consumer}" needs "Refund" directly, and so skips the middleware on the name "refund". ` +
          'Put it on the class: wrap(Refund, middleware).',
      ),
    );
  });

  it('check gives those warnings along with the problems of broken wiring', async () => {
    const error = await errorOf(1, 'check', 'test/cli/apps/broken-refunds.ts');
    expect(error.match(/^Warning: .* skips the middleware/gm)).to.have.length(4);
    expect(error).to.include('MISSING_BINDING').and.include('CYCLE').and.include('Wiring problems');
  });

  it('check warns when the middleware is on a token, a plain class or one method', async () => {
    const { code, error } = await callwire('check', 'test/cli/apps/purges.ts');
    const skips = (consumer, key, name) =>
      `Warning: "${consumer}" needs "${key}" directly, and so skips the middleware on the name "${name}". ` +
      'Put it on the key that the name was registered with.';
    const canSkip = (consumer, key, name) =>
      `Warning: "${consumer}" needs "${key}" directly, and so can skip the middleware on "${name}". ` +
      `Have it call "${name}".`;
    expect(code).to.equal(0);
    expect(error.split('\n')).to.have.members([
      skips('byToken', 'erase', 'forget'),
      skips('byMethod', 'Purge.one', 'purgeOne'),
      canSkip('byClass', 'Archive', 'archive'),
      canSkip('byConstructed', 'Export', 'export'),
      canSkip('byHolder', 'Purge', 'purgeOne'),
      canSkip('byObject', 'rows', 'table.all'),
    ]);
  });

  it('call prints text as it is, nothing for undefined, and loses nothing to JSON', async () => {
    expect(await outputOf('call', SHOP, 'first', 'hello')).to.equal('hello');
    expect(await outputOf('call', SHOP, 'first')).to.equal('');
    expect(await outputOf('call', SHOP, 'unusual')).to.equal('Map(1) { 1 => 2n }');
  });

  it("call shows the stack of an error from the user's code, and a disposer's failure too", async () => {
    expect(await errorOf(1, 'call', SHOP, 'explode')).to.match(/boom[^]*shop\.ts[^]*stuck/);
    expect(await errorOf(1, 'call', SHOP, 'unbuildable')).to.match(/^BUILD_FAILED[^]*shop\.ts/);
  });

  const moduleOf = (text) => join(folderWith({ 'app.mjs': text }), 'app.mjs');
  const mistakes = [
    [2, 'Name a command', []],
    [2, 'Did you mean "check"?', ['chekc', SHOP]],
    [2, 'Name the module', ['check']],
    [2, 'There is no file nope.js', ['check', 'nope.js']],
    [2, 'takes one module', ['check', SHOP, SHOP]],
    [2, 'check has no flag "--json"', ['check', SHOP, '--json']],
    [2, 'Did you mean "--format"?', ['graph', SHOP, '--fromat']],
    [2, 'Use one of "mermaid", "dot", "json"', ['graph', SHOP, '--format', 'png']],
    [2, '--format needs a value', ['graph', SHOP, '--format']],
    [2, '--json takes no value', ['list', SHOP, '--json=yes']],
    [2, 'Name what to call', ['call', SHOP]],
    [2, 'goes after --', ['call', SHOP, 'echo', '-x']],
    [2, 'takes a JSON object', ['call', SHOP, 'tax', '1', '--options', '{region: 1}']],
    [2, 'needs an ARG for "price"', ['call', SHOP, 'tax', '--options', '{}']],
    [
      2,
      '"--options" is given twice',
      ['call', GREETINGS, 'purge', '--options', '{"dryRun":true}', '--options={}'],
    ],
    [2, 'no flag "-Smith"', ['call', GREETINGS, 'greet', '-Smith']],
    [2, '"reset" would ignore "help"', ['call', GREETINGS, 'reset', 'help']],
    [2, '"purge" would ignore "all"', ['call', GREETINGS, 'purge', 'all', '--options={}']],
    [2, '"none" would ignore "{', ['call', GREETINGS, 'none', '--options={"dryRun":true}']],
    ...['greet', 'lambda', 'object', 'injected'].map((name) => [
      2,
      `"${name}" would ignore "Ann"`,
      ['call', GREETINGS, name, 'Mary', 'Ann'],
    ]),
    [1, 'Did you mean "echo"?', ['call', SHOP, 'ehco']],
    [1, 'Did you mean "region"?', ['call', SHOP, 'tax', '1', '--options', '{"regoin":1}']],
    [1, 'it is a valueToken', ['call', SHOP, 'rate']],
    [1, 'gives undefined. Export a container', ['check', moduleOf('export const app = 1')]],
    [1, 'Cannot find', ['check', moduleOf('import "./nope.js"')]],
    [1, 'Cannot load', ['check', moduleOf('throw null')]],
  ];
  for (const [code, advice, argv] of mistakes) {
    it(`exits with ${code}, and no stack: ${advice}`, async () => {
      expect(await errorOf(code, ...argv))
        .to.include(advice)
        .and.not.match(STACK);
    });
  }

  it('says where a module threw while it was loading', async () => {
    expect(await errorOf(1, 'check', moduleOf('\nnope()'))).to.match(/not defined\n.*app\.mjs:\d/);
  });
});
