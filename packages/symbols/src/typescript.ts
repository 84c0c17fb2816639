export { type LoadProjectOptions, loadProject } from './typescript/load-project.js';
