export { browserBackend } from './browser/backend.js';
