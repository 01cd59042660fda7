export { jobData, type Payload } from './payload.js';
export { CurrentJob, JobSignal, processor } from './processor.js';
export { queued } from './queued.js';
