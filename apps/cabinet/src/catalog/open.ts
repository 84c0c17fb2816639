import { makeDirSync } from '@kit/dir';
import { hasCode } from '@kit/internal';
import { type DatabaseOptions, openDatabase } from '@kit/isam';
import { dirName } from '@kit/path';
import { CabinetError, noCatalog } from '../errors.js';
import { Catalog } from './catalog.js';
import { about } from './tables.js';

export type OpenOptions = Pick<DatabaseOptions, 'password' | 'lockTimeout' | 'cacheSize'>;

// A reader should not look stuck behind a scan. A writer should outwait a server that is loading.
const READER_PATIENCE = 2000;
const WRITER_PATIENCE = 15_000;

function open(path: string, options: DatabaseOptions): Catalog {
  const db = openDatabase(path, options);
  try {
    if (!db.hasTable(about.name) && db.tableNames().length > 0) {
      throw new CabinetError('NO_CATALOG', `${path} is a database of some other program`);
    }
    return db.transaction(() => new Catalog(path, db, !options.readOnly));
  } catch (error) {
    db.close();
    throw error;
  }
}

function busy(path: string, by: string, cause: unknown): CabinetError {
  return new CabinetError('CATALOG_BUSY', `cannot lock ${path}: ${by}`, { cause });
}

/** Creates the catalogue if there is none. */
export function openCatalogToWrite(path: string, options: OpenOptions = {}): Catalog {
  makeDirSync(dirName(path), { parents: true, permissions: 0o700 });
  try {
    // A power cut may lose the last second of a scan, which the next one reads again.
    return open(path, { lockTimeout: WRITER_PATIENCE, durability: 'relaxed', ...options });
  } catch (cause) {
    throw hasCode(cause, 'LOCKED') ? busy(path, 'another command is using it', cause) : cause;
  }
}

export function openCatalogToRead(path: string, options: OpenOptions = {}): Catalog {
  try {
    return open(path, { lockTimeout: READER_PATIENCE, readOnly: true, ...options });
  } catch (cause) {
    if (hasCode(cause, 'FILE_NOT_FOUND', 'TABLE_NOT_FOUND')) {
      throw noCatalog(path, cause);
    }
    throw hasCode(cause, 'LOCKED') ? busy(path, 'a scan is writing to it', cause) : cause;
  }
}
