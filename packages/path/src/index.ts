export { pathFromBytes, pathToBytes } from './bytes.js';
export { PathError, type PathErrorCode } from './errors.js';
export * from './host.js';
export type { NameOffsets } from './names.js';
export { compareNames, compareVersions } from './order.js';
export type { PathParts, RootParts, VolumeParts } from './parts.js';
export type { ComparePathOptions, FullPathOptions } from './places.js';
export { type PathRules, posix, win32 } from './rules.js';
export type { Slash } from './slashes.js';
export { type UniqueNameOptions, uniqueNames } from './unique.js';
export {
  matchesWildcard,
  translateWildcard,
  type WildcardOptions,
  wildcardMatcher,
} from './wildcard/match.js';
export type { WildcardSyntax } from './wildcard/tokens.js';
