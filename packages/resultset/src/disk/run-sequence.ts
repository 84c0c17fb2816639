import type { Sequence } from '../entries/sequence.js';
import { copySpan, Span } from '../entries/span.js';
import type { Settings } from '../settings.js';
import { Block } from './block.js';
import { BlockFile } from './block-file.js';
import { type Run, RunWriter } from './run.js';

// Enough for the blocks that every binary search starts with.
const LARGEST_CACHE = 8 * 2 ** 20;

/** A run's entries by position, through a cache of its blocks. */
export class RunSequence implements Sequence {
  readonly size: number;
  readonly #settings: Settings;
  readonly #capacity: number;
  /** By number, the one longest unused first. */
  readonly #cache = new Map<number, Block>();
  readonly #span = new Span();
  #run: Run;
  #isWritable: boolean;
  #latest: Block | undefined;

  constructor(run: Run, settings: Settings, isWritable: boolean) {
    const room = Math.min(settings.memoryLimit, LARGEST_CACHE);
    this.size = run.size;
    this.#settings = settings;
    this.#capacity = Math.max(2, Math.floor(room / run.largestBlock));
    this.#run = run;
    this.#isWritable = isWritable;
  }

  at(position: number): Span {
    return this.#blockWith(position).point(this.#span, position);
  }

  replace(position: number, entry: Span): void {
    if (!this.#isWritable) {
      this.#copyToScratch();
    }
    const block = this.#blockWith(position);
    copySpan(entry, block.memory, block.point(this.#span, position).start);
    block.isChanged = true;
  }

  close(): void {
    this.#run.file.close();
  }

  #blockWith(position: number): Block {
    if (this.#latest?.holds(position)) {
      return this.#latest;
    }
    const number = this.#run.blockWith(position);
    let block = this.#cache.get(number);
    if (block) {
      this.#cache.delete(number);
    } else {
      block = this.#spareBlock();
      this.#run.load(number, block);
    }
    this.#cache.set(number, block);
    this.#latest = block;
    return block;
  }

  #spareBlock(): Block {
    if (this.#cache.size < this.#capacity) {
      return new Block(this.#run.entrySize);
    }
    const [oldest] = this.#cache.values();
    this.#cache.delete(oldest.number);
    if (oldest.isChanged) {
      this.#run.store(oldest);
    }
    return oldest;
  }

  /** A named file changes only when it is saved to. */
  #copyToScratch(): void {
    const writer = new RunWriter(BlockFile.scratch(this.#settings), this.#run.entrySize);
    const original = this.#run;
    try {
      for (let position = 0; position < this.size; position++) {
        writer.add(this.at(position));
      }
      this.#run = writer.endRun();
    } catch (error) {
      writer.file.close();
      throw error;
    }
    this.#isWritable = true;
    this.#cache.clear();
    this.#latest = undefined;
    original.file.close();
  }
}
