import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { type FileInfo, openFileSync } from '@kit/filehdl';
import type { FileRow } from '../catalog/tables.js';
import { CabinetError } from '../errors.js';

export type Fingerprint = Omit<FileRow, 'id' | 'folder' | 'name'>;

const chunk = new Uint8Array(2 ** 20);

// FAT keeps times in steps of two seconds, the coarsest in common use.
const CLOCK_STEP = 2000;

/** A file system can hold times that a `Date` cannot. */
function known(time: Date | undefined): Date | null {
  return time && !Number.isNaN(time.getTime()) ? time : null;
}

/** Reads a file once, for both its checksums. */
export function fingerprint(path: string, onBytes: (count: number) => void): Fingerprint {
  const read = new Date();
  using file = openFileSync(path);
  const info = file.info();
  if (info.type !== 'file') {
    throw new CabinetError('NOT_A_FILE', `cannot read ${path}: it is no longer a regular file`);
  }
  const sha256 = createHash('sha256');
  let crc = 0;
  let size = 0;
  // Only as far as the size at the start, or a busy log file might never end.
  while (size < info.size) {
    const count = file.read(chunk.subarray(0, info.size - size));
    if (count === 0) {
      break;
    }
    sha256.update(chunk.subarray(0, count));
    crc = crc32(chunk.subarray(0, count), crc);
    size += count;
    onBytes(count);
  }
  return {
    size,
    modified: known(info.modified),
    changed: known(info.changed),
    created: known(info.created),
    read,
    crc32: crc,
    sha256: sha256.digest(),
  };
}

/** True if the file cannot have changed since it was read. */
export function isCurrent(stored: Fingerprint, info: FileInfo): boolean {
  return (
    stored.size === info.size &&
    stored.modified?.getTime() === info.modified.getTime() &&
    stored.changed?.getTime() === info.changed.getTime() &&
    // A write in the same tick of the clock as the one before it would leave the times alone.
    stored.read.getTime() - info.changed.getTime() > CLOCK_STEP
  );
}
