import { aBoolean, anObject } from '@kit/internal';
import { checkArgument, guarded } from '../errors.js';
import { openStore } from '../store/store.js';
import { OpenXmlDatabase } from './database.js';
import type { XmlDatabase, XmlDatabaseOptions } from './types.js';

/**
 * Opens the database in a file, which is created if it is missing, or with `':memory:'` a new one
 * that lasts until it is closed.
 *
 * @throws {XmlDbError} `LOCKED`, `NOT_A_DATABASE`, `PASSWORD_REQUIRED`, `WRONG_PASSWORD`
 * @example
 * using db = openXmlDatabase('discs.kit');
 * const id = db.add('<disc><title>Blue Skies</title></disc>');
 */
export function openXmlDatabase(path: string, options: XmlDatabaseOptions = {}): XmlDatabase {
  checkArgument('the options', options, anObject);
  const { defineNames = true, ...storeOptions } = options;
  checkArgument('defineNames', defineNames, aBoolean);
  const store = guarded(() => openStore(path, storeOptions));
  return new OpenXmlDatabase(store, defineNames);
}
