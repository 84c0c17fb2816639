export * from './file-type.js';
export * from './options.js';
export * from './random-name.js';
export * from './steps.js';
export * from './system-errors.js';
export * from './timer.js';
export * from './turns.js';
