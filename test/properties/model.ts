// A naive account of what a container means: plain recursion over specs, with no cache or plan.
// A view is a container: { original, fakes }, where each fake is { key, spec }, the last on top.

// Where a key can stand, so can `{ key, above }`: what provides the key beneath the fake `above`.

export const isEager = ({ mode }) => mode !== 'lazy' && mode !== 'current';
export const keyOf = (node) => node.key ?? node;

export function specOf(world, view, node) {
  const fakes = lineageOf(view)
    .toReversed()
    .flatMap((each) => each.fakes.filter((fake) => fake.key === keyOf(node)));
  const visible = node.above ? fakes.slice(0, fakes.indexOf(node.above)) : fakes;
  return visible.at(-1)?.spec ?? world[keyOf(node)].spec;
}

export function lineageOf(view) {
  return view ? [view, ...lineageOf(view.original)] : [];
}

/** The keys that `key` reaches, itself included. */
function closureOf(world, view, key, follows = (_need, _from) => true) {
  const reached = new Set([key]);
  for (const from of reached) {
    for (const need of specOf(world, view, from).needs) {
      if (follows(need, from)) reached.add(need.key);
    }
  }
  return [...reached];
}

export function needsScope(world, view, key) {
  const passesOn = ({ mode }, from) =>
    mode !== 'current' && specOf(world, view, from).lifetime !== 'singleton';
  return closureOf(world, view, key, passesOn).some(
    (each) => specOf(world, view, each).lifetime === 'scoped',
  );
}

/** The codes with which resolving `key` may fail. It must fail if there are any. */
export function problemsOf(world, view, key) {
  const isMissing = (each) => specOf(world, view, each).provider === 'missing';
  const codes = new Set(isMissing(key) ? ['MISSING_BINDING'] : []);
  for (const from of closureOf(world, view, key)) {
    const { needs, lifetime } = specOf(world, view, from);
    for (const need of needs) {
      const eagerlyBelow = closureOf(world, view, need.key, isEager);
      if (need.mode !== 'optional' && isMissing(need.key)) codes.add('MISSING_BINDING');
      if (isEager(need) && eagerlyBelow.includes(from)) codes.add('CYCLE');
      if (lifetime === 'singleton' && need.mode !== 'current' && needsScope(world, view, need.key))
        codes.add('CAPTIVE');
    }
  }
  return [...codes];
}

/** The container that keeps a singleton: the latest that has a fake anywhere below it. */
export function ownerOf(world, view, key) {
  const below = closureOf(world, view, key).map((each) => specOf(world, view, each));
  return lineageOf(view).find(
    ({ original, fakes }) => !original || fakes.some((fake) => below.includes(fake.spec)),
  );
}

/** Names the instance that `key` should give. Swapping what is forwarded does not change the name. */
export function identityOf(world, view, scope, key) {
  const spec = specOf(world, view, key);
  const inputs = spec.needs.map((need) => {
    if (need.mode === 'current') return 'current';
    if (specOf(world, view, need.key).provider === 'missing') return 'absent';
    return world[keyOf(need.key)].forwarded
      ? 'forwarded'
      : identityOf(world, view, scope, need.key);
  });
  if (spec.provider === 'alias') return inputs[0];
  if (['group', 'partial', 'spy'].includes(spec.provider)) {
    return `${spec.label}@${ownerOf(world, view, key).id}(${inputs})`;
  }
  const place = { singleton: () => ownerOf(world, view, key).id, scoped: () => scope.id };
  return `${spec.label}@${place[spec.lifetime]?.()}(${inputs})`;
}
