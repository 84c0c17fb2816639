import { BLOCK_SIZE } from './disk/block.js';
import { BlockFile } from './disk/block-file.js';
import { type Run, RunWriter } from './disk/run.js';
import { RunSequence } from './disk/run-sequence.js';
import {
  complete,
  EFFORT_PER_SLICE,
  effortOf,
  type Sequence,
  type Source,
  sourceOf,
  type Work,
} from './entries/sequence.js';
import type { Settings } from './settings.js';
import { Arena, ArenaSequence } from './sort/arena.js';
import { comparisonSort } from './sort/comparison-sort.js';
import { merge, merged } from './sort/merge.js';
import { RadixSort } from './sort/radix-sort.js';

const WIDEST_MERGE = 512;
const ARENA_SHARE = 32;

/**
 * Gathers entries in an arena, and spills it as a sorted run when it is full. All runs share one
 * file, and a merge pass writes to a second, so no more than two are ever open.
 */
export class Sorter {
  count = 0;
  readonly #settings: Settings;
  #arena: Arena;
  #writer: RunWriter | undefined;
  #runs: Run[] = [];
  #drained: Sequence | undefined;
  #largestEntry = 0;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#arena = this.#newArena();
  }

  hasRoom(bytes: Uint8Array): boolean {
    return this.#arena.hasRoom(bytes.length);
  }

  add(bytes: Uint8Array): void {
    this.#arena.add(bytes);
    this.#largestEntry = Math.max(this.#largestEntry, bytes.length);
    this.count++;
  }

  spill(): void {
    complete(this.#spilling());
  }

  /** What `finish` will yield in all, or less if it drops duplicates. */
  workLeft(): number {
    let passes = 0;
    for (let runs = this.#runs.length + 1; runs > 1; runs = Math.ceil(runs / this.#mergeWidth())) {
      passes++;
    }
    return this.#arena.count + passes * this.count;
  }

  /** The result takes over any file. */
  *finish(): Work<Sequence> {
    if (!this.#writer) {
      return yield* this.#sorting();
    }
    const writer = this.#writer;
    if (this.#canMergeFromArena()) {
      yield* this.#mergePass([sourceOf(yield* this.#sorting())]);
    } else {
      yield* this.#spilling();
    }
    this.#arena = this.#newArena();
    if (this.#settings.inOrder) {
      this.#runs = [writer.endRun()];
    }
    while (this.#runs.length > 1) {
      yield* this.#mergePass();
    }
    const [run] = this.#runs;
    this.#runs = [];
    this.#writer = undefined;
    return new RunSequence(run, this.#settings, true);
  }

  /** The entries in order, once. The last merge is left to the reader, and so is never written. */
  drain(): Source {
    if (!this.#writer || this.#settings.inOrder) {
      this.#drained = complete(this.finish());
      return sourceOf(this.#drained);
    }
    if (this.#canMergeFromArena()) {
      return merged([...this.#sources(), sourceOf(complete(this.#sorting()))], this.#settings);
    }
    this.spill();
    this.#arena = this.#newArena();
    while (this.#runs.length > this.#mergeWidth()) {
      complete(this.#mergePass());
    }
    return merged(this.#sources(), this.#settings);
  }

  close(): void {
    this.#drained?.close();
    this.#runs[0]?.file.close();
    this.#writer?.file.close();
  }

  #newArena(): Arena {
    return new Arena(this.#settings.memoryLimit, this.#settings.entrySize);
  }

  #newWriter(): RunWriter {
    return new RunWriter(BlockFile.scratch(this.#settings), this.#settings.entrySize);
  }

  *#sorting(): Work<Sequence> {
    const arena = this.#arena;
    const { order, inOrder, dropDuplicates } = this.#settings;
    if (inOrder || arena.count === 0) {
      return new ArenaSequence(arena, arena.workArrays().offsets);
    }
    const sort = order.isBytewise
      ? new RadixSort(arena, dropDuplicates).run()
      : comparisonSort(arena, this.#settings);
    return new ArenaSequence(arena, yield* sort);
  }

  *#spilling(): Work<void> {
    this.#writer ??= this.#newWriter();
    const writer = this.#writer;
    const sorted = yield* this.#sorting();
    for (let position = 0; position < sorted.size; ) {
      position = writeSlice(sorted, position, writer);
      yield 0;
    }
    // Entries that come in order make one run, however often they spill.
    if (!this.#settings.inOrder) {
      this.#runs.push(writer.endRun());
    }
    this.#arena.clear();
  }

  /** Each run in a merge holds one block in memory. */
  #mergeWidth(): number {
    const blocks = this.#settings.memoryLimit / Math.max(BLOCK_SIZE, this.#largestEntry);
    return Math.min(Math.max(2, Math.floor(blocks)), WIDEST_MERGE);
  }

  /** The last entries can stay where they are, if the runs' blocks add little to their memory. */
  #canMergeFromArena(): boolean {
    return !this.#settings.inOrder && (this.#runs.length + 1) * ARENA_SHARE <= this.#mergeWidth();
  }

  #sources(start?: number, end?: number): Source[] {
    return this.#runs.slice(start, end).map((run) => run.source());
  }

  /** `unwritten` come after the runs, which must then be few enough for one merge. */
  *#mergePass(unwritten: Source[] = []): Work<void> {
    const writer = this.#newWriter();
    const width = this.#mergeWidth();
    const longer: Run[] = [];
    this.#writer = writer;
    for (let start = 0; start < this.#runs.length; start += width) {
      const sources = [...this.#sources(start, start + width), ...unwritten];
      yield* merge(sources, this.#settings, (entry) => writer.add(entry));
      longer.push(writer.endRun());
    }
    this.#runs[0].file.close();
    this.#runs = longer;
  }
}

/** Gives the position at which it stopped. */
function writeSlice(entries: Sequence, start: number, writer: RunWriter): number {
  let position = start;
  for (let effort = 0; position < entries.size && effort < EFFORT_PER_SLICE; position++) {
    const entry = entries.at(position);
    writer.add(entry);
    effort += effortOf(entry);
  }
  return position;
}
