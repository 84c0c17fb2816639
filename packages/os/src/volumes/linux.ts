import { hasCode, type Steps } from '@kit/internal';
import { outputOf } from '../command/query.js';
import { MOUNT_TABLE, type Mount, mountFinder, parseMounts } from '../mounts.js';
import { readSystemFile } from '../system.js';
import { categoryOf, findDevice, identify } from './linux-device.js';
import { measureSpace, type Space, spaceOf } from './space.js';
import type { MountedVolume, VolumeInfo, VolumeSource } from './types.js';

const VIRTUAL = new Set(
  `autofs binfmt_misc bpf cgroup cgroup2 configfs debugfs devpts devtmpfs efivarfs fuse.gvfsd-fuse
  fuse.lxcfs fuse.portal fusectl hugetlbfs mqueue nfsd nsfs proc pstore rpc_pipefs securityfs
  selinuxfs sysfs tracefs`.split(/\s+/),
);

// Inside a chroot the table has no line for the volume that holds the root.
const UNLISTED_ROOT = parseMounts('0 0 0:0 / / rw - unknown none rw')[0];

export const linuxVolumes: VolumeSource = {
  *list() {
    const mounts = parseMounts(yield* readSystemFile(MOUNT_TABLE));
    const find = mountFinder(mounts);
    const visible = mounts.filter((mount) => find(mount.mountPoint) === mount);
    return (find('/') ? visible : [UNLISTED_ROOT, ...visible]).map(asVolume);
  },
  *holderOf(path) {
    const find = mountFinder(parseMounts(yield* readSystemFile(MOUNT_TABLE)));
    return asVolume(find(path) ?? UNLISTED_ROOT);
  },
};

function asVolume(mount: Mount): MountedVolume {
  return {
    mountPoint: mount.mountPoint,
    isVirtual: VIRTUAL.has(mount.fileSystem),
    describe: (path, timeout) => describe(mount, path, timeout),
  };
}

function* describe(mount: Mount, path: string, timeout: number): Steps<VolumeInfo> {
  const { id, maxNameLength, space } = yield* askFileSystem(path, timeout);
  const device = yield* findDevice(mount);
  const { label, uuid } = device ? yield* identify(device, timeout) : {};
  return {
    mountPoint: mount.mountPoint,
    device: mount.source,
    label,
    category: yield* categoryOf(mount.fileSystem, device),
    fileSystem: mount.fileSystem,
    maxNameLength,
    serialNumber: uuid ?? id,
    readOnly: mount.options.includes('ro'),
    ...space,
  };
}

interface Answers {
  id?: string;
  maxNameLength?: number;
  space: Space;
}

/**
 * Node's `statfs` leaves out the id, the longest name and the unit of the block counts, and it
 * holds a thread for ever when a server is down. A process can be killed.
 */
function* askFileSystem(path: string, timeout: number): Steps<Answers> {
  try {
    const output = yield* outputOf(['stat', '-f', '-c', '%i %l %S %b %f %a', path], timeout);
    const [id, ...numbers] = output.trim().split(' ');
    const [maxNameLength, blockSize, blocks, unused, usable] = numbers.map(Number);
    const space = spaceOf(blockSize, blocks, unused, usable);
    return { id: id === '0' ? undefined : id, maxNameLength: maxNameLength || undefined, space };
  } catch (error) {
    if (hasCode(error, 'TIMED_OUT')) {
      throw error;
    }
    // There is no such command, or it cannot be given this path. A true failure happens again here.
    return { space: yield* measureSpace(path) };
  }
}
