import { messageOf } from '@kit/internal';
import { IsamError } from '../errors.js';
import { memoryStorage } from '../storage/memory-storage.js';
import { Pager } from '../storage/pager.js';
import { emptyRoot } from '../storage/root.js';
import type { Storage } from '../storage/storage.js';
import { Forest } from './forest.js';
import type { Journal } from './journal.js';
import { type RecoveryOptions, recover } from './recovery.js';

const MAX_NESTING = 1000;
const TEMPORARY_CACHE_SIZE = 16 * 2 ** 20;

function forestInMemory(storage: Storage, cacheSize: number): Forest {
  return new Forest(new Pager(storage, cacheSize, undefined), emptyRoot());
}

/** An open database, below the level of tables: its trees, its transactions and its health. */
export class Store {
  readonly forest: Forest;
  /** Absent for a database in memory, which has nothing to make durable. */
  readonly journal: Journal | undefined;
  readonly readOnly: boolean;
  readonly storage: Storage;
  /** False if the data key is borrowed from another database. */
  readonly #ownsKey: boolean;
  #temporary: Forest | undefined;
  #isClosed = false;
  #depth = 0;
  /** The transactions up to this depth belong to calls that are running, and end with them. */
  #floor = 0;
  /** What stopped a change halfway. The innermost transaction can now only be rolled back. */
  #interruption: unknown;

  /** Opens the database in `source`, which it then owns, or a new one in memory. */
  constructor(source: Storage | undefined, options: RecoveryOptions) {
    this.readOnly = options.readOnly;
    this.#ownsKey = options.dataKey === undefined;
    this.storage = source ?? memoryStorage();
    try {
      if (!source) {
        this.forest = forestInMemory(this.storage, options.cacheSize);
        return;
      }
      if (options.readOnly) {
        this.storage = memoryStorage(source);
      }
      const recovered = recover(this.storage, options);
      this.forest = recovered.forest;
      this.journal = recovered.journal;
    } catch (error) {
      this.storage.close();
      throw error;
    }
  }

  get name(): string {
    return this.storage.name;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** How many transactions are open. */
  get depth(): number {
    return this.#depth;
  }

  /** Trees that never leave memory, and share the database's transactions. */
  temporaryForest(): Forest {
    if (!this.#temporary) {
      const forest = forestInMemory(memoryStorage(), TEMPORARY_CACHE_SIZE);
      while (forest.depth < this.#depth) {
        forest.begin();
      }
      this.#temporary = forest;
    }
    return this.#temporary;
  }

  /** Enough for reading what was committed. */
  checkOpen(): void {
    if (this.#isClosed || !this.#isSound()) {
      throw this.#whyUnusable();
    }
  }

  checkUsable(): void {
    if (this.#isClosed || this.#interruption !== undefined || !this.#isSound()) {
      throw this.#whyUnusable();
    }
  }

  checkWritable(): void {
    this.checkUsable();
    if (this.readOnly) {
      throw new IsamError('READ_ONLY', `cannot change ${this.name}: it was opened read-only`);
    }
  }

  checkNoTransaction(action: string): void {
    if (this.#depth > 0) {
      throw new IsamError('TRANSACTION_OPEN', `cannot ${action} ${this.name} inside a transaction`);
    }
  }

  begin(): void {
    this.checkUsable();
    if (this.#depth === MAX_NESTING) {
      throw new IsamError('LIMIT_REACHED', `transactions can nest at most ${MAX_NESTING} deep`);
    }
    this.forest.begin();
    this.#temporary?.begin();
    this.#depth++;
  }

  /** Ends what `begin` started. If the commit fails, that is rolled back. */
  commit(): void {
    this.#checkBegun('commit');
    this.#endWith(() => {});
  }

  rollback(): void {
    this.#checkBegun('roll back');
    this.#rollBackTo(this.#depth - 1);
  }

  /** Rolls back all that `begin` started and nothing ended. */
  abandon(): void {
    this.#rollBackTo(this.#floor);
  }

  /** Runs `work` as a transaction, or as a nested part of the open one. */
  transaction<Result>(work: () => Result): Result {
    this.begin();
    return this.#endWith(work);
  }

  /**
   * Runs one change to `forest`. `work` must refuse bad input before it touches a tree, since
   * inside a transaction it gets no savepoint of its own, which would copy pages for every row.
   */
  change<Result>(forest: Forest, work: () => Result): Result {
    if (this.#depth === 0) {
      return this.transaction(work);
    }
    const before = forest.redo.size;
    const floor = this.#floor;
    this.#floor = this.#depth;
    try {
      return work();
    } catch (error) {
      if (forest.redo.size !== before) {
        this.#interruption = error;
      }
      throw error;
    } finally {
      this.#floor = floor;
    }
  }

  close(): void {
    if (this.#isClosed) {
      return;
    }
    if (this.#floor > 0 || this.#isSound()) {
      this.checkNoTransaction('close');
    }
    this.#isClosed = true;
    try {
      if (!this.readOnly && this.#isSound()) {
        this.journal?.close();
      }
    } finally {
      this.journal?.stop();
      if (this.#ownsKey) {
        this.journal?.encryption?.close();
      }
      this.#temporary?.pager.cache.close();
      this.forest.pager.cache.close();
      this.storage.close();
    }
  }

  /** Runs `work` in the transaction that was just begun, and ends that one way or the other. */
  #endWith<Result>(work: () => Result): Result {
    const depth = this.#depth;
    const floor = this.#floor;
    this.#floor = depth;
    try {
      const result = work();
      if (this.#depth > depth) {
        const message = 'begin() was called inside a transaction, and never ended there';
        throw new IsamError('TRANSACTION_OPEN', message);
      }
      this.#commitInnermost();
      return result;
    } catch (error) {
      this.#rollBackTo(depth - 1);
      throw error;
    } finally {
      this.#depth = depth - 1;
      this.#floor = floor;
    }
  }

  #commitInnermost(): void {
    const { forest, journal } = this;
    this.checkUsable();
    if (journal && this.#depth === 1 && forest.redo.size > 0) {
      journal.commit();
    } else {
      forest.commit();
    }
    this.#temporary?.commit();
  }

  #rollBackTo(depth: number): void {
    for (; this.#depth > depth; this.#depth--) {
      if (this.#isSound()) {
        this.forest.rollback();
        this.#temporary?.rollback();
        this.#interruption = undefined;
      }
    }
  }

  #checkBegun(action: string): void {
    if (this.#isClosed || this.#depth === this.#floor) {
      this.checkOpen();
      const message = `there is nothing to ${action}: begin() was not called at this level`;
      throw new IsamError('NO_TRANSACTION', message);
    }
  }

  /**
   * False once memory may disagree with the disk: after a failed sync, or when even a rollback
   * found no stack to run on. From then on nothing is written, and recovery decides.
   */
  #isSound(): boolean {
    return (
      this.journal?.failure === undefined &&
      this.forest.isWholeAt(this.#depth) &&
      this.#temporary?.isWholeAt(this.#depth) !== false
    );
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
