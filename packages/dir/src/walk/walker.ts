import { quietly, type Steps } from '@kit/internal';
import { type DirEntry, DirReader } from '../listing.js';
import { type Ancestors, Inspector } from './inspector.js';
import type { WalkOptions } from './options.js';

/** A directory that the walk is inside. */
interface Level {
  reader: DirReader;
  /** What is left of the last batch. */
  entries: DirEntry[];
  ancestors: Ancestors;
}

// Only a directory larger than a batch stays open while the walk is below it.
const MOST_OPEN = 16;

/** A depth-first walk that holds one batch of entries for each level. */
export class Walker {
  readonly #options: WalkOptions;
  readonly #inspector: Inspector;
  readonly #levels: Level[] = [];
  /** Opened only when the next entry is asked for, so a directory comes before its failure. */
  #toEnter: Pick<DirEntry, 'path' | 'depth'> | undefined;

  constructor(root: string, options: WalkOptions) {
    this.#options = options;
    this.#inspector = new Inspector(options);
    this.#toEnter = { path: root, depth: 0 };
  }

  *next(): Steps<DirEntry | undefined> {
    const inspector = this.#inspector;
    for (;;) {
      this.#options.signal?.throwIfAborted();
      if (this.#toEnter) {
        const { path, depth } = this.#toEnter;
        this.#toEnter = undefined;
        yield* this.#orReport(depth, this.#enter(path, depth));
      }
      const level = this.#levels.at(-1);
      if (!level || this.#options.maxDepth === 0) {
        return undefined;
      }
      const entry = level.entries.pop();
      if (!entry) {
        yield* this.#orReport(this.#levels.length - 1, this.#readOrLeave(level));
        continue;
      }
      const isWanted = inspector.isWanted(entry.name);
      const isPlain = !inspector.needsExamining(entry, isWanted);
      if (isPlain || (yield* inspector.admits(entry, isWanted, level.ancestors))) {
        if (inspector.shouldEnter(entry)) {
          this.#toEnter = { path: entry.path, depth: entry.depth };
        }
        if (isWanted) {
          return entry;
        }
      }
    }
  }

  *close(): Steps<void> {
    for (const { reader } of this.#levels.splice(0)) {
      yield* quietly(reader.close());
    }
  }

  *#enter(path: string, depth: number): Steps<void> {
    const ancestors = yield* this.#inspector.enter(path, this.#levels.at(-1)?.ancestors);
    const reader = yield* DirReader.open(path, depth + 1);
    let entries = yield* reader.read();
    if (reader.isOpen && this.#levels.filter((level) => level.reader.isOpen).length >= MOST_OPEN) {
      entries = (yield* reader.read(Number.POSITIVE_INFINITY)).concat(entries);
    }
    this.#levels.push({ reader, entries, ancestors });
  }

  *#readOrLeave(level: Level): Steps<void> {
    if (level.reader.isOpen) {
      level.entries = yield* level.reader.read();
    } else {
      this.#levels.pop();
    }
  }

  *#orReport(depth: number, steps: Steps<void>): Steps<void> {
    try {
      yield* steps;
    } catch (error) {
      if (depth === 0) {
        throw error;
      }
      this.#inspector.report(error);
    }
  }
}
