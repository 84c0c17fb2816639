import type { BigIntStats } from 'node:fs';
import {
  aBoolean,
  aDate,
  aFileMode,
  anInteger,
  runAsync,
  runSync,
  type Steps,
} from '@kit/internal';
import { attempt, checkOptions } from '../errors.js';
import * as system from '../system.js';
import type { FileInfoOptions } from './info.js';

/** A time that is left out stays as it is. */
export interface FileTimes {
  modified?: Date;
  accessed?: Date;
}

/** An attribute that is left out stays as it is. */
export interface FileAttributes {
  /** Permission bits, such as `0o644`. Windows keeps only whether the owner may write. */
  permissions?: number;
  /** @deprecated The same as `permissions`. */
  mode?: number;
  /** `true` takes away everyone's permission to write; `false` gives it to the owner. */
  readOnly?: boolean;
  /** A user's number. Only a privileged process may give a file away. */
  owner?: number;
  group?: number;
}

const ATTRIBUTE_RULES = {
  permissions: aFileMode,
  mode: aFileMode,
  readOnly: aBoolean,
  owner: anInteger(0),
  group: anInteger(0),
};

export const UNCHANGED_ID = -1;

/** Node takes a float, too coarse for nanoseconds. Half a microsecond more stops it losing one. */
function toSeconds(nanoseconds: bigint): system.Seconds {
  const microseconds = Number(nanoseconds / 1000n);
  return String((microseconds + Math.sign(microseconds) / 2) / 1e6);
}

/** The accessed and modified times of `stats`, or those that replace them. */
export function timesOf(
  stats: BigIntStats,
  times: FileTimes = {},
): [system.Seconds, system.Seconds] {
  const nanoseconds = (time?: Date): bigint | undefined =>
    time && BigInt(time.getTime()) * 1_000_000n;
  return [
    toSeconds(nanoseconds(times.accessed) ?? stats.atimeNs),
    toSeconds(nanoseconds(times.modified) ?? stats.mtimeNs),
  ];
}

function* setTimesSteps(path: string, times: FileTimes, options: FileInfoOptions): Steps<void> {
  checkOptions('setFileTimes', times, { modified: aDate, accessed: aDate });
  checkOptions('setFileTimes', options, { followLinks: aBoolean });
  const [stat, setTimes] =
    options.followLinks === false ? [system.lstat, system.lutimes] : [system.stat, system.utimes];
  const stats = yield* attempt('set the times of', path, stat(path));
  yield* attempt('set the times of', path, setTimes(path, ...timesOf(stats, times)));
}

/** Sets the times of a file or directory, to the microsecond, also before 1970. `fileInfo` reads them. */
export function setFileTimes(
  path: string,
  times: FileTimes,
  options: FileInfoOptions = {},
): Promise<void> {
  return runAsync(setTimesSteps(path, times, options));
}

/** The blocking form of {@link setFileTimes}. */
export function setFileTimesSync(
  path: string,
  times: FileTimes,
  options: FileInfoOptions = {},
): void {
  runSync(setTimesSteps(path, times, options));
}

function* setAttributesSteps(path: string, attributes: FileAttributes): Steps<void> {
  checkOptions('setFileAttributes', attributes, ATTRIBUTE_RULES);
  yield* attempt('set the attributes of', path, applyAttributes(path, attributes));
}

function* applyAttributes(path: string, attributes: FileAttributes): Steps<void> {
  const { readOnly, owner = UNCHANGED_ID, group = UNCHANGED_ID } = attributes;
  // The owner goes first, since a new one clears the set-user and set-group bits.
  if (owner !== UNCHANGED_ID || group !== UNCHANGED_ID) {
    yield* system.chown(path, owner, group);
  }
  const { permissions = attributes.mode } = attributes;
  const mode = permissions ?? Number((yield* system.stat(path)).mode) & 0o7777;
  if (readOnly !== undefined) {
    yield* system.chmod(path, readOnly ? mode & ~0o222 : mode | 0o200);
  } else if (permissions !== undefined) {
    yield* system.chmod(path, mode);
  }
}

/** Sets the permissions and owner of a file or directory. `fileInfo` reads them. */
export function setFileAttributes(path: string, attributes: FileAttributes): Promise<void> {
  return runAsync(setAttributesSteps(path, attributes));
}

/** The blocking form of {@link setFileAttributes}. */
export function setFileAttributesSync(path: string, attributes: FileAttributes): void {
  runSync(setAttributesSteps(path, attributes));
}
