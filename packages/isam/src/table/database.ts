import { isAsyncFunction } from 'node:util/types';
import { aBoolean, anInteger, aTimeout } from '@kit/internal';
import { IsamError } from '../errors.js';
import { fileStorage } from '../storage/file-storage.js';
import { Store } from '../tree/store.js';
import type { CheckResult, Database, DatabaseOptions, Table } from './api.js';
import { badArgument, checkOptions } from './arguments.js';
import { Catalog, checkSameSchema, type StoredTable } from './catalog.js';
import { checkDatabase } from './check.js';
import { schemaOf, type TableSchema } from './definition.js';
import type { TableDefinition } from './definition-types.js';
import { partsOf } from './parts.js';
import type { Rows } from './rows.js';
import { OpenTable } from './table.js';

interface TableInUse {
  schema: TableSchema;
  rows: Rows;
  table: OpenTable;
}

const DEFAULT_CACHE_SIZE = 64 * 2 ** 20;
const OPTION_RULES = { cacheSize: anInteger(0), readOnly: aBoolean, lockTimeout: aTimeout };

/**
 * Opens the database in a file, which is created if it is missing, or with `':memory:'` a new
 * one that lasts until it is closed. After a crash it recovers every commit that had returned.
 *
 * @throws {IsamError} `LOCKED` if the file is open elsewhere, unless both only read;
 * `NOT_A_DATABASE` if it is some other file, which is left as it is.
 * @example
 * using db = openDatabase('app.kit');
 * const id = db.table(people).add({ name: 'Al Ng' });
 */
export function openDatabase(path: string, options: DatabaseOptions = {}): Database {
  checkOptions('openDatabase', options, OPTION_RULES);
  const { cacheSize = DEFAULT_CACHE_SIZE, readOnly = false, lockTimeout = 0 } = options;
  const storage = path === ':memory:' ? undefined : fileStorage(path, { readOnly, lockTimeout });
  return new OpenDatabase(new Store(storage, { cacheSize, readOnly }));
}

export class OpenDatabase implements Database {
  readonly #store: Store;
  readonly #catalog: Catalog;
  readonly #tables = new Map<string, TableInUse>();

  constructor(store: Store) {
    this.#store = store;
    this.#catalog = new Catalog(store.forest);
  }

  table<const Definition extends TableDefinition>(definition: Definition): Table<Definition> {
    const schema = schemaOf(definition);
    this.#store.checkUsable();
    const open = this.#tables.get(schema.name) ?? this.#openOrCreate(schema);
    checkSameSchema(open.schema, schema);
    // The stored schema equals the definition, so the rows have the types inferred from it.
    return open.table as unknown as Table<Definition>;
  }

  transaction<Result>(work: () => Result): Result {
    if (typeof work !== 'function') {
      throw badArgument('a transaction', 'a function', work);
    }
    // Refused before it starts, or all that follows its first await would commit piecemeal.
    if (isAsyncFunction(work)) {
      throw asyncTransaction();
    }
    return this.#store.transaction(() => {
      const result = work();
      if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') {
        throw asyncTransaction();
      }
      return result;
    });
  }

  check(): CheckResult {
    this.#store.checkUsable();
    return checkDatabase(this.#store, this.#catalog);
  }

  close(): void {
    this.#store.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #openOrCreate(schema: TableSchema): TableInUse {
    const store = this.#store;
    const stored = this.#catalog.find(schema.name);
    if (stored) {
      return this.#open(stored);
    }
    if (store.readOnly) {
      const message = `${store.name} has no table ${schema.name}, and was opened read-only`;
      throw new IsamError('TABLE_NOT_FOUND', message);
    }
    return store.transaction(() => {
      const created = this.#open(this.#catalog.add(schema));
      store.forest.onRollback(() => {
        created.rows.isGone = true;
        this.#tables.delete(schema.name);
      });
      return created;
    });
  }

  #open(schema: StoredTable): TableInUse {
    const { rows, indexes } = partsOf(this.#store, schema);
    const open = { schema, rows, table: new OpenTable(this.#store, rows, indexes) };
    this.#tables.set(schema.name, open);
    return open;
  }
}

function asyncTransaction(): IsamError {
  const message = 'a transaction cannot await; nothing was committed. Await first, then start it';
  return new IsamError('ASYNC_TRANSACTION', message);
}
