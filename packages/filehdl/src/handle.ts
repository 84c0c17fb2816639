import { runAsync, runSync } from '@kit/internal';
import type { Descriptor } from './descriptor.js';
import type { FileInfo } from './info.js';

/** An open file whose calls block. */
export interface FileHandleSync extends Disposable {
  /** The path that it was opened by. */
  readonly path: string;
  /**
   * Fills `target` and gives the number of bytes read, which is short only at the end of the
   * file. Without a `position` it reads at the handle's cursor and moves it.
   */
  read(target: Uint8Array, position?: number): number;
  /** Writes all of `bytes`. Without a `position` it writes at the handle's cursor and moves it. */
  write(bytes: Uint8Array, position?: number): void;
  /** The file's length in bytes. */
  size(): number;
  info(): FileInfo;
  /** Cuts the file to `size` bytes. A shorter file stays as it is. */
  truncate(size: number): void;
  /** Puts what was written on disk. Once a flush has failed, every later one fails too. */
  flush(): void;
  /** Closes the file and releases its lock. Closing again does nothing. */
  close(): void;
}

/**
 * An open file whose calls return promises; each means what it does on {@link FileHandleSync}.
 * Calls take effect in the order they were made, and reads at a position run side by side.
 */
export interface FileHandle extends AsyncDisposable {
  readonly path: string;
  read(target: Uint8Array, position?: number): Promise<number>;
  write(bytes: Uint8Array, position?: number): Promise<void>;
  size(): Promise<number>;
  info(): Promise<FileInfo>;
  truncate(size: number): Promise<void>;
  flush(): Promise<void>;
  close(): Promise<void>;
}

export function blockingHandle(file: Descriptor): FileHandleSync {
  const close = (): void => runSync(file.close());
  return {
    path: file.path,
    read: (target, position) => file.transferSync('read', target, position),
    write: (bytes, position) => {
      file.transferSync('write', bytes, position);
    },
    size: () => runSync(file.size()),
    info: () => runSync(file.info()),
    truncate: (size) => runSync(file.truncate(size)),
    flush: () => runSync(file.flush()),
    close,
    [Symbol.dispose]: close,
  };
}

export function promisedHandle(file: Descriptor): FileHandle {
  const turns = new Turns();
  const close = (): Promise<void> => turns.alone(() => runAsync(file.close()));
  return {
    path: file.path,
    read: (target, position) => {
      const read = (): Promise<number> => file.transfer('read', target, position);
      return position === undefined ? turns.alone(read) : turns.together(read);
    },
    write: async (bytes, position) => {
      await turns.alone(() => file.transfer('write', bytes, position));
    },
    size: () => turns.together(() => runAsync(file.size())),
    info: () => turns.together(() => runAsync(file.info())),
    truncate: (size) => turns.alone(() => runAsync(file.truncate(size))),
    flush: () => turns.alone(() => runAsync(file.flush())),
    close,
    [Symbol.asyncDispose]: close,
  };
}

function ignore(): void {}

/** Orders calls, so that a flush follows its writes and no call meets a reused descriptor. */
class Turns {
  #lastAlone: Promise<void> = Promise.resolve();
  #everything: Promise<void> = Promise.resolve();

  alone<Result>(call: () => Promise<Result>): Promise<Result> {
    const result = this.#everything.then(call);
    this.#lastAlone = result.then(ignore, ignore);
    this.#everything = this.#lastAlone;
    // A promise of its own, so that a failure nobody awaits is still reported as unhandled.
    return result.then();
  }

  together<Result>(call: () => Promise<Result>): Promise<Result> {
    const result = this.#lastAlone.then(call);
    const settled = result.then(ignore, ignore);
    this.#everything = this.#everything.then(() => settled);
    return result.then();
  }
}
