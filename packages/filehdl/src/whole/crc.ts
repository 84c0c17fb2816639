import { crc32 } from 'node:zlib';
import { runAsync, runSync, type Steps } from '@kit/internal';
import { checkOptions } from '../errors.js';
import { ChunkReader, PROGRESS_RULES, type ProgressOptions, withSource } from './chunks.js';

function* crcSteps(path: string, options: ProgressOptions): Steps<number> {
  checkOptions('fileCrc32', options, PROGRESS_RULES);
  return yield* withSource(path, function* (source) {
    const reader = new ChunkReader(source, options);
    let crc = 0;
    for (let chunk = yield* reader.next(); chunk; chunk = yield* reader.next()) {
      crc = crc32(chunk, crc);
    }
    return crc;
  });
}

/** A file's CRC-32 as zip and gzip compute it, as an unsigned number. */
export function fileCrc32(path: string, options: ProgressOptions = {}): Promise<number> {
  return runAsync(crcSteps(path, options));
}

/** The blocking form of {@link fileCrc32}. */
export function fileCrc32Sync(path: string, options: ProgressOptions = {}): number {
  return runSync(crcSteps(path, options));
}
