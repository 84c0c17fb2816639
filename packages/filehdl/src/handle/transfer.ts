import fs from 'node:fs';
import { promisify } from 'node:util';
import { describeValue, type Steps, twin } from '@kit/internal';
import { FileError } from '../errors.js';

export type Direction = 'read' | 'write';

// Node refuses a single call for 2 GiB or more.
const LARGEST_CALL = 2 ** 30;

type Call<Result> = (
  fd: number,
  bytes: Uint8Array,
  offset: number,
  length: number,
  position: number,
) => Result;

const promised: Record<
  Direction,
  Call<Promise<{ bytesRead: number } | { bytesWritten: number }>>
> = {
  read: promisify(fs.read),
  write: promisify(fs.write),
};

export function checkOffset(name: string, offset: number, length = 0): void {
  const fits = Number.isSafeInteger(offset) && Number.isSafeInteger(offset + length);
  if (!fits || offset < 0) {
    const message = `${name} must be an integer from 0 to 2^53 - 1, got ${describeValue(offset)}`;
    throw new FileError('INVALID_ARGUMENT', message);
  }
}

export function checkTransfer(bytes: Uint8Array, position: number): void {
  if (!(bytes instanceof Uint8Array)) {
    throw new FileError('INVALID_ARGUMENT', `expected a Uint8Array, got ${describeValue(bytes)}`);
  }
  checkOffset('position', position, bytes.length);
}

/**
 * One read or write, continued until it is whole. This is the package's hot path, so it has two
 * small loops of its own: a generator would allocate several objects for every call.
 */
export class Transfer {
  readonly #direction: Direction;
  readonly #bytes: Uint8Array;
  readonly #start: number;
  #end: number;
  #done = 0;

  constructor(direction: Direction, bytes: Uint8Array, position: number) {
    this.#direction = direction;
    this.#bytes = bytes;
    this.#start = position;
    this.#end = bytes.length;
  }

  runSync(fd: number): number {
    const call: Call<number> = this.#direction === 'read' ? fs.readSync : fs.writeSync;
    while (this.#wanted > 0) {
      this.#advance(call(fd, this.#bytes, this.#done, this.#wanted, this.#start + this.#done));
    }
    return this.#done;
  }

  async run(fd: number): Promise<number> {
    const call = promised[this.#direction];
    while (this.#wanted > 0) {
      const moved = await call(fd, this.#bytes, this.#done, this.#wanted, this.#start + this.#done);
      this.#advance('bytesRead' in moved ? moved.bytesRead : moved.bytesWritten);
    }
    return this.#done;
  }

  steps(fd: number): Steps<number> {
    return twin(
      () => this.runSync(fd),
      () => this.run(fd),
    )();
  }

  get #wanted(): number {
    return Math.min(this.#end - this.#done, LARGEST_CALL);
  }

  /** A call may come back short in mid-file; only zero bytes means the end. */
  #advance(count: number): void {
    this.#done += count;
    if (count > 0) {
      return;
    }
    if (this.#direction === 'write') {
      throw new Error('the device takes no more bytes');
    }
    this.#end = this.#done;
  }
}
