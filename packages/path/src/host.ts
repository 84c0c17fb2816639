import { type PathRules, posix, win32 } from './rules.js';

// A browser has no `process`, and gets POSIX rules.
const host: PathRules = globalThis.process?.platform === 'win32' ? win32 : posix;

/** {@link PathRules.splitRoot} under the host's rules. */
export const splitRoot: PathRules['splitRoot'] = host.splitRoot;
/** {@link PathRules.fileName} under the host's rules. */
export const fileName: PathRules['fileName'] = host.fileName;
/** {@link PathRules.appendPath} under the host's rules. */
export const appendPath: PathRules['appendPath'] = host.appendPath;
