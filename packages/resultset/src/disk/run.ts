import type { Source } from '../entries/sequence.js';
import { Span } from '../entries/span.js';
import { damaged } from '../errors.js';
import { BLOCK_SIZE, Block, BlockBuilder } from './block.js';
import type { BlockFile } from './block-file.js';

/** Sorted entries in consecutive blocks of a file. */
export class Run {
  readonly file: BlockFile;
  readonly entrySize: number;
  largestBlock = BLOCK_SIZE;
  /** Each block's offset and first position, and then those that a further block would have. */
  readonly #offsets: number[];
  readonly #firsts = [0];

  constructor(file: BlockFile, offset: number, entrySize: number) {
    this.file = file;
    this.entrySize = entrySize;
    this.#offsets = [offset];
  }

  get blockCount(): number {
    return this.#firsts.length - 1;
  }

  get size(): number {
    return this.#firsts[this.blockCount];
  }

  get endOffset(): number {
    return this.#offsets[this.blockCount];
  }

  noteBlock(size: number, count: number): void {
    this.#offsets.push(this.endOffset + size);
    this.#firsts.push(this.size + count);
    this.largestBlock = Math.max(this.largestBlock, size);
  }

  blockWith(position: number): number {
    let low = 0;
    let high = this.blockCount - 1;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.#firsts[middle] <= position) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  load(number: number, block: Block): void {
    const offset = this.#offsets[number];
    const size = this.#offsets[number + 1] - offset;
    block.number = number;
    block.end = block.first;
    block.memory = block.memory.atLeast(size);
    this.file.read(block.memory.bytes.subarray(0, size), offset);
    if (!block.adopt(size - this.file.seal.size, this.#firsts[number], this.#firsts[number + 1])) {
      throw damaged(this.file.name, `the block at byte ${offset} does not match its entries`);
    }
  }

  /** Writes a changed block back, after which it must be loaded again. */
  store(block: Block): void {
    const offset = this.#offsets[block.number];
    const size = this.#offsets[block.number + 1] - offset;
    this.file.write(block.memory.bytes.subarray(0, size), offset);
    block.isChanged = false;
  }

  source(): Source {
    const block = new Block(this.entrySize);
    const span = new Span();
    let position = 0;
    return {
      next: () => {
        if (position === block.end) {
          if (position === this.size) {
            return undefined;
          }
          this.load(block.number + 1, block);
        }
        return block.point(span, position++);
      },
    };
  }
}

/** Appends runs to a file, one at a time. */
export class RunWriter {
  readonly file: BlockFile;
  readonly #builder: BlockBuilder;
  #run: Run;

  constructor(file: BlockFile, entrySize: number) {
    this.file = file;
    this.#builder = new BlockBuilder(entrySize, file.seal.size);
    this.#run = new Run(file, file.end, entrySize);
  }

  add(entry: Span): void {
    if (!this.#builder.hasRoom(entry)) {
      this.#writeBlock();
    }
    this.#builder.add(entry);
  }

  endRun(): Run {
    if (this.#builder.count > 0) {
      this.#writeBlock();
    }
    const run = this.#run;
    this.#run = new Run(this.file, this.file.end, run.entrySize);
    return run;
  }

  #writeBlock(): void {
    const { count } = this.#builder;
    const block = this.#builder.take();
    this.file.write(block, this.#run.endOffset);
    this.#run.noteBlock(block.length, count);
  }
}
