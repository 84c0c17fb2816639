import {
  aBoolean,
  aFunction,
  aString,
  aTimeout,
  forEach,
  runAsync,
  runSync,
  type Steps,
  unless,
} from '@kit/internal';
import { samePath } from '@kit/path';
import { attempt, checkArgument, checkOptions, failure, OsError } from '../errors.js';
import { isWindows, resolvePath } from '../system.js';
import { linuxVolumes } from './linux.js';
import { macVolumes } from './macos.js';
import type { MountedVolume, VolumeInfo, VolumeSource } from './types.js';
import { systemDrive, windowsVolumes } from './windows.js';

/** The options of `volumeInfo`. */
export interface VolumeOptions {
  /** Milliseconds that a mounted volume has to answer in. Ignored on Windows. Default: 10,000. */
  timeout?: number;
}

/** The options of `listVolumes`. */
export interface ListVolumesOptions extends VolumeOptions {
  /** Include the system's virtual file systems, such as /proc. Default: `false`. */
  all?: boolean;
  /** Hears of each volume that is left out because it cannot be read. */
  onError?: (error: OsError, mountPoint: string) => void;
}

const DEFAULT_TIMEOUT = 10_000;

/** The mount point of the volume that the system runs from: `/`, or a drive such as `C:\`. */
export function rootVolume(): string {
  return isWindows ? systemDrive(process.env) : '/';
}

/** Describes the volume that holds `path`, which is the root volume by default. */
export async function volumeInfo(path?: string, options: VolumeOptions = {}): Promise<VolumeInfo> {
  return runAsync(describeHolder(path, options));
}

/** The blocking form of {@link volumeInfo}. */
export function volumeInfoSync(path?: string, options: VolumeOptions = {}): VolumeInfo {
  return runSync(describeHolder(path, options));
}

/** Whether a volume is mounted exactly here. An empty mount point is not a volume. */
export async function volumeExists(mountPoint: string): Promise<boolean> {
  return runAsync(isMounted(mountPoint));
}

/** The blocking form of {@link volumeExists}. */
export function volumeExistsSync(mountPoint: string): boolean {
  return runSync(isMounted(mountPoint));
}

/** Describes every mounted volume that can be read. */
export async function listVolumes(options: ListVolumesOptions = {}): Promise<VolumeInfo[]> {
  return runAsync(describeAll(options));
}

/** The blocking form of {@link listVolumes}. */
export function listVolumesSync(options: ListVolumesOptions = {}): VolumeInfo[] {
  return runSync(describeAll(options));
}

const SOURCES: Partial<Record<NodeJS.Platform, VolumeSource>> = {
  linux: linuxVolumes,
  android: linuxVolumes,
  darwin: macVolumes,
  win32: windowsVolumes,
};

function source(): VolumeSource {
  const found = SOURCES[process.platform];
  if (!found) {
    throw new OsError('UNSUPPORTED', `volumes cannot be read on ${process.platform}`);
  }
  return found;
}

function* locate(path: string): Steps<[MountedVolume, realPath: string]> {
  checkArgument('path', path, aString);
  // `D` and `D:` name the drive here, not a file or the drive's current directory.
  const named = isWindows && /^[a-z]:?$/i.test(path) ? `${path[0]}:\\` : path;
  const action = `find the volume of ${path}`;
  const real = yield* attempt(action, resolvePath(named));
  return [yield* attempt(action, source().holderOf(real)), real];
}

function* describe(volume: MountedVolume, path: string, timeout: number): Steps<VolumeInfo> {
  try {
    return yield* volume.describe(path, timeout);
  } catch (error) {
    if (error instanceof OsError && error.code === 'TIMED_OUT') {
      const message = `the volume at ${volume.mountPoint} did not answer in ${timeout} ms`;
      throw new OsError('TIMED_OUT', message, { cause: error });
    }
    throw failure(`read the volume at ${volume.mountPoint}`, error);
  }
}

function* describeHolder(path = rootVolume(), options: VolumeOptions = {}): Steps<VolumeInfo> {
  checkOptions('volumeInfo', options, { timeout: aTimeout });
  const [volume, real] = yield* locate(path);
  return yield* describe(volume, real, options.timeout ?? DEFAULT_TIMEOUT);
}

function* isMounted(mountPoint: string): Steps<boolean> {
  const found = yield* unless(['NOT_FOUND', 'NOT_A_DIRECTORY'], locate(mountPoint));
  if (!found) {
    return false;
  }
  const [volume, real] = found;
  return isWindows ? samePath(volume.mountPoint, real) : volume.mountPoint === real;
}

function* describeAll(options: ListVolumesOptions): Steps<VolumeInfo[]> {
  checkOptions('listVolumes', options, { timeout: aTimeout, all: aBoolean, onError: aFunction });
  const { timeout = DEFAULT_TIMEOUT, all = false, onError } = options;
  const mounted = yield* attempt('list the volumes', source().list());
  const wanted = mounted.filter((volume) => all || !volume.isVirtual);
  const described = new Map<MountedVolume, VolumeInfo>();
  yield* forEach(wanted, function* (volume) {
    try {
      described.set(volume, yield* describe(volume, volume.mountPoint, timeout));
    } catch (error) {
      onError?.(error as OsError, volume.mountPoint);
    }
  });
  return wanted.flatMap((volume) => described.get(volume) ?? []);
}
