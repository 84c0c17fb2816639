import type { Steps } from '@kit/internal';
import { directoriesDownTo, MOUNT_TABLE, type Mount, parseMounts } from '../mounts.js';
import { readSetting } from '../system.js';

/** How many CPUs' worth of time the process may use. `root` is where /proc and /sys are. */
export function* cpuQuota(root = ''): Steps<number> {
  let least = Number.POSITIVE_INFINITY;
  for (const group of yield* groupsOf('cpu', root)) {
    const [quota, period] = (yield* readSetting(`${group}/cpu.max`))?.split(' ') ?? [
      yield* readSetting(`${group}/cpu.cfs_quota_us`),
      yield* readSetting(`${group}/cpu.cfs_period_us`),
    ];
    least = Math.min(least, asLimit(Number(quota) / Number(period)));
  }
  return least;
}

// Past memory.high a process is not killed, but it is slowed until it is of no use.
const MEMORY_FILES = ['memory.max', 'memory.high', 'memory.limit_in_bytes'];

/** How many bytes of memory the process may use. */
export function* memoryLimit(root = ''): Steps<number> {
  let least = Number.POSITIVE_INFINITY;
  for (const group of yield* groupsOf('memory', root)) {
    for (const file of MEMORY_FILES) {
      least = Math.min(least, asLimit(Number(yield* readSetting(`${group}/${file}`))));
    }
    // Only this tells of the limit on a version 1 parent that is outside the container.
    const statistics = yield* readSetting(`${group}/memory.stat`);
    const inherited = statistics?.match(/^hierarchical_memory_limit (\d+)$/m)?.[1];
    least = Math.min(least, asLimit(Number(inherited)));
  }
  return least;
}

/** "No limit" is spelt `max`, `-1`, or with no file at all. */
function asLimit(value: number): number {
  return value > 0 ? value : Number.POSITIVE_INFINITY;
}

/** The directories of the process's control group and of its parents, whose limits all apply. */
function* groupsOf(controller: string, root: string): Steps<string[]> {
  const memberships = (yield* readSetting(`${root}/proc/self/cgroup`)) ?? '';
  const mounts = parseMounts((yield* readSetting(root + MOUNT_TABLE)) ?? '');
  const groups: string[] = [];
  for (const [, controllers, path] of memberships.matchAll(/^\d+:([^:\n]*):(.*)$/gm)) {
    const isUnified = controllers === '';
    if (!isUnified && !controllers.split(',').includes(controller)) {
      continue;
    }
    const hierarchies = mounts.filter(({ fileSystem, options }) =>
      isUnified
        ? fileSystem === 'cgroup2'
        : fileSystem === 'cgroup' && options.includes(controller),
    );
    for (const mount of hierarchies) {
      groups.push(...visibleGroups(mount, path).map((group) => root + mount.mountPoint + group));
    }
  }
  return groups;
}

/** A container is often shown only its own part of the hierarchy. */
function visibleGroups(mount: Mount, path: string): string[] {
  const top = mount.root === '/' ? '' : mount.root;
  const isShown = `${path}/`.startsWith(`${top}/`) && !path.startsWith('/..');
  return isShown ? directoriesDownTo(path.slice(top.length)) : [];
}
