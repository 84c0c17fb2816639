import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { aBoolean, anInteger, aString, aTimeout, oneOf } from '@kit/internal';
import { checkOptions } from '../arguments.js';
import { SECRET_RULES, secretOf } from '../storage/encryption.js';
import { fileStorage } from '../storage/file-storage.js';
import type { Storage } from '../storage/storage.js';
import { DEFAULT_SORT_MEMORY } from '../table/sorter.js';
import { Store } from '../tree/store.js';
import { OpenDatabase } from './database.js';
import type { Database, DatabaseOptions } from './database-types.js';

const DEFAULT_CACHE_SIZE = 64 * 2 ** 20;

const OPTION_RULES = {
  cacheSize: anInteger(0),
  readOnly: aBoolean,
  lockTimeout: aTimeout,
  durability: oneOf(['full', 'relaxed']),
  ...SECRET_RULES,
  sortMemory: anInteger(1),
  tempDir: aString,
};

/**
 * Opens the database in a file, which is created if it is missing, or with `':memory:'` a new
 * one that lasts until it is closed. After a crash it recovers every commit that had returned.
 *
 * @throws {IsamError} `LOCKED` if the file is open elsewhere, unless both only read;
 * `NOT_A_DATABASE` if it is some other file, which is left as it is; `PASSWORD_REQUIRED`,
 * `WRONG_PASSWORD` or `NOT_ENCRYPTED` if the password does not suit it.
 * @example
 * using db = openDatabase('app.kit');
 * const id = db.table(people).add({ name: 'Al Ng' });
 */
export function openDatabase(path: string, options: DatabaseOptions = {}): Database {
  checkOptions('openDatabase', options, OPTION_RULES);
  // Ahead of the file, so that a bad choice creates none.
  secretOf(options);
  const { readOnly = false, lockTimeout = 0 } = options;
  const storage = path === ':memory:' ? undefined : fileStorage(path, { readOnly, lockTimeout });
  return openStorage(storage, options);
}

export function openStorage(storage: Storage | undefined, options: DatabaseOptions): Database {
  const {
    cacheSize = DEFAULT_CACHE_SIZE,
    readOnly = false,
    sortMemory = DEFAULT_SORT_MEMORY,
  } = options;
  const secret = secretOf(options);
  const relaxed = options.durability === 'relaxed';
  const store = new Store(storage, { cacheSize, readOnly, relaxed, secret });
  // The system's folder may be small or in memory, and a reader's own may be closed to it.
  const tempDir = resolve(
    options.tempDir ?? (storage && !readOnly ? dirname(storage.logName) : tmpdir()),
  );
  const spill = { tempDir, isEncrypted: secret !== undefined, memoryLimit: sortMemory };
  // A stored schema equals the definition that opens it, so rows have the types inferred from that.
  return new OpenDatabase(store, spill, storage ? undefined : secret) as unknown as Database;
}
