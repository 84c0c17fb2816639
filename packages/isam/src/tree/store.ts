import { messageOf } from '@kit/internal';
import { IsamError } from '../errors.js';
import { memoryStorage } from '../storage/memory-storage.js';
import { Pager } from '../storage/pager.js';
import { emptyRoot } from '../storage/root.js';
import type { Storage } from '../storage/storage.js';
import { Forest } from './forest.js';
import type { Journal } from './journal.js';
import { recover } from './recovery.js';

export interface StoreOptions {
  cacheSize: number;
  readOnly: boolean;
}

const MAX_NESTING = 1000;

/** An open database, below the level of tables: its trees, its transactions and its health. */
export class Store {
  readonly forest: Forest;
  /** Absent for a database in memory, which has nothing to make durable. */
  readonly journal: Journal | undefined;
  readonly readOnly: boolean;
  readonly #storage: Storage;
  #isClosed = false;
  /** How many `transaction` calls are running. */
  #depth = 0;
  /** What stopped a change halfway. The innermost transaction can now only be rolled back. */
  #interruption: unknown;

  /** Opens the database in `source`, which it then owns, or a new one in memory. */
  constructor(source: Storage | undefined, { cacheSize, readOnly }: StoreOptions) {
    this.readOnly = readOnly;
    this.#storage = source ?? memoryStorage();
    try {
      if (!source) {
        this.forest = new Forest(new Pager(this.#storage, cacheSize), emptyRoot());
        return;
      }
      if (readOnly) {
        this.#storage = memoryStorage(source);
      }
      const recovered = recover(this.#storage, cacheSize, readOnly);
      this.forest = recovered.forest;
      this.journal = recovered.journal;
    } catch (error) {
      this.#storage.close();
      throw error;
    }
  }

  get name(): string {
    return this.#storage.name;
  }

  checkUsable(): void {
    if (this.#isClosed || this.#interruption !== undefined || !this.#isSound()) {
      throw this.#whyUnusable();
    }
  }

  /** Runs `work` as a transaction, or as a nested part of the open one. */
  transaction<Result>(work: () => Result): Result {
    this.checkUsable();
    const { forest, journal } = this;
    if (this.#depth === MAX_NESTING) {
      throw new IsamError('LIMIT_REACHED', `transactions can nest at most ${MAX_NESTING} deep`);
    }
    forest.begin();
    this.#depth++;
    try {
      const result = work();
      this.checkUsable();
      if (journal && this.#depth === 1 && forest.redo.size > 0) {
        journal.commit();
      } else {
        forest.commit();
      }
      return result;
    } catch (error) {
      if (this.#isSound()) {
        forest.rollback();
        this.#interruption = undefined;
      }
      throw error;
    } finally {
      this.#depth--;
    }
  }

  /**
   * Runs one change. `work` must refuse bad input before it touches a tree, since inside a
   * transaction it gets no savepoint of its own, which would copy pages for every row.
   */
  change<Result>(work: () => Result): Result {
    this.checkUsable();
    if (this.readOnly) {
      throw new IsamError('READ_ONLY', `cannot change ${this.name}: it was opened read-only`);
    }
    if (this.#depth === 0) {
      return this.transaction(work);
    }
    const before = this.forest.redo.size;
    try {
      return work();
    } catch (error) {
      if (this.forest.redo.size !== before) {
        this.#interruption = error;
      }
      throw error;
    }
  }

  close(): void {
    if (this.#isClosed) {
      return;
    }
    if (this.#depth > 0) {
      throw new IsamError('TRANSACTION_OPEN', `cannot close ${this.name} inside a transaction`);
    }
    this.#isClosed = true;
    try {
      if (!this.readOnly && this.#isSound()) {
        this.journal?.close();
      }
    } finally {
      this.forest.pager.cache.close();
      this.#storage.close();
    }
  }

  /**
   * False once memory may disagree with the disk: after a failed sync, or when even a rollback
   * found no stack to run on. From then on nothing is written, and recovery decides.
   */
  #isSound(): boolean {
    const { forest, journal } = this;
    return journal?.failure === undefined && !forest.isTorn && forest.depth === this.#depth;
  }

  #whyUnusable(): IsamError {
    if (this.#isClosed) {
      return new IsamError('CLOSED', `${this.name} is closed`);
    }
    if (!this.#isSound()) {
      const cause = this.journal?.failure;
      const reason = cause === undefined ? 'a transaction could not be ended' : messageOf(cause);
      const message = `close and reopen ${this.name} to go on from its last commit (${reason})`;
      return new IsamError('MUST_REOPEN', message, { cause });
    }
    const cause = this.#interruption;
    const message = 'a change stopped halfway, so this transaction can only be rolled back';
    return new IsamError('TRANSACTION_FAILED', `${message} (${messageOf(cause)})`, { cause });
  }
}
