// mocha tries `require` on a test file before `import`. If that succeeds, the file bypasses tsx, and
// its `callwire` is the stale build in dist/ and not the source.
require.extensions['.ts'] = (_module, path) => {
  throw Object.assign(new Error(`${path} must be imported`), { code: 'ERR_REQUIRE_ESM' });
};
