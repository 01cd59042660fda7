export { current } from './current.js';
export { within } from './within.js';
