import { AsyncLocalStorage } from 'node:async_hooks';
import { followPatchesWith } from '../stand-ins/patches.js';

export { current } from './current.js';
export { substitute } from './substitute.js';
export { transactions } from './transactions/transactions.js';
export { within } from './within.js';

followPatchesWith(() => new AsyncLocalStorage());
