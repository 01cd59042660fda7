import assert from 'node:assert/strict';
import {
  adders,
  application,
  forest,
  leaves,
  range,
  ROTATION,
  routes,
  services,
  suite,
} from './subjects.js';

// A workload gives a contestant its subjects and gets back `run(i)`, which it checks and then
// times in batches. A contestant that lacks the method of that name sits the workload out.

const sizeOf = (tree) => (tree ? 1 + sizeOf(tree.a) + sizeOf(tree.b) : 0);

function checkSums(run) {
  for (const i of range(2 * ROTATION)) assert.equal(run(i), i + (i % ROTATION));
}

const faking = (method, count, batch) => ({
  method,
  batch,
  subjects: () => suite(count),
  check(run) {
    for (const i of range(3)) assert.equal(run(i), i);
    assert.equal(run.real(), 'real');
  },
});

const startingUp = (count) => ({
  method: 'startUp',
  batch: 1,
  subjects: () => application(count),
  check(run, subjects) {
    const built = run(0);
    subjects.forEach(({ Class }, i) => assert.ok(built.instances[i] instanceof Class));
    assert.equal(built.instances[2].a, built.instances[0]);
  },
});

const requesting = (byFactory) => ({
  method: 'request',
  batch: 400,
  subjects: () => ({ ...routes(), byFactory }),
  check(run, { routes: [, { handler }] }) {
    const [one, other] = [run(1), run(1 + ROTATION)];
    assert.ok(one instanceof handler.Class);
    assert.deepEqual([one.a, one.b.a, other.b.a], [1, 1, 1 + ROTATION]);
    assert.equal(one.b.b, other.b.b);
  },
});

const buildingTrees = (byFactory) => ({
  method: 'transients',
  batch: 2000,
  subjects: () => ({ ...forest(), byFactory }),
  check(run, { roots }) {
    roots.forEach(({ Class }, i) => assert.ok(run(i) instanceof Class && sizeOf(run(i)) === 15));
    assert.notEqual(run(0).a.a.a, run(0).a.a.a);
  },
});

const resolving = (byClass) => ({
  method: 'singleton',
  batch: 20_000,
  subjects: () => Object.assign(leaves(100), { byClass }),
  check(run, subjects) {
    subjects.forEach(({ Class }, i) => assert.ok(run(i) instanceof Class));
    assert.equal(run(3), run(103));
  },
});

export const workloads = {
  singleton: resolving(false),
  singletonByClass: resolving(true),
  standIn: { method: 'standIn', batch: 20_000, subjects: services, check: checkSums },
  substituted: { method: 'substituted', batch: 20_000, subjects: services, check: checkSums },
  derived: { method: 'derivedNeed', batch: 20_000, subjects: services, check: checkSums },
  derivedToken: { method: 'derivedToken', batch: 20_000, subjects: services, check: checkSums },
  directCall: { method: 'directCall', batch: 20_000, subjects: services, check: checkSums },
  request: requesting(false),
  requestByFactory: requesting('list'),
  requestByRecord: requesting('record'),
  within: { ...requesting(false), method: 'requestWithin' },
  call: { method: 'call', batch: 20_000, subjects: adders, check: checkSums },
  methodObject: { method: 'methodObject', batch: 20_000, subjects: adders, check: checkSums },
  staticCall: { method: 'staticCall', batch: 20_000, subjects: adders, check: checkSums },
  transients: buildingTrees(false),
  transientsByFactory: buildingTrees('list'),
  transientsByRecord: buildingTrees('record'),
  override1k: faking('override', 1000, 10),
  override10k: faking('override', 10_000, 10),
  with1k: faking('copy', 1000, 10),
  with10k: faking('copy', 10_000, 10),
  startUp100: startingUp(100),
  startUp10k: startingUp(10_000),
};
