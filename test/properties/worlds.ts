import fc from 'fast-check';

export const KEYS = 7;
export const anyKey = fc.nat(KEYS - 1);

const weighted = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([value, n]) => Array(n).fill(value)));

export const draftNeeds = fc.array(
  fc.record({
    pick: fc.nat(100),
    mode: weighted({ plain: 6, optional: 2, lazy: 2, current: 1 }),
    upward: fc.nat(24).map((n) => n === 24),
  }),
  { maxLength: 3 },
);

/** Needs point at lower keys, but for the lazy and current ones and a few that may close a cycle. */
export function needsFrom(drafts, key, isForwarded) {
  return drafts.flatMap(({ pick, mode, upward }) => {
    const anywhere = upward || mode === 'current' || (mode === 'lazy' && isForwarded(pick % KEYS));
    if (key === 0 && !anywhere) return [];
    const target = pick % (anywhere ? KEYS : key);
    return { key: target, mode: mode === 'lazy' && !isForwarded(target) ? 'plain' : mode };
  });
}

const draftKey = fc.record({
  form: weighted({ callable: 3, value: 3, object: 2, class: 2 }),
  provider: weighted({
    factory: 14,
    given: 4,
    injected: 4,
    alias: 3,
    group: 2,
    fromScope: 1,
    missing: 1,
  }),
  lifetime: weighted({ singleton: 6, scoped: 1, transient: 2 }),
  needs: draftNeeds,
  registered: fc.boolean(),
  feature: fc.nat(2),
  wrapped: fc.nat(5).map((n) => n === 5),
});

/** A random wiring: for each key, how it is declared and the spec of its provider. */
export const anyWorld = fc.array(draftKey, { minLength: KEYS, maxLength: KEYS }).map((drafts) => {
  const formOf = (key) => {
    const { form, provider } = drafts[key];
    if (provider === 'group') return ['callable', 'object'].includes(form) ? 'callable' : 'value';
    return provider === 'injected' ? 'callable' : form;
  };
  const isForwarded = (key) => ['callable', 'object'].includes(formOf(key));
  return drafts.map((draft, key) => {
    const form = formOf(key);
    const all = needsFrom(draft.needs, key, isForwarded);
    // Under a class key a class is constructed, so none can be the target of an alias.
    const alike = all.filter(
      (need) => need.mode === 'plain' && formOf(need.key) === form && form !== 'class',
    );
    const provider = draft.provider === 'alias' && alike.length === 0 ? 'given' : draft.provider;
    const needs = { factory: all, injected: all, group: alike, alias: alike.slice(0, 1) };
    const lifetime = { factory: draft.lifetime, fromScope: 'scoped' }[provider];
    return {
      form,
      forwarded: isForwarded(key),
      registered:
        provider !== 'missing' && (draft.registered || provider === 'group' || form === 'class'),
      feature: draft.feature,
      wrapped: draft.wrapped,
      spec: { label: `real ${key}`, provider, lifetime, needs: needs[provider] ?? [] },
    };
  });
});
