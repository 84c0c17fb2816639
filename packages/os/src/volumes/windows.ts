import type { Steps } from '@kit/internal';
import { OsError } from '../errors.js';
import { callsOf, wideText } from '../native/windows.js';
import type { MountedVolume, VolumeCategory, VolumeInfo, VolumeSource } from './types.js';

const LOGICAL_DRIVES = 'uint32_t __stdcall GetLogicalDrives()';
const DRIVE_TYPE = 'uint32_t __stdcall GetDriveTypeW(str16 root)';
const VOLUME_PATH = 'int __stdcall GetVolumePathNameW(str16 path, void *root, uint32_t size)';
const FREE_SPACE = `int __stdcall GetDiskFreeSpaceExW(str16 root, void *usable, void *size,
  void *unused)`;
const VOLUME_INFORMATION = `int __stdcall GetVolumeInformationW(str16 root, void *label,
  uint32_t labelSize, void *serial, void *longestName, void *flags, void *fileSystem,
  uint32_t fileSystemSize)`;

const FILE_READ_ONLY_VOLUME = 0x80000;
const LONGEST_NAME = 261;
const LONGEST_PATH = 32_768;

const callKernel = callsOf('kernel32.dll');

/** Reads the mask of `GetLogicalDrives`, whose lowest bit is A. */
export function drivesIn(mask: number): string[] {
  const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
  return letters.filter((_, bit) => mask & (1 << bit)).map((letter) => `${letter}:\\`);
}

const DRIVE_TYPES: VolumeCategory[] = [
  'unknown',
  'unknown',
  'removable',
  'fixed',
  'remote',
  'cdrom',
  'ramdisk',
];

export function driveCategory(type: number): VolumeCategory {
  return DRIVE_TYPES[type] ?? 'unknown';
}

/** As `dir` and `vol` show it. */
export function formatSerial(serial: number): string {
  const digits = serial.toString(16).toUpperCase().padStart(8, '0');
  return `${digits.slice(0, 4)}-${digits.slice(4)}`;
}

const DRIVE_HINTS = ['SystemDrive', 'HOMEDRIVE', 'SystemRoot', 'windir', 'ComSpec', 'ProgramFiles'];

export function systemDrive(variables: NodeJS.ProcessEnv): string {
  const hint = DRIVE_HINTS.map((name) => variables[name] ?? '').find((path) =>
    /^[a-z]:/i.test(path),
  );
  return `${(hint ?? 'C')[0].toUpperCase()}:\\`;
}

export const windowsVolumes: VolumeSource = {
  *list() {
    return drivesIn(yield* callKernel(LOGICAL_DRIVES)).map(asVolume);
  },
  *holderOf(path) {
    const root = Buffer.alloc(LONGEST_PATH * 2);
    if (!(yield* callKernel(VOLUME_PATH, path, root, LONGEST_PATH))) {
      throw new OsError('NOT_FOUND', `no mounted volume holds ${path}`);
    }
    return asVolume(wideText(root));
  },
};

function asVolume(mountPoint: string): MountedVolume {
  return { mountPoint, isVirtual: false, describe: () => describe(mountPoint) };
}

function* describe(root: string): Steps<VolumeInfo> {
  const [label, fileSystem] = [0, 0].map(() => Buffer.alloc(LONGEST_NAME * 2));
  const [serial, longestName, flags] = [0, 0, 0].map(() => new Uint32Array(1));
  const [usable, size, unused] = [0, 0, 0].map(() => new BigUint64Array(1));
  const results = [label, LONGEST_NAME, serial, longestName, flags, fileSystem, LONGEST_NAME];
  const isReady =
    (yield* callKernel(VOLUME_INFORMATION, root, ...results)) &&
    (yield* callKernel(FREE_SPACE, root, usable, size, unused));
  if (!isReady) {
    throw new OsError('NOT_FOUND', `the drive ${root} is empty, locked or disconnected`);
  }
  return {
    mountPoint: root,
    device: undefined,
    label: wideText(label) || undefined,
    category: driveCategory(yield* callKernel(DRIVE_TYPE, root)),
    fileSystem: wideText(fileSystem),
    maxNameLength: longestName[0],
    serialNumber: serial[0] ? formatSerial(serial[0]) : undefined,
    readOnly: (flags[0] & FILE_READ_ONLY_VOLUME) !== 0,
    size: Number(size[0]),
    free: Number(usable[0]),
    // Under a quota the size is the user's share, and the unused space the whole disk's.
    used: Number(size[0] - (unused[0] > size[0] ? usable[0] : unused[0])),
  };
}
