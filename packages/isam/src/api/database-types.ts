import type { CipherChoice, Password } from '@kit/crypt';
import type { BackupOptions } from '../care/backup.js';
import type { CheckResult } from '../care/check.js';
import type { Statistics } from '../care/statistics.js';
import type { AnyDefinition, NewRow } from '../table/definition-types.js';
import type { KeyBuild } from '../table/migration.js';
import type { BlobSource, StagedBlob } from '../table/staged-blob.js';
import type { Table } from './table-types.js';

/** The options of `openDatabase`. */
export interface DatabaseOptions {
  /** Bytes of memory for pages, brought within 128 KiB and 2 GiB. Default: 64 MiB. */
  cacheSize?: number;
  /** Share the file with other readers, and never write to it. Default: `false`. */
  readOnly?: boolean;
  /** Milliseconds to wait for another process to close the file, or `Infinity`. Default: 0. */
  lockTimeout?: number;
  /** With `'relaxed'`, a power cut may lose the commits of the last second. Default: `'full'`. */
  durability?: 'full' | 'relaxed';
  /** Opens an encrypted database, or encrypts a new one. */
  password?: Password;
  /** For a new encrypted database. Default: AES with a key of 256 bits. */
  cipher?: CipherChoice;
  /** For a new encrypted database: log2 of the cost of trying a password, 1 to 20. Default: 18. */
  workFactor?: number;
  /** Bytes that a sort may hold before it uses `tempDir`. Default: 32 MiB. */
  sortMemory?: number;
  /** For sorts and staged blobs. Default: a writer's own folder, or else the system's. */
  tempDir?: string;
}

/** The options of `table`. */
export interface TableOptions<Definition extends AnyDefinition = AnyDefinition> {
  /** Keep the table in memory, until it is dropped or the database is closed. Default: `false`. */
  temporary?: boolean;
  /**
   * If the stored definition differs, change the table to suit. `true` makes any change that loses
   * no values. A function is called when the columns differ, and makes each row from the old one.
   */
  migrate?: boolean | ((old: Record<string, unknown>) => NewRow<Definition>);
  /** When the keys that a migration adds are built. Default: `'now'`. */
  build?: KeyBuild;
}

/** What a database and a snapshot of it have in common. */
export interface TableSource {
  hasTable(name: string): boolean;
  /** In order of code point. */
  tableNames(): string[];
  /** The stored definition of a table, or `undefined` if there is none. */
  describe(name: string): AnyDefinition | undefined;
}

/** The stored tables as they were at one commit, whatever is written after it. */
export interface Snapshot extends TableSource, Disposable {
  /** @throws {IsamError} `TABLE_NOT_FOUND`, `SCHEMA_MISMATCH` */
  table<const Definition extends AnyDefinition>(definition: Definition): Table<Definition>;
  table(name: string): Table;
  /** Lets the database reuse the pages that only this snapshot needs. */
  close(): void;
}

/** An open database. Every call is synchronous, unless it gives a promise. */
export interface Database extends TableSource, Disposable {
  /**
   * Opens a table, and creates it if it is new.
   *
   * @throws {IsamError} `SCHEMA_MISMATCH` if it has another definition, and `migrate` is not set.
   */
  table<const Definition extends AnyDefinition>(
    definition: Definition,
    options?: TableOptions<NoInfer<Definition>>,
  ): Table<Definition>;
  /**
   * Opens a table under its stored definition.
   *
   * @throws {IsamError} `TABLE_NOT_FOUND`
   */
  table(name: string): Table;
  /** Gives `false` if there was no such table. */
  dropTable(name: string): boolean;

  /**
   * Runs `work` so that all of its changes happen or none do, and gives its result. A throw rolls
   * it back. Transactions nest; when the outermost one returns, its changes are on disk.
   *
   * @throws {IsamError} `ASYNC_TRANSACTION` if `work` is async or returns a promise.
   */
  transaction<Result>(work: () => Result): Result;
  /** Starts a transaction, or a nested one. Every change from now on is part of it. */
  begin(): void;
  /** @throws {IsamError} `NO_TRANSACTION` */
  commit(): void;
  /** @throws {IsamError} `NO_TRANSACTION` */
  rollback(): void;
  readonly inTransaction: boolean;
  /** With relaxed durability, puts every commit so far on disk. */
  flush(): void;
  /** The last commit, to read while writes go on. Close it, or the file will grow. */
  snapshot(): Snapshot;
  /** Reads a stream to its end, so that a transaction can store it. Close the result. */
  stageBlob(source: BlobSource): Promise<StagedBlob>;

  /**
   * Locks the data key under another password, atomically and in constant time.
   *
   * @throws {IsamError} `NOT_ENCRYPTED`
   */
  changePassword(password: Password, options?: { workFactor?: number }): void;
  /**
   * Writes the last commit to a new, compact file, which appears whole or not at all.
   *
   * @throws {IsamError} `ALREADY_EXISTS` unless `overwrite` is set.
   */
  backup(path: string, options?: BackupOptions): void;
  /** Like `backup`, but lets the program go on reading and writing in the meantime. */
  backupAsync(path: string, options?: BackupOptions): Promise<void>;
  /** Shrinks the file to what it holds. Meanwhile it needs as much free space as that. */
  compact(): void;
  /** Sizes and counts. It reads every page of every tree. */
  statistics(): Statistics;
  /** Verifies every page, row and key. Pages are read from the file, not from the cache. */
  check(): CheckResult;
  /** The last commit as lines of JSON, without line ends. */
  dump(): IterableIterator<string>;
  /**
   * Adds the tables of a dump, all or none.
   *
   * @throws {IsamError} `INVALID_DUMP`; `ALREADY_EXISTS` if a table of that name is here.
   */
  load(lines: Iterable<string>): { tables: number; rows: number };

  /**
   * Leaves the database as one file and unlocks it. Closing again does nothing.
   *
   * @throws {IsamError} `TRANSACTION_OPEN`. Leaving a `using` block rolls back instead.
   */
  close(): void;
}
