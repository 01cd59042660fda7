export { loadFolder } from './load-folder.js';
