import type { BigIntStats } from 'node:fs';
import { aBoolean, fileTypeOf, runAsync, runSync, type Steps, unless } from '@kit/internal';
import { attempt, checkOptions } from '../errors.js';
import * as system from '../system.js';

/** `other` is a pipe, a socket or a device. */
export type FileType = 'file' | 'directory' | 'symlink' | 'other';

/** What the file system records about a file. Times are cut to whole milliseconds. */
export interface FileInfo {
  type: FileType;
  /** In bytes. */
  size: number;
  /** Permission bits, such as `0o644`. */
  mode: number;
  /** The permission bits as `ls` shows them, such as `rw-r--r--`. */
  protection: string;
  /** True if no one has permission to write, which is Windows' read-only attribute. */
  readOnly: boolean;
  /** The user's number. Always 0 on Windows. */
  owner: number;
  group: number;
  /** How many names the file has. */
  hardLinks: number;
  /** When the content last changed. Programs can set this to any time. */
  modified: Date;
  /** When the content or the metadata last changed. Programs cannot set this. */
  changed: Date;
  accessed: Date;
  /** `undefined` where the file system does not record it. */
  created: Date | undefined;
  /** Equal for two paths exactly when they lead to the same file, for as long as it exists. */
  identity: string;
  /** The number of the file system that holds it. A disk may get another when it is next mounted. */
  device: number;
}

export interface FileInfoOptions {
  /** Describe what a symbolic link leads to, not the link. Default: `true`. */
  followLinks?: boolean;
}

export function identityOf(stats: BigIntStats): string {
  return `${stats.dev}:${stats.ino}`;
}

/** What is at `path`, or `undefined` if nothing is. */
export function statIfAny(path: string, followLinks = true): Steps<BigIntStats | undefined> {
  return unless(['ENOENT', 'ENOTDIR'], followLinks ? system.stat(path) : system.lstat(path));
}

const TRIADS = ['---', '--x', '-w-', '-wx', 'r--', 'r-x', 'rw-', 'rwx'];

function triad(bits: number, special: number, letter: string): string {
  const plain = TRIADS[bits & 7];
  return special ? plain.slice(0, 2) + (bits & 1 ? letter : letter.toUpperCase()) : plain;
}

function protectionOf(mode: number): string {
  const owner = triad(mode >> 6, mode & 0o4000, 's');
  return owner + triad(mode >> 3, mode & 0o2000, 's') + triad(mode, mode & 0o1000, 't');
}

export function toFileInfo(stats: BigIntStats): FileInfo {
  const mode = Number(stats.mode) & 0o7777;
  return {
    type: fileTypeOf(stats),
    size: Number(stats.size),
    mode,
    protection: protectionOf(mode),
    readOnly: (mode & 0o222) === 0,
    owner: Number(stats.uid),
    group: Number(stats.gid),
    hardLinks: Number(stats.nlink),
    modified: stats.mtime,
    changed: stats.ctime,
    accessed: stats.atime,
    created: stats.birthtimeNs === 0n ? undefined : stats.birthtime,
    identity: identityOf(stats),
    device: Number(stats.dev),
  };
}

function* infoSteps(path: string, options: FileInfoOptions): Steps<FileInfo> {
  checkOptions('fileInfo', options, { followLinks: aBoolean });
  const stat = options.followLinks === false ? system.lstat : system.stat;
  return toFileInfo(yield* attempt('examine', path, stat(path)));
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
