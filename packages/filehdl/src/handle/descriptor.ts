import {
  aLimit,
  anInteger,
  oneOf,
  type Rule,
  runAsync,
  runSync,
  type Steps,
  twin,
} from '@kit/internal';
import { attempt, checkArgument, FileError, failure } from '../errors.js';
import * as system from '../system.js';
import { type FileInfo, toFileInfo } from '../whole/info.js';
import type { BlockFile } from './block-file.js';
import { sectorSizeOf } from './sector-size.js';
import { checkOffset, checkTransfer, type Direction, Transfer } from './transfer.js';

/** What the offset of a seek counts from. */
export type SeekOrigin = 'start' | 'current' | 'end';

interface Setup {
  writable: boolean;
  sectorSize?: number;
  blocks?: BlockFile;
}

const AN_ORIGIN = oneOf(['start', 'current', 'end']);
const AN_OFFSET: Rule = { expected: 'a safe integer', accepts: Number.isSafeInteger };

/** An open file and its logic, which the promised and the blocking handle share. */
export class Descriptor {
  /** The name that messages give it. */
  readonly path: string;
  readonly fd: number;
  readonly #writable: boolean;
  readonly #blocks: BlockFile | undefined;
  #sectorSize: number | undefined;
  #closed = false;
  #cursor = 0;
  #flushFailure: FileError | undefined;

  constructor(path: string, fd: number, { writable, sectorSize, blocks }: Setup) {
    this.path = path;
    this.fd = fd;
    this.#writable = writable;
    this.#blocks = blocks;
    this.#sectorSize = blocks?.sectorSize ?? sectorSize;
  }

  get isDirect(): boolean {
    return this.#blocks?.isDirect ?? false;
  }

  transferSync(direction: Direction, bytes: Uint8Array, position?: number): number {
    try {
      const start = this.#start(direction, bytes, position);
      const count = this.#blocks
        ? runSync(this.#blocks.transfer(direction, bytes, start))
        : new Transfer(direction, bytes, start).runSync(this.fd);
      return this.#finish(count, position);
    } catch (error) {
      throw failure(direction, this.path, error);
    }
  }

  async transfer(direction: Direction, bytes: Uint8Array, position?: number): Promise<number> {
    try {
      const start = this.#start(direction, bytes, position);
      const count = this.#blocks
        ? runAsync(this.#blocks.transfer(direction, bytes, start))
        : new Transfer(direction, bytes, start).run(this.fd);
      return this.#finish(await count, position);
    } catch (error) {
      throw failure(direction, this.path, error);
    }
  }

  transferSteps(direction: Direction, bytes: Uint8Array, position?: number): Steps<number> {
    return twin(
      () => this.transferSync(direction, bytes, position),
      () => this.transfer(direction, bytes, position),
    )();
  }

  tell(): number {
    this.#checkOpen('find the position in');
    return this.#cursor;
  }

  *seek(offset: number, from: SeekOrigin = 'start'): Steps<number> {
    this.#checkOpen('seek in');
    checkArgument('offset', offset, AN_OFFSET);
    checkArgument('from', from, AN_ORIGIN);
    const origin = from === 'end' ? yield* this.size() : { start: 0, current: this.#cursor }[from];
    checkOffset('the new position', origin + offset);
    this.#cursor = origin + offset;
    return this.#cursor;
  }

  *info(): Steps<FileInfo> {
    this.#checkOpen('examine');
    return toFileInfo(yield* attempt('examine', this.path, system.fstat(this.fd)));
  }

  *size(): Steps<number> {
    return (yield* this.info()).size;
  }

  *sectorSize(): Steps<number> {
    this.#checkOpen('examine');
    if (this.#sectorSize === undefined) {
      const stats = yield* attempt('examine', this.path, system.fstat(this.fd));
      this.#sectorSize = yield* attempt('examine', this.path, sectorSizeOf(stats));
    }
    return this.#sectorSize;
  }

  setExtendSize(size: number, maximum: number | undefined): void {
    this.#checkWritable('extend');
    if (!this.#blocks) {
      const message = `cannot extend ${this.path}: it was not opened with direct: true`;
      throw new FileError('INVALID_ARGUMENT', message);
    }
    checkArgument('size', size, anInteger(0));
    if (maximum !== undefined) {
      checkArgument('maximum', maximum, aLimit(0));
      this.#blocks.maxExtendSize = maximum;
    }
    this.#blocks.extendSize = size;
  }

  *truncate(size: number): Steps<void> {
    this.#checkWritable('truncate');
    checkOffset('size', size);
    if (size < (yield* this.size())) {
      yield* attempt('truncate', this.path, system.ftruncate(this.fd, size));
    }
  }

  *flush(): Steps<void> {
    this.#checkOpen('flush');
    // After a failed flush Linux forgets the unwritten data, and a retry would report success.
    if (this.#flushFailure) {
      throw this.#flushFailure;
    }
    try {
      yield* system.fdatasync(this.fd);
    } catch (error) {
      this.#flushFailure = failure('flush', this.path, error);
      throw this.#flushFailure;
    }
  }

  *close(): Steps<void> {
    if (this.#closed) {
      return;
    }
    this.#closed = true;
    try {
      if (this.#blocks) {
        yield* attempt('close', this.path, this.#blocks.close());
      }
    } finally {
      yield* attempt('close', this.path, system.close(this.fd));
    }
  }

  #start(direction: Direction, bytes: Uint8Array, position = this.#cursor): number {
    if (direction === 'write') {
      this.#checkWritable(direction);
    } else {
      this.#checkOpen(direction);
    }
    checkTransfer(bytes, position);
    return position;
  }

  #finish(count: number, position: number | undefined): number {
    if (position === undefined) {
      this.#cursor += count;
    }
    return count;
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
