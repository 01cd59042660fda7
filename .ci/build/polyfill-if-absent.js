// Takes the place of `reflect-metadata/lite` in the builds for Node. Loaded over another polyfill,
// such as @abraham/reflection, it would break that polyfill for the whole process.
import { evaluate } from 'inlined:reflect-metadata';

if (typeof Reflect.getOwnMetadata !== 'function') evaluate();
