export { pathFromBytes, pathToBytes } from './bytes.js';
export { PathError, type PathErrorCode } from './errors.js';
export { appendPath, fileName, splitRoot } from './host.js';
export type { RootParts } from './roots.js';
export { type PathRules, posix, win32 } from './rules.js';
export { matchesWildcard, type WildcardOptions } from './wildcard.js';
