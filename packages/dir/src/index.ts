export { DirError, type DirErrorCode } from './errors.js';
export type { DirEntry } from './listing.js';
export { type MakeDirOptions, makeDir, makeDirSync } from './make.js';
export { type DirHandle, type DirHandleSync, openDir, openDirSync } from './open.js';
export { type RemoveDirOptions, removeDir, removeDirSync } from './remove.js';
export { type ScanOptions, scanDir, scanDirSync } from './scan.js';
export type { ListOptions } from './selection.js';
export { type DirStatus, dirExists, dirExistsSync, dirStatus, dirStatusSync } from './status.js';
export {
  makeTempDir,
  makeTempDirSync,
  type TempDir,
  type TempDirOptions,
  type TempDirSync,
} from './temp.js';
export { copyTree, copyTreeSync } from './tree/copy.js';
export { moveTree, moveTreeSync, renameDir, renameDirSync } from './tree/move.js';
export type { CopyTreeOptions, MoveTreeOptions, TreeTotals } from './tree/options.js';
export { findFiles, findFilesSync } from './walk/find.js';
export type { WalkOptions } from './walk/options.js';
export { type WalkEntry, walk, walkSync } from './walk/walk.js';
