import fs, { type BigIntStats } from 'node:fs';
import { aBoolean, runAsync, type Steps, unless } from '@kit/internal';
import { attempt, checkOptions, failure } from '../errors.js';
import * as system from '../system.js';
import { toSystemPath } from '../system-path.js';

/** `other` is a pipe, a socket or a device. */
export type FileType = 'file' | 'directory' | 'symlink' | 'other';

/** What the file system records about a file. Times are cut to whole milliseconds. */
export interface FileInfo {
  type: FileType;
  /** In bytes. */
  size: number;
  /** Permission bits, such as `0o644`. */
  permissions: number;
  /** @deprecated The same as `permissions`. */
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

/** The options of `setFileTimes`, `fileInfo` and their like. */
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

const protections = new Map<number, string>();

function protectionOf(mode: number): string {
  let protection = protections.get(mode);
  if (protection === undefined) {
    const owner = triad(mode >> 6, mode & 0o4000, 's');
    protection = owner + triad(mode >> 3, mode & 0o2000, 's') + triad(mode, mode & 0o1000, 't');
    protections.set(mode, protection);
  }
  return protection;
}

// The stats' own `isFile` and its like each make several BigInts.
const TYPES = new Map<number, FileType>([
  [fs.constants.S_IFREG, 'file'],
  [fs.constants.S_IFDIR, 'directory'],
  [fs.constants.S_IFLNK, 'symlink'],
]);

export function toFileInfo(stats: BigIntStats): FileInfo {
  const wholeMode = Number(stats.mode);
  const mode = wholeMode & 0o7777;
  return {
    type: TYPES.get(wholeMode & fs.constants.S_IFMT) ?? 'other',
    size: Number(stats.size),
    permissions: mode,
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

const RULES = { followLinks: aBoolean };

function* infoSteps(path: string, options: FileInfoOptions): Steps<FileInfo> {
  checkOptions('fileInfo', options, RULES);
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
  // Written out, since a walk calls this for every file, and steps would cost it a fifth more.
  checkOptions('fileInfo', options, RULES);
  const stat = options.followLinks === false ? fs.lstatSync : fs.statSync;
  try {
    return toFileInfo(stat(toSystemPath(path), system.EXACT));
  } catch (error) {
    throw failure('examine', path, error);
  }
}
