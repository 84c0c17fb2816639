import { randomInt } from 'node:crypto';
import { clearTimeout, setTimeout } from 'node:timers';
import { readChain, writeChain } from '../storage/chain.js';
import type { Encryption } from '../storage/encryption.js';
import {
  completeHeaders,
  encodeHeader,
  FORMAT_VERSION,
  type Header,
  HeaderPair,
  NO_LOG,
} from '../storage/header.js';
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

/** With relaxed durability, how long a commit may wait for its sync. */
const SYNC_DELAY = 1000;

interface JournalOptions {
  encryption: Encryption | undefined;
  relaxed: boolean;
}

/** Makes commits durable: a small one as a log record, any other as a checkpoint. */
export class Journal {
  /** Set once the disk's state is unknown. Only recovery can then tell what was committed. */
  failure: unknown;
  readonly encryption: Encryption | undefined;
  readonly #storage: Storage;
  readonly #forest: Forest;
  readonly #relaxed: boolean;
  #header: Header;
  #log: LogWriter | undefined;
  #awaitedSync: { due: number; timer: NodeJS.Timeout } | undefined;

  constructor(storage: Storage, forest: Forest, header: Header, options: JournalOptions) {
    this.encryption = options.encryption;
    this.#storage = storage;
    this.#forest = forest;
    this.#relaxed = options.relaxed;
    this.#header = header;
  }

  /** The last checkpoint. */
  get header(): Header {
    return this.#header;
  }

  /** Commits the outermost transaction. If this throws, the transaction is still open. */
  commit(): void {
    const log = this.#log;
    const changes = this.#forest.redo.changes();
    if (log && changes && log.hasRoomFor(changes.length) && !this.#isCheckpointDue()) {
      log.append(changes);
      this.#withoutRetry(() => {
        if (!this.#relaxed || this.#isSyncDue()) {
          this.sync();
        }
        this.#forest.commit();
      });
      return;
    }
    // The first commit is a checkpoint too, so that the header names the log before it is used.
    this.#checkpoint(log ?? this.#createLog(), this.#header.wrappedKey);
  }

  /** Puts every commit so far on disk. */
  sync(): void {
    this.stop();
    this.#withoutRetry(() => this.#log?.sync());
  }

  /** Cancels the sync that was to come. */
  stop(): void {
    clearTimeout(this.#awaitedSync?.timer);
    this.#awaitedSync = undefined;
  }

  /** Commits the outermost transaction, and leaves the whole database in the one file. */
  commitAndEndLog(wrappedKey = this.#header.wrappedKey): void {
    this.#checkpoint(undefined, wrappedKey);
    this.#withoutRetry(() => this.#storage.data.sync());
    this.#storage.removeLog();
  }

  /** Between transactions: ends the log with a checkpoint that both headers hold. */
  settle(wrappedKey = this.#header.wrappedKey): void {
    const forest = this.#forest;
    forest.begin();
    try {
      this.commitAndEndLog(wrappedKey);
    } finally {
      if (forest.isWholeAt(1) && this.failure === undefined) {
        forest.rollback();
      }
    }
    this.#withoutRetry(() => completeHeaders(this.#storage, this.#header, this.encryption));
  }

  /** Cuts unused pages off the end of the file. Only for a file with no log and no snapshot. */
  trim(): void {
    this.#storage.data.truncate(this.#header.pageCount * PAGE_SIZE);
  }

  close(): void {
    if (this.#log) {
      // First, so that on a full disk, where the checkpoint fails, the log has every commit.
      this.sync();
      this.#forest.begin();
      this.commitAndEndLog();
    } else {
      // A first commit that failed may have made one.
      removeStaleLog(this.#storage);
    }
    this.trim();
  }

  headerProblems(): string[] {
    const slots = new HeaderPair(this.#storage).slotsWithout(this.#header, this.encryption);
    return slots.map((slot) => `header ${slot} is damaged or out of date`);
  }

  /** The timer serves a program that goes idle, and the clock one that never does. */
  #isSyncDue(): boolean {
    this.#awaitedSync ??= {
      due: performance.now() + SYNC_DELAY,
      timer: setTimeout(() => this.#syncUnasked(), SYNC_DELAY).unref(),
    };
    return performance.now() >= this.#awaitedSync.due;
  }

  #syncUnasked(): void {
    try {
      if (this.failure === undefined) {
        this.sync();
      }
    } catch {
      // It is in `failure`, and the next call reports it.
    }
  }

  #createLog(): LogWriter {
    removeStaleLog(this.#storage);
    return new LogWriter(randomInt(1, 2 ** 48), this.#storage.createLog(), this.encryption);
  }

  #isCheckpointDue(): boolean {
    const { pager } = this.#forest;
    const share = pager.space.pinnedEnd / RETIRED_SHARE;
    return pager.retiredAfterCommit() > Math.min(Math.max(share, FEWEST_RETIRED), MOST_RETIRED);
  }

  /** `log` will take the commits that follow. */
  #checkpoint(log: LogWriter | undefined, wrappedKey: Uint8Array | undefined): void {
    const forest = this.#forest;
    const { pager } = forest;
    pager.space.rewind();
    forest.saveRoots();
    const used = pager.livePages();
    const usedPages = writeChain(pager, used.toBytes());
    const mapPages = readChain(pager, usedPages);
    const usedEnd = mapPages.reduce((end, page) => Math.max(end, page + 1), used.end());
    const header: Header = {
      version: FORMAT_VERSION,
      generation: this.#header.generation + 1,
      logId: log?.id ?? NO_LOG,
      pageCount: Math.max(usedEnd, HEADER_PAGES),
      directory: { ...forest.directory.root },
      usedPages,
      wrappedKey,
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
    const block = encodeHeader(header, this.encryption);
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
