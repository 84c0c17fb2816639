import type { BigIntStats } from 'node:fs';
import { aFunction, aSignal, type Steps } from '@kit/internal';
import { attempt, FileError } from '../errors.js';
import type { Descriptor } from '../handle/descriptor.js';
import { openSteps } from '../handle/open.js';
import * as system from '../system.js';

/** The options of `fileCrc32`. */
export interface ProgressOptions {
  /** Called after each megabyte. `total` is the file's size when the work began. */
  onProgress?: (progress: { done: number; total: number }) => void;
  /** Ends the work with the signal's reason. */
  signal?: AbortSignal;
}

export const PROGRESS_RULES = { onProgress: aFunction, signal: aSignal };

export const CHUNK = 2 ** 20;

/** A regular file, open to read. */
export interface Source {
  file: Descriptor;
  stats: BigIntStats;
}

/** Refuses a device, which may never end. */
export function* withSource<Result>(
  path: string,
  use: (source: Source) => Steps<Result>,
): Steps<Result> {
  const file = yield* openSteps(path);
  try {
    const stats = yield* attempt('examine', path, system.fstat(file.fd));
    if (!stats.isFile()) {
      throw new FileError('NOT_A_FILE', `cannot read ${path}: it is a device`);
    }
    return yield* use({ file, stats });
  } finally {
    yield* file.close();
  }
}

/** Reads a file in chunks that share one buffer, so each is valid only until the next. */
export class ChunkReader {
  /** How many bytes have been given. */
  done = 0;
  readonly #file: Descriptor;
  readonly #total: number;
  readonly #options: ProgressOptions;
  #buffer: Buffer;
  #hasEnded = false;

  constructor({ file, stats }: Source, options: ProgressOptions) {
    this.#file = file;
    this.#total = Number(stats.size);
    this.#options = options;
    this.#buffer = Buffer.allocUnsafe(Math.min(this.#total + 1, CHUNK));
  }

  *next(): Steps<Buffer | undefined> {
    if (this.done > 0) {
      this.#options.onProgress?.({ done: this.done, total: this.#total });
    }
    this.#options.signal?.throwIfAborted();
    if (this.#hasEnded) {
      return undefined;
    }
    // The size was only a hint: the files of /proc report none.
    if (this.done > this.#total && this.#buffer.length < CHUNK) {
      this.#buffer = Buffer.allocUnsafe(CHUNK);
    }
    const count = yield* this.#file.transferSteps('read', this.#buffer, this.done);
    this.#hasEnded = count < this.#buffer.length;
    this.done += count;
    return count > 0 ? this.#buffer.subarray(0, count) : undefined;
  }
}
