import { aBoolean, fileTypeOf, runAsync, runSync, type Steps, unless } from '@kit/internal';
import { attempt, checkOptions, FileError } from '../errors.js';
import { openSteps } from '../handle/open.js';
import * as system from '../system.js';
import { type FileInfoOptions, type FileType, statIfAny } from './info.js';

function* typeSteps(path: string, options: FileInfoOptions): Steps<FileType | undefined> {
  checkOptions('fileType', options, { followLinks: aBoolean });
  const stats = yield* attempt(
    'examine',
    path,
    unless(['ELOOP'], statIfAny(path, options.followLinks)),
  );
  return stats && fileTypeOf(stats);
}

/**
 * What kind of thing is at `path`, or `undefined` if nothing is. With `followLinks: false` a
 * symbolic link gives `symlink`.
 */
export function fileType(
  path: string,
  options: FileInfoOptions = {},
): Promise<FileType | undefined> {
  return runAsync(typeSteps(path, options));
}

/** The blocking form of {@link fileType}. */
export function fileTypeSync(path: string, options: FileInfoOptions = {}): FileType | undefined {
  return runSync(typeSteps(path, options));
}

function* existsSteps(path: string, options: FileInfoOptions): Steps<boolean> {
  return (yield* typeSteps(path, options)) !== undefined;
}

/**
 * True if a file or directory is at `path`.
 *
 * @throws {FileError} `ACCESS_DENIED` if there is no telling, where `fs.existsSync` says `false`.
 */
export function fileExists(path: string, options: FileInfoOptions = {}): Promise<boolean> {
  return runAsync(existsSteps(path, options));
}

/** The blocking form of {@link fileExists}. */
export function fileExistsSync(path: string, options: FileInfoOptions = {}): boolean {
  return runSync(existsSteps(path, options));
}

const UNREADABLE = [
  'ACCESS_DENIED',
  'BUSY',
  'LINK_LOOP',
  'NOT_A_DIRECTORY',
  'NOT_A_FILE',
  'NOT_FOUND',
];

function* readableSteps(path: string): Steps<boolean> {
  const file = yield* unless(UNREADABLE, openSteps(path));
  if (file) {
    yield* file.close();
  }
  return file !== undefined;
}

/** True if this process can open the file to read. It finds out by trying. */
export function isReadable(path: string): Promise<boolean> {
  return runAsync(readableSteps(path));
}

/** The blocking form of {@link isReadable}. */
export function isReadableSync(path: string): boolean {
  return runSync(readableSteps(path));
}

function* sizeSteps(path: string): Steps<number> {
  const stats = yield* attempt('examine', path, system.stat(path));
  if (stats.isDirectory()) {
    throw new FileError('NOT_A_FILE', `cannot measure ${path}: it is a directory`);
  }
  return Number(stats.size);
}

/** A file's length in bytes. */
export function fileSize(path: string): Promise<number> {
  return runAsync(sizeSteps(path));
}

/** The blocking form of {@link fileSize}. */
export function fileSizeSync(path: string): number {
  return runSync(sizeSteps(path));
}
