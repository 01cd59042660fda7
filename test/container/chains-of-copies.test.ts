// A chain of copies finds keys through an index. These tests hold that index to a plain walk.
import { createContainer, valueToken } from 'callwire';
import { expect } from 'chai';
import fc from 'fast-check';
import { seeded } from '../properties/runs.js';

const KEYS = [0, 1, 2, 3, 4, 5].map((n) => valueToken(`key ${n}`, { default: 'default' }));
const anyStep = fc.record({
  name: fc.constantFrom('extend', 'extend', 'extend', 'branch', 'override', 'restore', 'register'),
  pick: fc.nat(100),
  key: fc.nat(KEYS.length - 1),
});

describe('a tree of copies that changes at any level', () => {
  it('gives each copy the nearest fake of each key, and every name that its ancestors have', () => {
    const holds = (steps) => {
      const nodes = [{ app: createContainer(), fakes: [], names: [] }];
      const overrides = [];
      const lineageOf = (node) => (node ? [...lineageOf(node.original), node] : []);

      steps.forEach(({ name, pick, key }, value) => {
        const node = name === 'extend' ? nodes.at(-1) : nodes[pick % nodes.length];
        const fake = { key, value };
        if (name === 'override') {
          node.fakes.push(fake);
          overrides.push([node, fake, node.app.override(KEYS[key], value)]);
        } else if (name === 'restore' && overrides.length > 0) {
          const [owner, old, override] = overrides.splice(pick % overrides.length, 1)[0];
          owner.fakes.splice(owner.fakes.indexOf(old), 1);
          override.restore();
        } else if (name === 'register') {
          node.names.push(`name ${value}`);
          node.app.register(`name ${value}`, () => value);
        } else {
          nodes.push({
            app: node.app.with(KEYS[key], value),
            original: node,
            fakes: [fake],
            names: [],
          });
        }

        for (const each of [nodes.at(-1), node]) {
          const lineage = lineageOf(each);
          const fakes = lineage.flatMap(({ fakes }) => fakes);
          const names = lineage.flatMap(({ names }) => names);
          expect(KEYS.map((Key) => each.app.resolve(Key))).to.eql(
            KEYS.map((_, key) => fakes.findLast((fake) => fake.key === key)?.value ?? 'default'),
          );
          expect([each.app.names(), names.every((name) => each.app.has(name))]).to.eql([
            names,
            true,
          ]);
        }
      });
    };
    fc.assert(fc.property(fc.array(anyStep, { minLength: 10, maxLength: 40 }), holds), seeded(40));
  });
});
