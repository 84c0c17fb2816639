import type { Steps } from '@kit/internal';
import { statFileSystem } from '../system.js';
import type { VolumeInfo } from './types.js';

export type Space = Pick<VolumeInfo, 'size' | 'free' | 'used'>;

/** `free` and `used` do not add up to `size` where some blocks are kept for root. */
export function spaceOf(blockSize: number, blocks: number, unused: number, usable: number): Space {
  return {
    size: blocks * blockSize,
    free: usable * blockSize,
    used: (blocks - unused) * blockSize,
  };
}

export function* measureSpace(path: string): Steps<Space> {
  const { bsize, blocks, bfree, bavail } = yield* statFileSystem(path);
  return spaceOf(bsize, blocks, bfree, bavail);
}
