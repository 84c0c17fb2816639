import { createResultSet, type ResultSet, ResultSetError } from '@kit/resultset';
import { ByteWriter } from '../storage/byte-writer.js';
import { fromFileError } from '../storage/file-errors.js';

/** Where work that outgrows memory goes. */
export interface Spill {
  tempDir: string;
  isEncrypted: boolean;
  memoryLimit: number;
}

export const DEFAULT_SORT_MEMORY = 32 * 2 ** 20;

// Below this, sorting strings is quicker than setting up a result set.
const FEW_ENTRIES = 256;
const FEW_BYTES = 2 ** 20;
const MOST_TO_PRUNE = 4096;

function translated<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof ResultSetError ? fromFileError(error) : error;
  }
}

/** Sorts runs of bytes, any number of them. Add them all, read them once, and close it. */
export class Sorter {
  readonly #spill: Spill;
  readonly #wanted: number;
  #few: string[] = [];
  #fewBytes = 0;
  /** Once `wanted` entries lie at or below this, no higher one matters. */
  #ceiling: ByteWriter | undefined;
  #set: ResultSet<Uint8Array> | undefined;

  /** `wanted` says that only so many of the first entries will be read. */
  constructor(spill: Spill, wanted = Number.POSITIVE_INFINITY) {
    this.#spill = spill;
    this.#wanted = wanted;
  }

  add(entry: ByteWriter): void {
    const set = this.#set;
    if (this.#ceiling && entry.compare(this.#ceiling) > 0) {
      return;
    }
    if (set) {
      translated(() => set.add(entry.view()));
      return;
    }
    this.#few.push(entry.toLatin1());
    this.#fewBytes += entry.length;
    const canPrune = this.#wanted > 0 && this.#wanted <= MOST_TO_PRUNE;
    if (this.#fewBytes > FEW_BYTES || (!canPrune && this.#few.length > FEW_ENTRIES)) {
      this.#moveToSet();
    } else if (canPrune && this.#few.length > 2 * this.#wanted) {
      this.#few = this.#few.sort().slice(0, this.#wanted);
      this.#fewBytes = this.#few.reduce((sum, kept) => sum + kept.length, 0);
      this.#ceiling = new ByteWriter().setLatin1(this.#few[this.#wanted - 1]);
    }
  }

  /** The entries in order. Each is good until the next. */
  *sorted(): Generator<ByteWriter> {
    const entry = new ByteWriter();
    const set = this.#set;
    if (!set) {
      for (const text of this.#few.sort().slice(0, this.#wanted)) {
        yield entry.setLatin1(text);
      }
      return;
    }
    const entries = set.drain();
    const next = (): Uint8Array | undefined => entries.next().value;
    for (let left = this.#wanted; left > 0; left--) {
      const bytes = translated(next);
      if (!bytes) {
        return;
      }
      yield entry.reset().appendAll(bytes);
    }
  }

  close(): void {
    this.#set?.close();
  }

  #moveToSet(): void {
    const { tempDir, isEncrypted, memoryLimit } = this.#spill;
    const set = createResultSet({
      tempDir,
      memoryLimit,
      encryptTemp: isEncrypted,
      dropDuplicates: false,
    });
    this.#set = set;
    for (const text of this.#few.splice(0)) {
      translated(() => set.add(Buffer.from(text, 'latin1')));
    }
  }
}
