// mocha tries `require` on a test file before `import`. If that succeeds, the file bypasses tsx, and
// its `callwire` is the stale build in dist/ and not the source. mocha awaits what `require` returns.
require.extensions['.ts'] = (module, path) => {
  if (path.endsWith('.test.ts'))
    module.exports = import(process.getBuiltinModule('node:url').pathToFileURL(path));
  else require.extensions['.js'](module, path);
};
