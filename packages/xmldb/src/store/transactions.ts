import type { Database } from '@kit/isam';
import { guarded, XmlDbError } from '../errors.js';

/** The store's transactions, with a way to undo what is held in memory beside it. */
export class Transactions {
  /** Runs just before the outermost transaction commits. */
  beforeCommit: () => void = () => {};
  readonly #db: Database;
  readonly #undos: (() => void)[] = [];
  /** For each open transaction, how many undos there were when it began. */
  readonly #marks: number[] = [];

  constructor(db: Database) {
    this.#db = db;
  }

  get isOpen(): boolean {
    return this.#marks.length > 0;
  }

  onRollback(undo: () => void): void {
    this.#undos.push(undo);
  }

  begin(): void {
    this.#db.begin();
    this.#marks.push(this.#undos.length);
  }

  /** If this throws, the transaction has been rolled back. */
  commit(): void {
    if (!this.isOpen) {
      throw new XmlDbError('NO_TRANSACTION', 'there is no transaction to commit');
    }
    try {
      if (this.#marks.length === 1) {
        this.beforeCommit();
      }
    } catch (error) {
      this.rollback();
      throw error;
    }
    try {
      this.#db.commit();
    } catch (error) {
      this.#undo();
      throw error;
    }
    this.#marks.pop();
    if (!this.isOpen) {
      this.#undos.length = 0;
    }
  }

  rollback(): void {
    try {
      this.#db.rollback();
    } finally {
      this.#undo();
    }
  }

  /** What `work` throws is passed on as it is. */
  run<Result>(work: () => Result): Result {
    guarded(() => this.begin());
    const depth = this.#marks.length;
    let result: Result;
    try {
      result = work();
      if (this.#marks.length !== depth) {
        const message = 'within transaction(), each begin needs one commit or rollback';
        throw new XmlDbError('TRANSACTION_OPEN', message);
      }
    } catch (error) {
      while (this.#marks.length >= depth) {
        guarded(() => this.rollback());
      }
      throw error;
    }
    guarded(() => this.commit());
    return result;
  }

  #undo(): void {
    const mark = this.#marks.pop() ?? this.#undos.length;
    for (const undo of this.#undos.splice(mark).reverse()) {
      undo();
    }
  }
}
