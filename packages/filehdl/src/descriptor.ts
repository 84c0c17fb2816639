import { describeValue, type Steps } from '@kit/internal';
import { FileError, failure } from './errors.js';
import { type FileInfo, toFileInfo } from './info.js';
import * as system from './system.js';

// Node refuses a single transfer of 2 GiB or more.
const LARGEST_TRANSFER = 2 ** 30;

function checkOffset(name: string, offset: number, length = 0): void {
  const fits = Number.isSafeInteger(offset) && Number.isSafeInteger(offset + length);
  if (!fits || offset < 0) {
    const message = `${name} must be an integer from 0 to 2^53 - 1, got ${describeValue(offset)}`;
    throw new FileError('INVALID_ARGUMENT', message);
  }
}

function checkTransfer(bytes: Uint8Array, position: number): void {
  if (!(bytes instanceof Uint8Array)) {
    throw new FileError('INVALID_ARGUMENT', `expected a Uint8Array, got ${describeValue(bytes)}`);
  }
  checkOffset('position', position, bytes.length);
}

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

  *read(target: Uint8Array, position?: number): Steps<number> {
    this.#checkOpen('read');
    const start = position === undefined ? this.#cursor : position;
    checkTransfer(target, start);
    let filled = 0;
    try {
      // A read may come back short in mid-file; only zero bytes means the end.
      while (filled < target.length) {
        const wanted = Math.min(target.length - filled, LARGEST_TRANSFER);
        const count = yield* system.read(this.#fd, target, filled, wanted, start + filled);
        if (count === 0) {
          break;
        }
        filled += count;
      }
    } catch (error) {
      throw failure('read', this.path, error);
    }
    if (position === undefined) {
      this.#cursor += filled;
    }
    return filled;
  }

  *write(bytes: Uint8Array, position?: number): Steps<void> {
    this.#checkWritable('write');
    const start = position === undefined ? this.#cursor : position;
    checkTransfer(bytes, start);
    let written = 0;
    try {
      while (written < bytes.length) {
        const wanted = Math.min(bytes.length - written, LARGEST_TRANSFER);
        const count = yield* system.write(this.#fd, bytes, written, wanted, start + written);
        if (count === 0) {
          throw new Error('the device takes no more bytes');
        }
        written += count;
      }
    } catch (error) {
      throw failure('write', this.path, error);
    }
    if (position === undefined) {
      this.#cursor += written;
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
