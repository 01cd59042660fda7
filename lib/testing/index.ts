export { forbidden, recorder, type Recorder } from './fakes.js';
export { isolate } from './isolate.js';
