export { CurrentJob, processor } from './processor.js';
export { queued } from './queued.js';
