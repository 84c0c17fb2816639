import type { Password } from '@kit/crypt';
import { aFunction, refusingAwait, runAsync, runSync } from '@kit/internal';
import { checkArgument, checkOptions } from '../arguments.js';
import { type BackupOptions, backup } from '../care/backup.js';
import { type CheckResult, checkDatabase } from '../care/check.js';
import { compact } from '../care/compact.js';
import { dump } from '../care/dump.js';
import { load } from '../care/load.js';
import { type Statistics, statisticsOf } from '../care/statistics.js';
import { IsamError } from '../errors.js';
import { checkPassword, SECRET_RULES, type Secret } from '../storage/encryption.js';
import { BackgroundBuilder } from '../table/background-builder.js';
import type { AnyDefinition } from '../table/definition-types.js';
import type { LiveTable } from '../table/live-table.js';
import { TablesSnapshot } from '../table/snapshot.js';
import type { Spill } from '../table/sorter.js';
import { type BlobSource, type StagedBlob, stageBlob } from '../table/staged-blob.js';
import { storedTables, Tables } from '../table/tables.js';
import { compareCodePoints } from '../text/code-points.js';
import { notEncrypted } from '../tree/recovery.js';
import type { Store } from '../tree/store.js';
import type { TableOptions } from './database-types.js';
import {
  checkTableOptions,
  describeTable,
  findTable,
  openByDefinition,
  openByName,
} from './opening.js';
import { OpenSnapshot } from './snapshot.js';
import { OpenTable } from './table.js';

/** Implements `Database`. */
export class OpenDatabase {
  readonly #store: Store;
  readonly #builder: BackgroundBuilder;
  readonly #stored: Tables;
  #temporary: Tables | undefined;
  /** A database in memory has no data key, so its backups get one from this. */
  #memorySecret: Secret | undefined;

  constructor(store: Store, spill: Spill, memorySecret: Secret | undefined) {
    this.#store = store;
    this.#memorySecret = memorySecret;
    this.#builder = new BackgroundBuilder(store);
    this.#stored = storedTables(store, spill, (table) => {
      if (!store.readOnly) {
        this.#builder.watch(table);
      }
    });
  }

  get inTransaction(): boolean {
    return this.#store.depth > 0;
  }

  table(given: AnyDefinition | string, options: TableOptions = {}): OpenTable {
    checkTableOptions(options);
    if (typeof given === 'string') {
      return OpenTable.of(openByName(this.#tablesWith(given), given));
    }
    const { temporary = false } = options;
    const tables = temporary ? this.#temporaryTables() : this.#stored;
    const other = typeof given?.name === 'string' ? this.#find(given.name) : undefined;
    if (other && other.home !== tables.home) {
      const kind = temporary ? 'stored' : 'temporary';
      throw new IsamError(
        'ALREADY_EXISTS',
        `${this.#store.name} has a ${kind} table ${other.name}`,
      );
    }
    const canWrite = temporary || !this.#store.readOnly;
    return OpenTable.of(openByDefinition(tables, given, { ...options, canWrite }));
  }

  hasTable(name: string): boolean {
    return this.#find(name) !== undefined;
  }

  tableNames(): string[] {
    return [...this.#stored.names(), ...(this.#temporary?.names() ?? [])].sort(compareCodePoints);
  }

  describe(name: string): AnyDefinition | undefined {
    return describeTable(this.#find(name));
  }

  dropTable(name: string): boolean {
    const table = this.#find(name);
    if (table) {
      this.#tablesWith(name).drop(table);
    }
    return table !== undefined;
  }

  transaction<Result>(work: () => Result): Result {
    checkArgument('a transaction', work, aFunction);
    return this.#store.transaction(refusingAwait(work, IsamError));
  }

  begin(): void {
    this.#store.begin();
  }

  commit(): void {
    this.#store.commit();
  }

  rollback(): void {
    this.#store.rollback();
  }

  flush(): void {
    this.#store.checkOpen();
    this.#store.journal?.sync();
  }

  snapshot(): OpenSnapshot {
    return new OpenSnapshot(new TablesSnapshot(this.#stored.home));
  }

  async stageBlob(source: BlobSource): Promise<StagedBlob> {
    this.#store.checkOpen();
    return stageBlob(this.#stored.home.spill, source);
  }

  changePassword(password: Password, options: { workFactor?: number } = {}): void {
    checkPassword(password);
    checkOptions('changePassword', options, { workFactor: SECRET_RULES.workFactor });
    const store = this.#store;
    const secret = { password, workFactor: options.workFactor };
    store.checkWritable();
    store.checkNoTransaction('change the password of');
    if (store.journal?.encryption) {
      store.journal.settle(store.journal.encryption.wrapKey(secret));
    } else if (this.#memorySecret) {
      this.#memorySecret = { ...this.#memorySecret, ...secret };
    } else {
      throw notEncrypted(store.name);
    }
  }

  backup(path: string, options: BackupOptions = {}): void {
    runSync(backup(this.#store, path, options, this.#memorySecret));
  }

  backupAsync(path: string, options: BackupOptions = {}): Promise<void> {
    return runAsync(backup(this.#store, path, options, this.#memorySecret));
  }

  compact(): void {
    compact(this.#store);
  }

  statistics(): Statistics {
    return statisticsOf(this.#stored);
  }

  check(): CheckResult {
    return checkDatabase(this.#stored);
  }

  dump(): IterableIterator<string> {
    this.#store.checkOpen();
    return dump(this.#stored.home);
  }

  load(lines: Iterable<string>): { tables: number; rows: number } {
    return load(this.#stored, lines, (name) => this.hasTable(name));
  }

  close(): void {
    try {
      this.#store.close();
    } finally {
      if (this.#store.isClosed) {
        this.#builder.stop();
      }
    }
  }

  [Symbol.dispose](): void {
    this.#store.abandon();
    this.close();
  }

  #find(name: string): LiveTable | undefined {
    return findTable(this.#tablesWith(name), name);
  }

  #tablesWith(name: string): Tables {
    const temporary = this.#temporary;
    return temporary && findTable(temporary, name) ? temporary : this.#stored;
  }

  #temporaryTables(): Tables {
    const store = this.#store;
    store.checkUsable();
    this.#temporary ??= new Tables(store.temporaryForest(), {
      store,
      spill: this.#stored.home.spill,
      checkUsable: () => store.checkUsable(),
      checkWritable: () => store.checkUsable(),
      onKeyToBuild: (table) => this.#builder.watch(table),
    });
    return this.#temporary;
  }
}
