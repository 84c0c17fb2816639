import { randomInt } from 'node:crypto';
import { readChain, writeChain } from '../storage/chain.js';
import { encodeHeader, type Header, HeaderPair, NO_LOG } from '../storage/header.js';
import { LogWriter, removeStaleLog } from '../storage/log.js';
import { HEADER_PAGES, PAGE_SIZE } from '../storage/page.js';
import type { Storage } from '../storage/storage.js';
import type { Forest } from './forest.js';

// Pages that the last checkpoint no longer needs are not reusable until the next one. So one is
// due when they reach an eighth of the file, within these bounds. That also bounds the pages
// that a recovery has to rewrite.
const RETIRED_SHARE = 8;
const FEWEST_RETIRED = 128;
const MOST_RETIRED = 8192;

/** Makes commits durable: a small one as a log record, any other as a checkpoint. */
export class Journal {
  /** Set once the disk's state is unknown. Only recovery can then tell what was committed. */
  failure: unknown;
  readonly #storage: Storage;
  readonly #forest: Forest;
  #header: Header;
  #log: LogWriter | undefined;

  constructor(storage: Storage, forest: Forest, header: Header) {
    this.#storage = storage;
    this.#forest = forest;
    this.#header = header;
  }

  /** Commits the outermost transaction. If this throws, the transaction is still open. */
  commit(): void {
    const log = this.#log;
    const changes = this.#forest.redo.changes();
    if (log && changes && log.hasRoomFor(changes.length) && !this.#isCheckpointDue()) {
      log.append(changes);
      this.#withoutRetry(() => {
        log.file.sync();
        this.#forest.commit();
      });
      return;
    }
    // The first commit is a checkpoint too, so that the header names the log before it is used.
    this.#checkpoint(log ?? this.#createLog());
  }

  /** Commits the outermost transaction, and leaves the whole database in the one file. */
  commitAndEndLog(): void {
    this.#checkpoint(undefined);
    this.#withoutRetry(() => this.#storage.data.sync());
    this.#storage.removeLog();
  }

  /** Ends the log, and cuts unused pages off the end of the file. */
  close(): void {
    if (this.#log) {
      this.#forest.begin();
      this.commitAndEndLog();
    } else {
      // A first commit that failed may have made one.
      removeStaleLog(this.#storage);
    }
    this.#storage.data.truncate(this.#header.pageCount * PAGE_SIZE);
  }

  headerProblems(): string[] {
    const slots = new HeaderPair(this.#storage).slotsWithout(this.#header);
    return slots.map((slot) => `header ${slot} is damaged or out of date`);
  }

  #createLog(): LogWriter {
    removeStaleLog(this.#storage);
    return new LogWriter(randomInt(1, 2 ** 48), this.#storage.createLog());
  }

  #isCheckpointDue(): boolean {
    const { pager } = this.#forest;
    const share = pager.space.pinnedEnd / RETIRED_SHARE;
    return pager.retiredAfterCommit() > Math.min(Math.max(share, FEWEST_RETIRED), MOST_RETIRED);
  }

  /** `log` will take the commits that follow. */
  #checkpoint(log: LogWriter | undefined): void {
    const forest = this.#forest;
    const { pager } = forest;
    pager.space.rewind();
    forest.saveRoots();
    const used = pager.livePages();
    const usedPages = writeChain(pager, used.toBytes());
    const mapPages = readChain(pager, usedPages);
    const usedEnd = mapPages.reduce((end, page) => Math.max(end, page + 1), used.end());
    const header: Header = {
      generation: this.#header.generation + 1,
      logId: log?.id ?? NO_LOG,
      pageCount: Math.max(usedEnd, HEADER_PAGES),
      directory: { ...forest.directory.root },
      usedPages,
    };
    pager.cache.flush();
    this.#withoutRetry(() => {
      this.#publish(header);
      this.#header = header;
      this.#log = log;
      log?.restart(header.generation);
      forest.commit();
      for (const page of mapPages) {
        pager.release(page);
      }
      pager.space.pin(used, mapPages);
    });
  }

  #publish(header: Header): void {
    const { data } = this.#storage;
    const block = encodeHeader(header);
    const slot = header.generation % HEADER_PAGES;
    data.sync();
    data.write(block, slot * PAGE_SIZE);
    data.sync();
    try {
      // A spare, so that damage to one header cannot silently bring back an older state.
      data.write(block, (1 - slot) * PAGE_SIZE);
    } catch {
      // The commit is durable without it, and the next checkpoint or open writes this slot.
    }
  }

  /**
   * For steps that a rollback cannot undo. After a failed sync, the system may even drop the data
   * and call the next sync a success.
   */
  #withoutRetry(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.failure = error;
      throw error;
    }
  }
}
