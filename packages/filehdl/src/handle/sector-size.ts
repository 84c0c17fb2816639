import type { BigIntStats } from 'node:fs';
import { type Rule, runAsync, runSync, type Steps, unless } from '@kit/internal';
import { attempt } from '../errors.js';
import * as system from '../system.js';

// A multiple of every common device's sector, for where the system does not say.
const USUAL_SECTOR_SIZE = 4096;

export const LARGEST_SECTOR_SIZE = 2 ** 20;

export const aSectorSize: Rule = {
  expected: 'a power of two from 512 to 1 MiB',
  accepts: (value) =>
    typeof value === 'number' &&
    Number.isInteger(Math.log2(value)) &&
    value >= 512 &&
    value <= LARGEST_SECTOR_SIZE,
};

export function* sectorSizeOf(stats: BigIntStats): Steps<number> {
  if (process.platform !== 'linux') {
    return USUAL_SECTOR_SIZE;
  }
  const device = stats.isBlockDevice() ? stats.rdev : stats.dev;
  const major = (device >> 8n) & 0xfffn;
  const minor = (device & 0xffn) | ((device >> 12n) & 0xfff00n);
  // A partition has no queue of its own; its disk is the directory above.
  for (const queue of ['queue', '../queue']) {
    const file = `/sys/dev/block/${major}:${minor}/${queue}/logical_block_size`;
    const size = Number(yield* unless(['ENOENT', 'EACCES'], system.readSmallFile(file)));
    if (aSectorSize.accepts(size)) {
      return size;
    }
  }
  return USUAL_SECTOR_SIZE;
}

function* sectorSizeSteps(path: string): Steps<number> {
  const stats = yield* attempt('examine', path, system.stat(path));
  return yield* attempt('examine', path, sectorSizeOf(stats));
}

/** The sector size of the device that holds a file or directory, or 4,096 if that is unknown. */
export function sectorSize(path: string): Promise<number> {
  return runAsync(sectorSizeSteps(path));
}

/** The blocking form of {@link sectorSize}. */
export function sectorSizeSync(path: string): number {
  return runSync(sectorSizeSteps(path));
}
