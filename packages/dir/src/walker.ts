import type { FileInfo } from '@kit/filehdl';
import { codeOf, type Steps } from '@kit/internal';
import { DirError, failure } from './errors.js';
import { type DirEntry, listDirectory } from './listing.js';
import * as system from './system.js';
import { checkWalkOptions, nameFilter, type WalkOptions } from './walk-options.js';

/** A directory that the walk is inside. */
interface Level {
  entries: DirEntry[];
  next: number;
  /** Known only when links are followed, which is when loops can occur. */
  identity: string | undefined;
}

const LEADS_NOWHERE = ['NOT_FOUND', 'NOT_A_DIRECTORY', 'LINK_LOOP'];

/** A depth-first walk. It holds one listing for each level, and no directory open. */
export class Walker {
  readonly #options: WalkOptions;
  readonly #accepts: (name: string) => boolean;
  readonly #levels: Level[] = [];
  /** Listed only when the next entry is asked for, so a directory comes before its failure. */
  #toEnter: Pick<DirEntry, 'path' | 'depth'> | undefined;

  constructor(root: string, options: WalkOptions) {
    checkWalkOptions(options);
    this.#options = options;
    this.#accepts = nameFilter(options);
    this.#toEnter = { path: root, depth: 0 };
  }

  *next(): Steps<DirEntry | undefined> {
    const { signal, maxDepth = Number.POSITIVE_INFINITY } = this.#options;
    for (;;) {
      signal?.throwIfAborted();
      if (this.#toEnter) {
        const { path, depth } = this.#toEnter;
        this.#toEnter = undefined;
        yield* this.#enter(path, depth);
      }
      const level = this.#levels.at(-1);
      if (!level || maxDepth === 0) {
        return undefined;
      }
      if (level.next === level.entries.length) {
        this.#levels.pop();
        continue;
      }
      const entry = level.entries[level.next++];
      const isWanted = this.#accepts(entry.name);
      if (this.#needsExamining(entry, isWanted) && !(yield* this.#examine(entry))) {
        continue;
      }
      if (entry.type === 'directory' && entry.depth < maxDepth) {
        this.#toEnter = { path: entry.path, depth: entry.depth };
      }
      if (isWanted) {
        return entry;
      }
    }
  }

  *#enter(path: string, depth: number): Steps<void> {
    try {
      const entries = yield* listDirectory(path, depth + 1);
      const info = this.#options.followLinks ? yield* infoOf(path, true) : undefined;
      if (info && this.#isInside(info)) {
        throw loopAt(path);
      }
      this.#levels.push({ entries, next: 0, identity: info?.identity });
    } catch (error) {
      if (depth === 0) {
        throw error;
      }
      this.#report(error as DirError);
    }
  }

  #needsExamining(entry: DirEntry, isWanted: boolean): boolean {
    const { stats = false, followLinks = false } = this.#options;
    return (stats && isWanted) || (followLinks && entry.type === 'symlink');
  }

  /** Settles the entry's type and stats. Gives `false` if it could not be read. */
  *#examine(entry: DirEntry): Steps<boolean> {
    let info: FileInfo;
    try {
      info = yield* infoOf(entry.path, false);
    } catch (error) {
      this.#report(error as DirError);
      return false;
    }
    if (info.type === 'symlink' && this.#options.followLinks) {
      info = (yield* this.#linkTarget(entry.path)) ?? info;
    }
    entry.type = info.type;
    if (this.#options.stats) {
      entry.stats = info;
    }
    return true;
  }

  *#linkTarget(path: string): Steps<FileInfo | undefined> {
    try {
      const target = yield* infoOf(path, true);
      if (this.#isInside(target)) {
        throw loopAt(path);
      }
      return target;
    } catch (error) {
      // A broken link is an entry like any other, not a failure.
      if (codeOf(error) !== 'NOT_FOUND' && codeOf(error) !== 'NOT_A_DIRECTORY') {
        this.#report(error as DirError);
      }
      return undefined;
    }
  }

  #isInside(directory: FileInfo): boolean {
    return this.#levels.some((level) => level.identity === directory.identity);
  }

  #report(error: DirError): void {
    if (this.#options.onError) {
      this.#options.onError(error);
    } else if (!LEADS_NOWHERE.includes(error.code)) {
      throw error;
    }
  }
}

function* infoOf(path: string, followLinks: boolean): Steps<FileInfo> {
  try {
    return yield* system.info(path, { followLinks });
  } catch (error) {
    throw failure('examine', path, error);
  }
}

function loopAt(path: string): DirError {
  const message = `cannot enter ${path}: it leads back to a directory that holds it`;
  return new DirError('LINK_LOOP', message, { path });
}
