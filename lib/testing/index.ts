export { forbidden, recorder, type Recorder } from './fakes.js';
export { isolate } from './isolate.js';
export { partial, stub } from './object-fakes.js';
export { spy, type Spy } from './spy.js';
