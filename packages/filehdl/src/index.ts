export { FileError, type FileErrorCode } from './errors.js';
export { alignedBuffer } from './handle/aligned.js';
export type { SeekOrigin } from './handle/descriptor.js';
export type { FileHandle, FileHandleSync } from './handle/handle.js';
export type { LockMode } from './handle/lock.js';
export { type OpenMode, type OpenOptions, openFile, openFileSync } from './handle/open.js';
export { createScratchFile, createScratchFileSync } from './handle/scratch.js';
export { sectorSize, sectorSizeSync } from './handle/sector-size.js';
export type { WriteSectorsOptions } from './handle/sectors.js';
export type { ReadStreamOptions, WriteStreamOptions } from './handle/streams.js';
export { createUniqueFile, createUniqueFileSync, type UniqueFileOptions } from './handle/unique.js';
export { toSystemPath } from './system-path.js';
export { type DecodeTextOptions, decodeText } from './text/decode.js';
export { type EncodeTextOptions, encodeText } from './text/encode.js';
export type { TextEncoding } from './text/encodings.js';
export { FileLog, type FileLogOptions, type LogMode } from './text/log.js';
export {
  type ReadTextOptions,
  readLines,
  readLinesSync,
  readText,
  readTextSync,
} from './text/read.js';
export { type WriteFileOptions, writeFileAtomic, writeFileAtomicSync } from './whole/atomic.js';
export {
  type FileAttributes,
  type FileTimes,
  setFileAttributes,
  setFileAttributesSync,
  setFileTimes,
  setFileTimesSync,
} from './whole/attributes.js';
export type { ProgressOptions } from './whole/chunks.js';
export type { FileContent, FileContentSync } from './whole/content.js';
export { type CopyFileOptions, copyFile, copyFileSync } from './whole/copy.js';
export { fileCrc32, fileCrc32Sync } from './whole/crc.js';
export { type CreateFileOptions, createFile, createFileSync } from './whole/create.js';
export {
  type FileInfo,
  type FileInfoOptions,
  type FileType,
  fileInfo,
  fileInfoSync,
} from './whole/info.js';
export {
  makeSymlink,
  makeSymlinkSync,
  readSymlink,
  readSymlinkSync,
  type SymlinkOptions,
} from './whole/links.js';
export { type MoveFileOptions, moveFile, moveFileSync } from './whole/move.js';
export {
  deleteFile,
  deleteFileSync,
  flushDir,
  flushDirSync,
  realPath,
  realPathSync,
} from './whole/names.js';
export {
  fileExists,
  fileExistsSync,
  fileSize,
  fileSizeSync,
  fileType,
  fileTypeSync,
  isReadable,
  isReadableSync,
} from './whole/probe.js';
export { readFileInto, readFileIntoSync } from './whole/read-into.js';
export { type RenameOptions, renameFile, renameFileSync } from './whole/rename.js';
