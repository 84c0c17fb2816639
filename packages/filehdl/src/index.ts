export { FileError, type FileErrorCode } from './errors.js';
export type { FileHandle, FileHandleSync } from './handle.js';
export {
  type FileInfo,
  type FileInfoOptions,
  type FileType,
  fileInfo,
  fileInfoSync,
} from './info.js';
export type { LockMode } from './lock.js';
export {
  deleteFile,
  deleteFileSync,
  flushDir,
  flushDirSync,
  realPath,
  realPathSync,
} from './names.js';
export { type OpenMode, type OpenOptions, openFile, openFileSync } from './open.js';
export { toSystemPath } from './system-path.js';
