import type { FileInfo } from '@kit/filehdl';
import { forEach, hasCode, type Steps, unless } from '@kit/internal';
import { appendPath, dirName } from '@kit/path';
import { copyOwner, ifAllowed } from '../attributes.js';
import { attempt, failure, refusal } from '../errors.js';
import type { DirEntry } from '../listing.js';
import { report } from '../selection.js';
import * as system from '../system.js';
import { Walker } from '../walk/walker.js';
import type { CopyTreeOptions, TreeTotals } from './options.js';
import { type Destination, Stage } from './stage.js';

/** An entry of the source, as it was when the walk met it. */
export interface Original {
  path: string;
  stats: FileInfo;
}

interface Job extends Original {
  to: Destination;
}

const BATCH = 256;

// These concern one entry. Any other failure, such as a full disk, would only come again.
const SKIPPABLE = ['ACCESS_DENIED', 'BUSY', 'LINK_LOOP', 'NOT_A_FILE', 'NOT_FOUND'];

/** One copy of a tree: walk it, write it to a stage, and publish that. */
export class TreeCopier {
  readonly #options: CopyTreeOptions;
  readonly #onOriginal: ((original: Original) => void) | undefined;
  readonly #stage: Stage;
  readonly #totals: TreeTotals = { files: 0, directories: 0, links: 0, bytes: 0 };
  /** They get their attributes last: a mode may forbid writing, and writing changes the times. */
  readonly #newDirectories: Job[] = [];
  /** The first copy of each file that has several names, by the original's identity. */
  readonly #firstCopies = new Map<string, string>();

  constructor(options: CopyTreeOptions, onOriginal?: (original: Original) => void) {
    this.#options = options;
    this.#onOriginal = onOriginal;
    this.#stage = new Stage(options.overwrite ?? false);
  }

  /** `madeParents` are the directories above `to` that were made for it. */
  *copy(root: Original, to: string, madeParents: string[]): Steps<TreeTotals> {
    const { filter, followLinks, onError, signal, flush } = this.#options;
    const isCopied = (entry: DirEntry): boolean =>
      !this.#stage.owns(entry.name) && (!filter || filter(entry));
    const walker = new Walker(root.path, {
      stats: true,
      filter: isCopied,
      followLinks,
      onError,
      signal,
    });
    try {
      const top = { ...root, to: yield* this.#stage.place(to, 'directory') };
      yield* this.#makeDirectory(top);
      yield* this.#copyEntries(walker, top.to);
      for (const job of this.#newDirectories.toReversed()) {
        yield* attempt('write', job.to.final, this.#finishDirectory(job));
      }
      signal?.throwIfAborted();
      const changed = [
        ...(yield* this.#stage.publish()),
        ...madeParents.map((path) => dirName(path) || '.'),
      ];
      for (const path of flush ? changed : []) {
        yield* attempt('flush', path, unless(['ACCESS_DENIED'], system.flushDir(path)));
      }
      return this.#totals;
    } finally {
      yield* walker.close();
      yield* this.#stage.discard();
    }
  }

  *#copyEntries(walker: Walker, top: Destination): Steps<void> {
    /** The destination of the directory that the walk is inside, at each depth. */
    const parents = [top];
    const batch: Job[] = [];
    const copyBatch = (): Steps<void> => forEach(batch.splice(0), (job) => this.#copyOrReport(job));
    for (let entry = yield* walker.next(); entry; entry = yield* walker.next()) {
      const parent = parents[entry.depth - 1];
      const to = yield* this.#stage.place(appendPath(parent.final, entry.name), entry.type, parent);
      const job = { path: entry.path, stats: entry.stats as FileInfo, to };
      this.#onOriginal?.({ path: job.path, stats: job.stats });
      if (entry.type === 'directory') {
        parents[entry.depth] = to;
        yield* this.#makeDirectory(job);
        this.#count('directories');
      } else if (this.#sharesFile(job)) {
        // By itself, so that the first copy is there before the second name asks for it.
        yield* this.#copyOrReport(job);
      } else if (batch.push(job) === BATCH) {
        yield* copyBatch();
      }
    }
    yield* copyBatch();
  }

  *#makeDirectory(job: Job): Steps<void> {
    if (job.to.kind !== 'merged') {
      yield* attempt('make', job.to.final, system.mkdir(job.to.working, 0o700));
      this.#newDirectories.push(job);
    }
  }

  *#finishDirectory(job: Job): Steps<void> {
    if (this.#options.flush) {
      yield* system.flushDir(job.to.working);
    }
    yield* this.#preserve(job);
    yield* ifAllowed(system.setAttributes(job.to.working, { permissions: job.stats.permissions }));
  }

  *#copyOrReport(job: Job): Steps<void> {
    const { signal, onError } = this.#options;
    signal?.throwIfAborted();
    try {
      const size = yield* this.#copyOne(job);
      this.#totals.bytes += size;
    } catch (cause) {
      signal?.throwIfAborted();
      const error = failure('copy', job.path, cause);
      if (!hasCode(error, ...SKIPPABLE)) {
        throw error;
      }
      report(error, onError);
      yield* attempt('delete', job.to.working, system.deleteFile(job.to.working));
      this.#stage.withdraw(job.to);
      return;
    }
    this.#count(job.stats.type === 'symlink' ? 'links' : 'files');
  }

  /** Gives the number of bytes copied. */
  *#copyOne(job: Job): Steps<number> {
    const { path, stats, to } = job;
    if (stats.type === 'other') {
      throw refusal('NOT_A_FILE', 'copy', path, 'it is a pipe, socket or device');
    }
    if (stats.type === 'symlink') {
      // Windows needs to know the kind of target, which the copy may not have yet.
      const isToDirectory =
        process.platform === 'win32' && (yield* system.type(path)) === 'directory';
      const type = isToDirectory ? 'directory' : 'file';
      yield* system.makeSymlink(to.working, yield* system.readSymlink(path), { type });
      yield* this.#preserve(job);
      return 0;
    }
    if (yield* this.#linkToFirstCopy(job)) {
      return 0;
    }
    const { preserveTimes, preserveOwner, signal, flush = to.kind === 'replacing' } = this.#options;
    const size = yield* system.copyFile(path, to.working, {
      preserveTimes,
      preserveOwner,
      signal,
      flush,
    });
    if (this.#sharesFile(job)) {
      this.#firstCopies.set(stats.identity, to.working);
    }
    return size;
  }

  #sharesFile({ stats }: Job): boolean {
    return this.#options.preserveHardLinks === true && stats.hardLinks > 1;
  }

  /** Gives `false` for the first name, and where the target has no hard links. */
  *#linkToFirstCopy({ stats, to }: Job): Steps<boolean> {
    const first = this.#firstCopies.get(stats.identity);
    if (first === undefined) {
      return false;
    }
    yield* unless(
      ['EPERM', 'ENOTSUP', 'ENOSYS', 'EMLINK', 'EXDEV'],
      system.link(first, to.working),
    );
    return (yield* system.type(to.working)) !== undefined;
  }

  *#preserve({ stats, to }: Job): Steps<void> {
    if (this.#options.preserveOwner) {
      yield* copyOwner(to.working, stats);
    }
    if (this.#options.preserveTimes) {
      const { modified, accessed } = stats;
      yield* ifAllowed(system.setTimes(to.working, { modified, accessed }, { followLinks: false }));
    }
  }

  #count(kind: keyof TreeTotals): void {
    this.#totals[kind]++;
    this.#options.onProgress?.({ ...this.#totals });
  }
}
