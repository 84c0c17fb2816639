export { DirError, type DirErrorCode } from './errors.js';
export type { DirEntry } from './listing.js';
export { type MakeDirOptions, makeDir, makeDirSync } from './make.js';
export { findFiles, findFilesSync, type WalkEntry, walk, walkSync } from './walk.js';
export type { WalkOptions } from './walk-options.js';
