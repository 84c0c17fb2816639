import type { Steps } from '@kit/internal';
import { FileError, failure } from './errors.js';
import { type FileInfo, toFileInfo } from './info.js';
import * as system from './system.js';
import { checkOffset, type Direction, Transfer } from './transfer.js';

/** An open file and its logic, which the promised and the blocking handle share. */
export class Descriptor {
  readonly path: string;
  readonly #fd: number;
  readonly #writable: boolean;
  #closed = false;
  #cursor = 0;
  #flushFailure: FileError | undefined;

  constructor(path: string, fd: number, writable: boolean) {
    this.path = path;
    this.#fd = fd;
    this.#writable = writable;
  }

  transferSync(direction: Direction, bytes: Uint8Array, position?: number): number {
    try {
      return this.#finish(this.#start(direction, bytes, position).runSync(this.#fd), position);
    } catch (error) {
      throw failure(direction, this.path, error);
    }
  }

  async transfer(direction: Direction, bytes: Uint8Array, position?: number): Promise<number> {
    try {
      return this.#finish(await this.#start(direction, bytes, position).run(this.#fd), position);
    } catch (error) {
      throw failure(direction, this.path, error);
    }
  }

  *info(): Steps<FileInfo> {
    this.#checkOpen('examine');
    return toFileInfo(yield* this.#attempt('examine', system.fstat(this.#fd)));
  }

  *size(): Steps<number> {
    return (yield* this.info()).size;
  }

  *truncate(size: number): Steps<void> {
    this.#checkWritable('truncate');
    checkOffset('size', size);
    if (size < (yield* this.size())) {
      yield* this.#attempt('truncate', system.ftruncate(this.#fd, size));
    }
  }

  *flush(): Steps<void> {
    this.#checkOpen('flush');
    // After a failed flush Linux forgets the unwritten data, and a retry would report success.
    if (this.#flushFailure) {
      throw this.#flushFailure;
    }
    try {
      yield* system.fdatasync(this.#fd);
    } catch (error) {
      this.#flushFailure = failure('flush', this.path, error);
      throw this.#flushFailure;
    }
  }

  *close(): Steps<void> {
    if (!this.#closed) {
      this.#closed = true;
      yield* this.#attempt('close', system.close(this.#fd));
    }
  }

  #start(direction: Direction, bytes: Uint8Array, position = this.#cursor): Transfer {
    if (direction === 'write') {
      this.#checkWritable(direction);
    } else {
      this.#checkOpen(direction);
    }
    return new Transfer(direction, bytes, position);
  }

  #finish(count: number, position: number | undefined): number {
    if (position === undefined) {
      this.#cursor += count;
    }
    return count;
  }

  *#attempt<Result>(action: string, steps: Steps<Result>): Steps<Result> {
    try {
      return yield* steps;
    } catch (error) {
      throw failure(action, this.path, error);
    }
  }

  #checkOpen(action: string): void {
    if (this.#closed) {
      throw new FileError('CLOSED', `cannot ${action} ${this.path}: the handle is closed`);
    }
  }

  #checkWritable(action: string): void {
    this.#checkOpen(action);
    if (!this.#writable) {
      throw new FileError('READ_ONLY', `cannot ${action} ${this.path}: it was opened to read`);
    }
  }
}
