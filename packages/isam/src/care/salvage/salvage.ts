import { dirname, resolve } from 'node:path';
import type { Password } from '@kit/crypt';
import { aBoolean, aTimeout, type Rule } from '@kit/internal';
import { checkOptions } from '../../arguments.js';
import { IsamError } from '../../errors.js';
import { SECRET_RULES, secretOf } from '../../storage/encryption.js';
import { fileStorage } from '../../storage/file-storage.js';
import { schemaOf } from '../../table/definition.js';
import type { AnyDefinition } from '../../table/definition-types.js';
import { DEFAULT_SORT_MEMORY } from '../../table/sorter.js';
import { storedTables } from '../../table/tables.js';
import { Problems } from '../../tree/problems.js';
import { NewFile } from '../new-file.js';
import { rescueTables, type SalvagedTable } from './table-rescue.js';
import { Wreck } from './wreck.js';

/** The options of `salvageDatabase`. */
export interface SalvageOptions {
  /** Opens the damaged file, and protects the new one. */
  password?: Password;
  /** For the new file. */
  workFactor?: number;
  /** Replace a file of the new name, unless it is an open database. Default: `false`. */
  overwrite?: boolean;
  lockTimeout?: number;
  /** Used for tables whose stored definition is lost. Columns must be in their stored order. */
  tables?: readonly AnyDefinition[];
}

/** What a salvage saved, and what it could not. */
export interface SalvageReport {
  tables: SalvagedTable[];
  /** The damage that was met, in words. At most 100. */
  problems: string[];
}

const aList: Rule = { expected: 'an array of table definitions', accepts: Array.isArray };
const { password: aPassword, workFactor: aWorkFactor } = SECRET_RULES;
const RULES = {
  password: aPassword,
  workFactor: aWorkFactor,
  overwrite: aBoolean,
  lockTimeout: aTimeout,
  tables: aList,
};

/**
 * Copies every readable row of a damaged database into a new one, and builds the keys again. The
 * damaged file is only read.
 *
 * @throws {IsamError} `NOT_A_DATABASE` if it finds no header and no table; `ALREADY_EXISTS`.
 */
export function salvageDatabase(
  from: string,
  to: string,
  options: SalvageOptions = {},
): SalvageReport {
  checkOptions('salvageDatabase', options, RULES);
  const { password, workFactor, overwrite = false, lockTimeout = 0 } = options;
  const given = (options.tables ?? []).map(schemaOf);
  const secret = secretOf({ password, workFactor });
  const problems = new Problems();
  const origin = fileStorage(from, { readOnly: true, lockTimeout });
  let wreck: Wreck | undefined;
  let file: NewFile | undefined;
  try {
    wreck = new Wreck(origin, secret, problems);
    file = new NewFile({
      path: to,
      overwrite,
      origin,
      secret: secret && { ...secret, cipher: wreck.encryption?.choice },
    });
    const spill = {
      tempDir: dirname(resolve(to)),
      isEncrypted: secret !== undefined,
      memoryLimit: DEFAULT_SORT_MEMORY,
    };
    const tables = rescueTables(wreck, storedTables(file.store, spill), given, problems);
    if (!wreck.header && tables.every(({ rows }) => rows === 0)) {
      const message = `${from} has no header and no readable rows; if it is encrypted, give its password`;
      throw new IsamError('NOT_A_DATABASE', message);
    }
    file.publish();
    return { tables, problems: problems.list };
  } finally {
    file?.close();
    wreck?.close();
    origin.close();
  }
}
