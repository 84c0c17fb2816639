import type { FileInfo } from '@kit/filehdl';
import { hasCode, type Steps } from '@kit/internal';
import { attempt, type DirError, refusal } from '../errors.js';
import type { DirEntry } from '../listing.js';
import { nameFilter, report } from '../selection.js';
import * as system from '../system.js';
import type { WalkOptions } from './options.js';

/** The directories that a walk is inside. Kept only when links are followed, and can loop. */
export type Ancestors = { identity: string; parent: Ancestors } | undefined;

/** What becomes of each entry. Every way of going through a directory asks this. */
export class Inspector {
  readonly isWanted: (name: string) => boolean;
  readonly #options: WalkOptions;
  readonly #maxDepth: number;

  constructor(options: WalkOptions) {
    this.#options = options;
    this.#maxDepth = options.maxDepth ?? Number.POSITIVE_INFINITY;
    this.isWanted = nameFilter(options);
  }

  /** Most entries need nothing more than their listing, and so skip the cost of `admits`. */
  needsExamining(entry: DirEntry, isWanted: boolean): boolean {
    return this.#options.filter !== undefined || this.#needsInfo(entry, isWanted);
  }

  /** Settles the entry's type and stats. Gives `false` if it is unreadable or filtered out. */
  *admits(
    entry: DirEntry,
    isWanted: boolean,
    ancestors: Ancestors,
    location = entry.path,
  ): Steps<boolean> {
    const { filter, followLinks, stats } = this.#options;
    if (this.#needsInfo(entry, isWanted || filter !== undefined)) {
      let info: FileInfo;
      try {
        info = yield* attempt('examine', entry.path, system.info(location, { followLinks: false }));
      } catch (error) {
        this.report(error);
        return false;
      }
      if (info.type === 'symlink' && followLinks) {
        info = (yield* this.#linkTarget(entry.path, ancestors)) ?? info;
      }
      entry.type = info.type;
      if (stats) {
        entry.stats = info;
      }
    }
    return !filter || Boolean(filter(entry));
  }

  shouldEnter(entry: DirEntry): boolean {
    return entry.type === 'directory' && entry.depth < this.#maxDepth;
  }

  /** The ancestors of what is in `path`. Throws if the walk is inside it already. */
  *enter(path: string, ancestors: Ancestors): Steps<Ancestors> {
    if (!this.#options.followLinks) {
      return undefined;
    }
    return { identity: (yield* follow(path, ancestors)).identity, parent: ancestors };
  }

  report(error: unknown): void {
    report(error as DirError, this.#options.onError);
  }

  #needsInfo(entry: DirEntry, isShown: boolean): boolean {
    const { stats = false, followLinks = false } = this.#options;
    return (stats && isShown) || (followLinks && entry.type === 'symlink');
  }

  *#linkTarget(path: string, ancestors: Ancestors): Steps<FileInfo | undefined> {
    try {
      return yield* follow(path, ancestors);
    } catch (error) {
      // A broken link is an entry like any other, not a failure.
      if (!hasCode(error, 'NOT_FOUND', 'NOT_A_DIRECTORY')) {
        this.report(error);
      }
      return undefined;
    }
  }
}

function* follow(path: string, ancestors: Ancestors): Steps<FileInfo> {
  const target = yield* attempt('examine', path, system.info(path));
  for (let ancestor = ancestors; ancestor; ancestor = ancestor.parent) {
    if (ancestor.identity === target.identity) {
      throw refusal('LINK_LOOP', 'enter', path, 'it leads back to a directory that holds it');
    }
  }
  return target;
}
