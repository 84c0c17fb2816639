// Reads files, on a worker thread.
import { createHash, hash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { type FileHandleSync, openFileSync, readFileIntoSync } from '@kit/filehdl';
import { CabinetError } from '../errors.js';
import { type Failure, failureOf, isFailure } from './failure.js';
import { type Stamp, stampOf } from './stamp.js';

export interface ReadTask {
  paths: string[];
  /** Their sizes when they were listed, if they were. */
  sizes?: number[];
  /** Shared between the threads, so that progress shows within a large file. */
  bytesRead: BigInt64Array;
}

export interface Fingerprint {
  /** When the reading began. */
  read: number;
  crc32: number;
  sha256: Uint8Array;
  /** Left out for a small file that still has its listed size, which saves asking again. */
  stamp?: Stamp;
}

/** A thread's own form: a string costs less to make than a buffer. */
type Sums = Omit<Fingerprint, 'sha256'> & { sha256: string };

/** One task's results as arrays, which cross threads several times as fast as objects do. */
export interface Fingerprints {
  reads: number[];
  crc32s: number[];
  /** A character for each byte. */
  sha256s: string;
  extras: Map<number, Stamp | Failure>;
}

const SHA256_SIZE = 32;
const NO_SUMS: Sums = { read: 0, crc32: 0, sha256: ' '.repeat(SHA256_SIZE) };

const chunk = new Uint8Array(2 ** 20);

function inChunks(file: FileHandleSync, read: number, bytesRead: BigInt64Array): Sums {
  const info = file.info();
  if (info.type !== 'file') {
    const message = `cannot read ${file.path}: it is no longer a regular file`;
    throw new CabinetError('NOT_A_FILE', message);
  }
  const sha256 = createHash('sha256');
  let crc = 0;
  let size = 0;
  // Only as far as the size at the start, or a busy log file might never end.
  while (size < info.size) {
    const count = file.read(chunk.subarray(0, info.size - size), size);
    if (count === 0) {
      break;
    }
    sha256.update(chunk.subarray(0, count));
    crc = crc32(chunk.subarray(0, count), crc);
    size += count;
    Atomics.add(bytesRead, 0, BigInt(count));
  }
  return { read, crc32: crc, sha256: sha256.digest('binary'), stamp: { ...stampOf(info), size } };
}

function fingerprint(path: string, size: number | undefined, bytesRead: BigInt64Array): Sums {
  const read = Date.now();
  // One byte more than the listed size shows a file that has grown.
  const isSmall = size !== undefined && size < chunk.length;
  if (isSmall && readFileIntoSync(path, chunk.subarray(0, size + 1)) === size) {
    const content = chunk.subarray(0, size);
    Atomics.add(bytesRead, 0, BigInt(size));
    return { read, crc32: crc32(content), sha256: hash('sha256', content, 'binary') };
  }
  using file = openFileSync(path);
  return inChunks(file, read, bytesRead);
}

export function fingerprintFiles({ paths, sizes, bytesRead }: ReadTask): Fingerprints {
  const results: Fingerprints = { reads: [], crc32s: [], sha256s: '', extras: new Map() };
  for (const [index, path] of paths.entries()) {
    let sums = NO_SUMS;
    try {
      sums = fingerprint(path, sizes?.[index], bytesRead);
    } catch (error) {
      results.extras.set(index, failureOf(error));
    }
    if (sums.stamp) {
      results.extras.set(index, sums.stamp);
    }
    results.reads.push(sums.read);
    results.crc32s.push(sums.crc32);
    results.sha256s += sums.sha256;
  }
  return results;
}

export function unpackFingerprints(results: Fingerprints): (Fingerprint | Failure)[] {
  const sha256s = Buffer.from(results.sha256s, 'binary');
  return results.reads.map((read, index) => {
    const extra = results.extras.get(index);
    if (extra && isFailure(extra)) {
      return extra;
    }
    const sha256 = sha256s.subarray(index * SHA256_SIZE, (index + 1) * SHA256_SIZE);
    return { read, crc32: results.crc32s[index], sha256, stamp: extra };
  });
}
