import type { Codec } from './entries/codecs.js';

/** The options of `openResultSet`. */
export interface OpenOptions<Entry = Uint8Array> {
  /** Turns entries into bytes and back. Default: entries are bytes. */
  codec?: Codec<Entry>;
  /** Orders entries, as for `Array.prototype.sort`; 0 means duplicates. Default: by their bytes. */
  compare?: (a: Entry, b: Entry) => number;
  /** Bytes of memory for entries and for sorting them, at least 1. Default: 64 MiB. */
  memoryLimit?: number;
  /** The directory on whose disk entries spill. Default: the system's temporary one. */
  tempDir?: string;
  /** Encrypt what spills, under a random key that is never stored. Default: `false`. */
  encryptTemp?: boolean;
}

/** The options of `createResultSet`. */
export interface ResultSetOptions<Entry = Uint8Array> extends OpenOptions<Entry> {
  /** Keep only the first added of equal entries. If `false`, they keep their order. Default: `true`. */
  dropDuplicates?: boolean;
  /** Entries come in order, so nothing is sorted; `add` refuses one that does not. */
  inOrder?: boolean;
  /** The length of every entry, in bytes. Default: any length. */
  entrySize?: number;
}

/** The options of `finalize` and `finalizeAsync`. */
export interface FinalizeOptions {
  /** Ends the work with the signal's reason, and discards the entries. */
  signal?: AbortSignal;
  /** `total` counts each entry once for each pass over it. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

/** Add entries, finalize, then read them in order. Positions count from 0. */
export interface ResultSet<Entry = Uint8Array> extends Iterable<Entry>, Disposable {
  /** The number of entries. Until `finalize`, that includes duplicates. */
  readonly size: number;
  readonly isFinalized: boolean;
  /** Copies the entry. After `INVALID_ENTRY` or `OUT_OF_ORDER` the set is as it was. */
  add(entry: Entry): void;
  /** Sorts, drops duplicates, and gives the size. Doing it again changes nothing. */
  finalize(options?: FinalizeOptions): number;
  /** The same, in slices of a few milliseconds, so that other work can run. */
  finalizeAsync(options?: FinalizeOptions): Promise<number>;
  /**
   * In place of `finalize`, for entries that are read once and in order. It is quicker, and needs
   * half the disk space. When the loop ends or is left, the set is empty.
   */
  drain(): IterableIterator<Entry>;
  /** The entry at a position, counted from the end if negative. The cursor stays. */
  at(position: number): Entry | undefined;
  /** The first entry equal to this one. A hit moves the cursor to it, and a miss does not. */
  find(entry: Entry): Entry | undefined;
  /** The cursor: the position of the current entry, or `undefined` if there is none. */
  position: number | undefined;
  current(): Entry | undefined;
  /** Goes to the entry with `position` entries before it. With none, there is no position. */
  moveTo(position: number): Entry | undefined;
  first(): Entry | undefined;
  last(): Entry | undefined;
  /** From no position, the first entry. Past the end there is no position. */
  next(): Entry | undefined;
  /** From no position, the last entry. Before the start there is no position. */
  previous(): Entry | undefined;
  /** Replaces the current entry with one of the same length that sorts into the same place. */
  modifyCurrent(entry: Entry): void;
  /** Writes a finalized set to a file, all at once, for `openResultSet`. Name it `*.frs`. */
  save(path: string): void;
  /** @deprecated The same as `save`. */
  flush(path: string): void;
  /** Empties the set for reuse with the same options, also after a failure. */
  reset(): void;
  /** Frees its memory and disk space. Closing again does nothing. */
  close(): void;
}
