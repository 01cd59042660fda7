// Prints how many nanoseconds a fresh process takes to import one contestant's package.
const packages = {
  callwire: ['../../dist/index.js'],
  tsyringe: ['reflect-metadata', 'tsyringe'],
};
const [contestant] = process.argv.slice(2);
const start = process.hrtime.bigint();
for (const name of packages[contestant] ?? [contestant]) await import(name);
console.log(Number(process.hrtime.bigint() - start));
