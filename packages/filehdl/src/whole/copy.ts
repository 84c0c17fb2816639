import { aBoolean, type Rule, runAsync, runSync, type Steps, unless } from '@kit/internal';
import { attempt, checkOptions, FileError } from '../errors.js';
import type { Descriptor } from '../handle/descriptor.js';
import * as system from '../system.js';
import { checkPath } from '../system-path.js';
import { timesOf } from './attributes.js';
import {
  CHUNK,
  ChunkReader,
  PROGRESS_RULES,
  type ProgressOptions,
  type Source,
  withSource,
} from './chunks.js';
import { identityOf, statIfAny } from './info.js';
import { checkTarget, copyMode, copyOwner, stagedFile } from './staging.js';

/** The options of `copyFile`. */
export interface CopyFileOptions extends ProgressOptions {
  /** Replace a file or link that has the new name. Default: `false`. */
  overwrite?: boolean;
  /** Give the copy the original's times. Default: `false`. */
  preserveTimes?: boolean;
  /** Give the copy the original's owner and group, as far as that is allowed. Default: `false`. */
  preserveOwner?: boolean;
  /** Have the copy on disk before returning. Default: only if it replaces a file. */
  flush?: boolean;
}

const OPTION_RULES: Record<keyof CopyFileOptions, Rule> = {
  overwrite: aBoolean,
  preserveTimes: aBoolean,
  preserveOwner: aBoolean,
  flush: aBoolean,
  ...PROGRESS_RULES,
};

const HOLE = Buffer.alloc(64 * 1024);

function* copySteps(from: string, to: string, options: CopyFileOptions): Steps<number> {
  checkOptions('copyFile', options, OPTION_RULES);
  checkPath(to);
  return yield* withSource(from, (source) => copySource(source, to, options));
}

/** `verify` runs when the copy is complete, and can still call it off by throwing. */
export function* copySource(
  source: Source,
  to: string,
  options: CopyFileOptions,
  verify?: () => Steps<void>,
): Steps<number> {
  const { overwrite = false } = options;
  const replaced = yield* checkTarget(to, overwrite);
  if (replaced) {
    yield* refuseSameFile(source, to);
  }
  const flush = options.flush ?? replaced !== undefined;
  let size = 0;
  yield* stagedFile(to, { overwrite, flush, permissions: 0o600 }, function* (copy, staging) {
    if (suitsKernelCopy(source, options)) {
      const { path } = source.file;
      yield* attempt('copy', `${path} to ${to}`, system.cloneFile(path, staging));
      size = yield* copy.size();
    } else {
      size = yield* copyChunks(source, copy, options);
    }
    if (options.preserveOwner) {
      yield* copyOwner(copy, source.stats);
    }
    if (options.preserveTimes) {
      yield* attempt('set the times of', to, system.futimes(copy.fd, ...timesOf(source.stats)));
    }
    yield* copyMode(copy, source.stats);
    if (verify) {
      yield* verify();
    }
  });
  return size;
}

function* refuseSameFile({ file, stats }: Source, to: string): Steps<void> {
  const target = yield* attempt('write', to, unless(['ELOOP', 'EACCES'], statIfAny(to)));
  if (target && identityOf(target) === identityOf(stats)) {
    throw new FileError('SAME_FILE', `cannot copy ${file.path} to ${to}: they are the same file`);
  }
}

function isSparse({ stats }: Source): boolean {
  return stats.blocks * 512n < stats.size;
}

/**
 * The kernel is fastest for a large file. But it cannot be watched or stopped, fills holes, copies
 * a set-user bit, and on Windows will not write to a file that is open.
 */
function suitsKernelCopy(source: Source, { onProgress, signal }: ProgressOptions): boolean {
  const isPlain = !isSparse(source) && (source.stats.mode & 0o6000n) === 0n;
  const isUnwatched = !onProgress && !signal;
  return source.stats.size > CHUNK && isPlain && isUnwatched && process.platform !== 'win32';
}

function* copyChunks(source: Source, copy: Descriptor, options: ProgressOptions): Steps<number> {
  const reader = new ChunkReader(source, options);
  const pieceSize = isSparse(source) ? HOLE.length : CHUNK;
  for (let chunk = yield* reader.next(); chunk; chunk = yield* reader.next()) {
    for (let at = 0; at < chunk.length; at += pieceSize) {
      const piece = chunk.subarray(at, at + pieceSize);
      if (!(isSparse(source) && piece.equals(HOLE))) {
        yield* copy.transferSteps('write', piece, reader.done - chunk.length + at);
      }
    }
  }
  if (isSparse(source)) {
    yield* attempt('write', copy.path, system.ftruncate(copy.fd, reader.done));
  }
  return reader.done;
}

/**
 * Copies a file's content and mode, and gives the number of bytes. The new name appears only when
 * the copy is whole, so a failure leaves what was there. Holes in a sparse file stay holes.
 *
 * @throws {FileError} `ALREADY_EXISTS` without `overwrite`; `SAME_FILE` for a copy onto itself.
 */
export function copyFile(from: string, to: string, options: CopyFileOptions = {}): Promise<number> {
  return runAsync(copySteps(from, to, options));
}

/** The blocking form of {@link copyFile}. */
export function copyFileSync(from: string, to: string, options: CopyFileOptions = {}): number {
  return runSync(copySteps(from, to, options));
}
