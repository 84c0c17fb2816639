import type { Steps } from '@kit/internal';
import { outputOf } from '../command/query.js';
import { OsError } from '../errors.js';
import { optional } from '../system.js';
import { measureSpace } from './space.js';
import type { MountedVolume, VolumeCategory, VolumeInfo, VolumeSource } from './types.js';

export interface MacMount {
  device: string;
  mountPoint: string;
  fileSystem: string;
  flags: string[];
}

/** Reads what `mount` prints: `/dev/disk3s1 on /Volumes/Data (apfs, local)`. */
export function parseMountList(output: string): MacMount[] {
  const lines = output.matchAll(/^(.+?) on (\/.*) \(([^()]*)\)$/gm);
  return Array.from(lines, ([, device, mountPoint, details]) => {
    const [fileSystem, ...flags] = details.split(', ');
    return { device, mountPoint, fileSystem, flags };
  });
}

/** Reads the mount point from what `df -P` prints for one path. */
export function parseMountPoint(output: string): string | undefined {
  return output.match(/ \d+ +\d+ +-?\d+ +\d+% +(\/.*)$/m)?.[1];
}

type DiskFacts = Pick<VolumeInfo, 'label' | 'serialNumber' | 'category'>;

/** Reads what `diskutil info` prints, which is nothing for a volume that is not on a disk. */
export function parseDiskInfo(mount: MacMount, output: string): DiskFacts {
  const lines = output.matchAll(/^ *([^:\n]+): +(.+)$/gm);
  const facts = new Map(Array.from(lines, ([, name, value]) => [name, value]));
  const label = facts.get('Volume Name');
  return {
    label: label?.startsWith('Not applicable') ? undefined : label,
    serialNumber: facts.get('Volume UUID'),
    category: categoryOf(mount, facts),
  };
}

function categoryOf({ fileSystem, flags }: MacMount, facts: Map<string, string>): VolumeCategory {
  if (['afpfs', 'ftp', 'nfs', 'smbfs', 'webdav'].includes(fileSystem)) {
    return 'remote';
  }
  if (['cd9660', 'cddafs'].includes(fileSystem) || facts.has('Optical Drive Type')) {
    return 'cdrom';
  }
  if (fileSystem === 'tmpfs') {
    return 'ramdisk';
  }
  if (facts.get('Removable Media') === 'Removable' || facts.get('Device Location') === 'External') {
    return 'removable';
  }
  return facts.size > 0 && flags.includes('local') ? 'fixed' : 'unknown';
}

export const macVolumes: VolumeSource = {
  *list() {
    return parseMountList(yield* outputOf(['/sbin/mount'])).map(asVolume);
  },
  *holderOf(path) {
    // The path alone cannot tell: /Users is on the volume at /System/Volumes/Data.
    const mountPoint = parseMountPoint(yield* outputOf(['/bin/df', '-P', path]));
    const holder = (yield* this.list()).findLast((volume) => volume.mountPoint === mountPoint);
    if (!holder) {
      throw new OsError('NOT_FOUND', `no mounted volume holds ${path}`);
    }
    return holder;
  },
};

function asVolume(mount: MacMount): MountedVolume {
  return {
    mountPoint: mount.mountPoint,
    isVirtual: mount.fileSystem === 'devfs' || mount.fileSystem === 'autofs',
    describe: (path, timeout) => describe(mount, path, timeout),
  };
}

function* describe(mount: MacMount, path: string, timeout: number): Steps<VolumeInfo> {
  const { mountPoint, device, fileSystem, flags } = mount;
  // First, because a process can be timed out and `statfs` cannot.
  const longestName = yield* outputOf(['/usr/bin/getconf', 'NAME_MAX', path], timeout);
  const diskInfo = device.startsWith('/dev/')
    ? yield* optional(outputOf(['/usr/sbin/diskutil', 'info', device], timeout))
    : undefined;
  return {
    mountPoint,
    device,
    fileSystem,
    maxNameLength: Number(longestName) || undefined,
    readOnly: flags.includes('read-only'),
    ...parseDiskInfo(mount, diskInfo ?? ''),
    ...(yield* measureSpace(path)),
  };
}
