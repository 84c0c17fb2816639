/** A file, as far as the engine needs one. Nothing is durable until `sync` returns. */
export interface StorageFile {
  size(): number;
  /** Fills `target` and gives the count, which is short only at the end of the file. */
  read(target: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): void;
  /** Only ever shrinks. */
  truncate(size: number): void;
  sync(): void;
}

/** All the I/O of one database. Tests put a failing disk behind it. */
export interface Storage {
  /** For messages. */
  readonly name: string;
  readonly logName: string;
  /** Those of the file, which a copy should get too. */
  readonly permissions?: number;
  readonly data: StorageFile;
  /** Opens the log to read it, if there is one. */
  openLog(): StorageFile | undefined;
  /** Makes an empty log where there is none. Both files' names are durable on return. */
  createLog(): StorageFile;
  removeLog(): void;
  close(): void;
}

/** Up to `limit` bytes from the start of a file. */
export function readStart(file: StorageFile, limit: number): Buffer {
  const bytes = Buffer.alloc(Math.min(file.size(), limit));
  return bytes.subarray(0, file.read(bytes, 0));
}

/** True if `bytes` could be what a cut-off write of `magic` left in a new file. */
export function mayStartWith(bytes: Uint8Array, magic: Uint8Array): boolean {
  const start = bytes.subarray(0, magic.length);
  return start.every((byte, index) => byte === 0 || byte === magic[index]);
}
