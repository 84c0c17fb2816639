import { type BigIntStats, constants } from 'node:fs';
import { hasCode, quietly, type Steps, unless } from '@kit/internal';
import * as system from '../system.js';
import { identityOf } from '../whole/info.js';
import { alignedBuffer, isAligned } from './aligned.js';
import type { OpenOptions } from './open.js';
import { LARGEST_SECTOR_SIZE, sectorSizeOf } from './sector-size.js';
import { type Direction, Transfer } from './transfer.js';

// libuv's name for FILE_FLAG_NO_BUFFERING, which Node passes on but does not export.
const WINDOWS_DIRECT = 0x0200_0000;

const CHUNK = LARGEST_SECTOR_SIZE;
const MOST_SPARE_CHUNKS = 4;
const spareChunks: Uint8Array[] = [];
let zeros: Uint8Array | undefined;

/**
 * The transfers of a file opened with `direct`. It is open twice: whole sectors go past the cache
 * and the rest through it, so no write ever touches a byte that it was not given.
 */
export class BlockFile {
  readonly sectorSize: number;
  extendSize: number;
  maxExtendSize: number;
  readonly #cachedFd: number;
  readonly #directFd: number | undefined;

  private constructor(
    cachedFd: number,
    directFd: number | undefined,
    sectorSize: number,
    options: OpenOptions,
  ) {
    this.#cachedFd = cachedFd;
    this.#directFd = directFd;
    this.sectorSize = sectorSize;
    this.extendSize = options.extendSize ?? 0;
    this.maxExtendSize = options.maxExtendSize ?? Number.POSITIVE_INFINITY;
  }

  static *open(
    path: string,
    fd: number,
    stats: BigIntStats,
    options: OpenOptions,
  ): Steps<BlockFile> {
    const deviceSector = yield* sectorSizeOf(stats);
    const sectorSize = options.sectorSize ?? deviceSector;
    const canAlign = sectorSize >= deviceSector && isAligned(sharedZeros(), sectorSize);
    const directFd = canAlign ? yield* openDirect(path, stats, options) : undefined;
    return new BlockFile(fd, directFd, sectorSize, options);
  }

  get isDirect(): boolean {
    return this.#directFd !== undefined;
  }

  *transfer(direction: Direction, bytes: Uint8Array, position: number): Steps<number> {
    if (direction === 'write' && this.extendSize > 0 && bytes.length > 0) {
      yield* this.#extendFor(position + bytes.length);
    }
    return yield* this.#move(direction, bytes, position);
  }

  *close(): Steps<void> {
    if (this.#directFd !== undefined) {
      yield* system.close(this.#directFd);
    }
  }

  *#move(direction: Direction, bytes: Uint8Array, position: number): Steps<number> {
    let done = 0;
    if (this.#directFd !== undefined && position % this.sectorSize === 0) {
      const sectors = bytes.subarray(0, bytes.length - (bytes.length % this.sectorSize));
      const direct = isAligned(sectors, this.sectorSize)
        ? new Transfer(direction, sectors, position).steps(this.#directFd)
        : moveThroughChunk(this.#directFd, direction, sectors, position);
      // Some file systems accept the flag and then refuse the transfer.
      done = (yield* unless(['EINVAL'], direct)) ?? 0;
    }
    const rest = new Transfer(direction, bytes.subarray(done), position + done);
    return done + (yield* rest.steps(this.#cachedFd));
  }

  /** Writes zeros, since a file grown by truncation has no blocks yet. */
  *#extendFor(writeEnd: number): Steps<void> {
    const size = Number((yield* system.fstat(this.#cachedFd)).size);
    if (writeEnd <= size) {
      return;
    }
    const wanted = Math.min(size + this.extendSize, this.maxExtendSize);
    const end = wanted - (wanted % this.sectorSize);
    try {
      for (let at = size; at < end; ) {
        const length = Math.min(CHUNK - (at % CHUNK), end - at);
        at += yield* this.#move('write', sharedZeros().subarray(0, length), at);
      }
    } catch (error) {
      if (!hasCode(error, 'ENOSPC', 'EDQUOT', 'EFBIG')) {
        throw error;
      }
      // The write itself may still fit.
      yield* system.ftruncate(this.#cachedFd, size);
    }
  }
}

function sharedZeros(): Uint8Array {
  zeros ??= alignedBuffer(CHUNK);
  return zeros;
}

/** Gives `undefined` if the system will not do direct I/O on this file. */
function* openDirect(
  path: string,
  stats: BigIntStats,
  options: OpenOptions,
): Steps<number | undefined> {
  // A Windows lock would keep out the second descriptor too.
  const onWindows = options.lock ? undefined : WINDOWS_DIRECT;
  const direct = process.platform === 'win32' ? onWindows : constants.O_DIRECT;
  if (direct === undefined) {
    return undefined;
  }
  const access = (options.mode ?? 'read') === 'read' ? constants.O_RDONLY : constants.O_RDWR;
  const opening = system.open(path, access | direct | (constants.O_NONBLOCK ?? 0), 0);
  const fd = yield* unless(['EINVAL', 'ENOTSUP', 'EACCES', 'ENOENT'], opening);
  if (fd === undefined) {
    return undefined;
  }
  let isSameFile = false;
  try {
    isSameFile = identityOf(yield* system.fstat(fd)) === identityOf(stats);
    return isSameFile ? fd : undefined;
  } finally {
    if (!isSameFile) {
      yield* quietly(system.close(fd));
    }
  }
}

/** For bytes in ordinary memory, which a direct transfer cannot use. */
function* moveThroughChunk(
  fd: number,
  direction: Direction,
  bytes: Uint8Array,
  position: number,
): Steps<number> {
  const spare = spareChunks.pop() ?? alignedBuffer(CHUNK);
  try {
    let done = 0;
    while (done < bytes.length) {
      const part = bytes.subarray(done, done + CHUNK);
      const chunk = spare.subarray(0, part.length);
      if (direction === 'write') {
        chunk.set(part);
      }
      const count = yield* new Transfer(direction, chunk, position + done).steps(fd);
      if (direction === 'read') {
        part.set(chunk.subarray(0, count));
      }
      done += count;
      if (count < part.length) {
        break;
      }
    }
    return done;
  } finally {
    if (spareChunks.length < MOST_SPARE_CHUNKS) {
      spareChunks.push(spare);
    }
  }
}
