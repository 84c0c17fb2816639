import type { BigIntStats } from 'node:fs';
import { aBoolean, fileTypeOf, runAsync, runSync, type Steps } from '@kit/internal';
import { checkOptions, failure } from './errors.js';
import * as system from './system.js';
import { toSystemPath } from './system-path.js';

/** `other` is a pipe, a socket or a device. */
export type FileType = 'file' | 'directory' | 'symlink' | 'other';

/** What the file system records about a file. Times are cut to whole milliseconds. */
export interface FileInfo {
  type: FileType;
  /** In bytes. */
  size: number;
  /** Permission bits, such as `0o644`. */
  mode: number;
  /** When the content last changed. Programs can set this to any time. */
  modified: Date;
  /** When the content or the metadata last changed. Programs cannot set this. */
  changed: Date;
  accessed: Date;
  /** `undefined` where the file system does not record it. */
  created: Date | undefined;
  /** Equal for two paths exactly when they lead to the same file, for as long as it exists. */
  identity: string;
}

export interface FileInfoOptions {
  /** Describe what a symbolic link leads to, not the link. Default: `true`. */
  followLinks?: boolean;
}

export function identityOf(stats: BigIntStats): string {
  return `${stats.dev}:${stats.ino}`;
}

export function toFileInfo(stats: BigIntStats): FileInfo {
  return {
    type: fileTypeOf(stats),
    size: Number(stats.size),
    mode: Number(stats.mode) & 0o7777,
    modified: stats.mtime,
    changed: stats.ctime,
    accessed: stats.atime,
    created: stats.birthtimeNs === 0n ? undefined : stats.birthtime,
    identity: identityOf(stats),
  };
}

function* infoSteps(path: string, options: FileInfoOptions): Steps<FileInfo> {
  checkOptions('fileInfo', options, { followLinks: aBoolean });
  const stat = options.followLinks === false ? system.lstat : system.stat;
  try {
    return toFileInfo(yield* stat(toSystemPath(path)));
  } catch (error) {
    throw failure('examine', path, error);
  }
}

/**
 * Describes the file or directory at `path`.
 *
 * @throws {FileError} `NOT_FOUND` if there is none.
 */
export function fileInfo(path: string, options: FileInfoOptions = {}): Promise<FileInfo> {
  return runAsync(infoSteps(path, options));
}

/** The blocking form of {@link fileInfo}. */
export function fileInfoSync(path: string, options: FileInfoOptions = {}): FileInfo {
  return runSync(infoSteps(path, options));
}
