import type { Steps } from '@kit/internal';
import { posix } from '@kit/path';
import { outputOf } from '../command/query.js';
import { type Mount, replaceBytes } from '../mounts.js';
import { listNames, optional, readSetting, resolvePath } from '../system.js';
import type { VolumeCategory } from './types.js';

/** The directory in /sys of the block device beneath a mount. `root` is where /sys and /dev are. */
export function* findDevice(mount: Mount, root = ''): Steps<string | undefined> {
  const byNumber = yield* optional(resolvePath(`${root}/sys/dev/block/${mount.deviceNumber}`));
  if (byNumber || !mount.source.startsWith('/dev/')) {
    return byNumber;
  }
  // Btrfs and FUSE show a number that belongs to no device.
  const node = (yield* optional(resolvePath(root + mount.source))) ?? mount.source;
  return yield* optional(resolvePath(`${root}/sys/class/block/${posix.fileName(node)}`));
}

const REMOTE = new Set(
  `9p afs beegfs ceph cifs coda davfs fuse.ceph-fuse fuse.curlftpfs fuse.gcsfuse fuse.glusterfs
  fuse.rclone fuse.s3fs fuse.sshfs gpfs lustre ncpfs nfs nfs4 smb3 smbfs vboxsf virtiofs`.split(
    /\s+/,
  ),
);

const BY_FILE_SYSTEM = new Map<string, VolumeCategory>([
  ['tmpfs', 'ramdisk'],
  ['ramfs', 'ramdisk'],
  ['iso9660', 'cdrom'],
  ['zfs', 'fixed'],
]);

export function* categoryOf(fileSystem: string, device: string | undefined): Steps<VolumeCategory> {
  if (REMOTE.has(fileSystem)) {
    return 'remote';
  }
  const ofDevice = device ? yield* deviceCategory(device) : 'unknown';
  // An installer on a USB stick has a CD's file system.
  return ofDevice === 'removable' ? ofDevice : (BY_FILE_SYSTEM.get(fileSystem) ?? ofDevice);
}

const BY_DEVICE_NAME: [RegExp, VolumeCategory][] = [
  [/^sr\d/, 'cdrom'],
  [/^z?ram\d/, 'ramdisk'],
  [/^(nbd|rbd)\d/, 'remote'],
];

function* deviceCategory(device: string): Steps<VolumeCategory> {
  const named = BY_DEVICE_NAME.find(([pattern]) => pattern.test(posix.fileName(device)));
  if (named) {
    return named[1];
  }
  // An encrypted or logical volume is what the disk beneath it is.
  const [beneath] = (yield* optional(listNames(`${device}/slaves`))) ?? [];
  const lower = beneath && (yield* optional(resolvePath(`${device}/slaves/${beneath}`)));
  if (lower) {
    return yield* deviceCategory(lower);
  }
  const disk = (yield* readSetting(`${device}/partition`)) ? posix.dirName(device) : device;
  const isRemovable =
    /\/usb\d+\//.test(disk) ||
    (yield* readSetting(`${disk}/removable`)) === '1' ||
    (yield* readSetting(`${disk}/device/type`)) === 'SD';
  return isRemovable ? 'removable' : 'fixed';
}

interface Identity {
  label?: string;
  uuid?: string;
}

/** From udev's links, which anyone may read; without udev, from the device itself if allowed. */
export function* identify(device: string, timeout: number, root = ''): Steps<Identity> {
  const name = posix.fileName(device);
  const uuid = yield* linkTo(name, `${root}/dev/disk/by-uuid`);
  if (uuid) {
    return { uuid, label: yield* linkTo(name, `${root}/dev/disk/by-label`) };
  }
  const probe = ['/sbin/blkid', '--cache-file', '/dev/null', '-o', 'udev', `${root}/dev/${name}`];
  const output = (yield* optional(outputOf(probe, timeout))) ?? '';
  const [label, probedUuid] = [/^ID_FS_LABEL_ENC=(.+)/m, /^ID_FS_UUID_ENC=(.+)/m].map((pattern) => {
    const value = output.match(pattern)?.[1];
    return value && withoutEscapes(value);
  });
  return { label, uuid: probedUuid };
}

function* linkTo(deviceName: string, directory: string): Steps<string | undefined> {
  for (const link of (yield* optional(listNames(directory))) ?? []) {
    const target = yield* optional(resolvePath(`${directory}/${link}`));
    if (target && posix.fileName(target) === deviceName) {
      return withoutEscapes(link);
    }
  }
  return undefined;
}

function withoutEscapes(text: string): string {
  return replaceBytes(text, /\\x([\da-f]{2})/gi, 16);
}
