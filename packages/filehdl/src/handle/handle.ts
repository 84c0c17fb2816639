import type { Readable, Writable } from 'node:stream';
import { runAsync, runSync, Turns } from '@kit/internal';
import type { FileInfo } from '../whole/info.js';
import type { Descriptor, SeekOrigin } from './descriptor.js';
import { readSectors, type WriteSectorsOptions, writeSectors } from './sectors.js';
import {
  type ReadStreamOptions,
  readStream,
  type WriteStreamOptions,
  writeStream,
} from './streams.js';

/** An open file whose calls block. */
export interface FileHandleSync extends Disposable {
  /** The path that it was opened by. */
  readonly path: string;
  /** True if direct I/O was asked for and the file system took it. */
  readonly direct: boolean;
  /**
   * Fills `target` and gives the number of bytes read, which is short only at the end of the
   * file. Without a `position` it reads at the handle's cursor and moves it.
   */
  read(target: Uint8Array, position?: number): number;
  /** Writes all of `bytes`. Without a `position` it writes at the handle's cursor and moves it. */
  write(bytes: Uint8Array, position?: number): void;
  /** Moves the cursor and gives its new position. Seeking past the end does not grow the file. */
  seek(offset: number, from?: SeekOrigin): number;
  /** The cursor's position. */
  tell(): number;
  /** The file's length in bytes. */
  size(): number;
  info(): FileInfo;
  /** Cuts the file to `size` bytes. A shorter file stays as it is. */
  truncate(size: number): void;
  /** The unit of {@link readSectors} and {@link writeSectors}. */
  sectorSize(): number;
  /**
   * Reads whole sectors, fills what lies past the end of the file with zeros, and gives the
   * number of bytes that the file had.
   *
   * @throws {FileError} `MISALIGNED` unless the position and the length are whole sectors.
   */
  readSectors(target: Uint8Array, position: number): number;
  /**
   * Writes from the start of a sector to the end of one, and gives the number of bytes written.
   *
   * @throws {FileError} `MISALIGNED` unless the position is the start of a sector.
   */
  writeSectors(bytes: Uint8Array, position: number, options?: WriteSectorsOptions): number;
  /** Changes the `extendSize` and, if given, the `maxExtendSize` of a `direct` file. */
  setExtendSize(size: number, maximum?: number): void;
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
  readonly direct: boolean;
  read(target: Uint8Array, position?: number): Promise<number>;
  write(bytes: Uint8Array, position?: number): Promise<void>;
  seek(offset: number, from?: SeekOrigin): Promise<number>;
  tell(): Promise<number>;
  size(): Promise<number>;
  info(): Promise<FileInfo>;
  truncate(size: number): Promise<void>;
  sectorSize(): Promise<number>;
  readSectors(target: Uint8Array, position: number): Promise<number>;
  writeSectors(bytes: Uint8Array, position: number, options?: WriteSectorsOptions): Promise<number>;
  setExtendSize(size: number, maximum?: number): Promise<void>;
  /** The file's bytes as a Node stream. */
  readStream(options?: ReadStreamOptions): Readable;
  /** A Node stream that writes to the file. */
  writeStream(options?: WriteStreamOptions): Writable;
  flush(): Promise<void>;
  close(): Promise<void>;
}

export function blockingHandle(file: Descriptor): FileHandleSync {
  const close = (): void => runSync(file.close());
  return {
    path: file.path,
    direct: file.isDirect,
    read: (target, position) => file.transferSync('read', target, position),
    write: (bytes, position) => {
      file.transferSync('write', bytes, position);
    },
    seek: (offset, from) => runSync(file.seek(offset, from)),
    tell: () => file.tell(),
    size: () => runSync(file.size()),
    info: () => runSync(file.info()),
    truncate: (size) => runSync(file.truncate(size)),
    sectorSize: () => runSync(file.sectorSize()),
    readSectors: (...args) => runSync(readSectors(file, ...args)),
    writeSectors: (...args) => runSync(writeSectors(file, ...args)),
    setExtendSize: (size, maximum) => file.setExtendSize(size, maximum),
    flush: () => runSync(file.flush()),
    close,
    [Symbol.dispose]: close,
  };
}

export function promisedHandle(file: Descriptor): FileHandle {
  // In turns, a flush follows its writes and no call meets a descriptor that was reused.
  const turns = new Turns();
  const close = (): Promise<void> => turns.alone(() => runAsync(file.close()));
  const handle: FileHandle = {
    path: file.path,
    direct: file.isDirect,
    read: (target, position) => {
      const read = (): Promise<number> => file.transfer('read', target, position);
      return position === undefined ? turns.alone(read) : turns.together(read);
    },
    write: async (bytes, position) => {
      await turns.alone(() => file.transfer('write', bytes, position));
    },
    seek: (offset, from) => turns.alone(() => runAsync(file.seek(offset, from))),
    tell: () => turns.together(async () => file.tell()),
    size: () => turns.together(() => runAsync(file.size())),
    info: () => turns.together(() => runAsync(file.info())),
    truncate: (size) => turns.alone(() => runAsync(file.truncate(size))),
    sectorSize: () => turns.together(() => runAsync(file.sectorSize())),
    readSectors: (...args) => turns.together(() => runAsync(readSectors(file, ...args))),
    writeSectors: (...args) => turns.alone(() => runAsync(writeSectors(file, ...args))),
    setExtendSize: (size, maximum) => turns.alone(async () => file.setExtendSize(size, maximum)),
    readStream: (options) => readStream(handle, options),
    writeStream: (options) => writeStream(handle, options),
    flush: () => turns.alone(() => runAsync(file.flush())),
    close,
    [Symbol.asyncDispose]: close,
  };
  return handle;
}
