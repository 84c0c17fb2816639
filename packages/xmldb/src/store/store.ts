import type { Password } from '@kit/crypt';
import { type Database, type DatabaseOptions, openDatabase } from '@kit/isam';
import { DEFAULT_COLLECTION, Dictionary } from '../dictionary/dictionary.js';
import { XmlDbError } from '../errors.js';
import { Ciphers } from './ciphers.js';
import { Documents } from './documents.js';
import { aboutTable, dictionaryTable, FORMAT_VERSION } from './tables.js';
import { Transactions } from './transactions.js';

/** The parts of an open database. */
export interface Store {
  db: Database;
  transactions: Transactions;
  dictionary: Dictionary;
  ciphers: Ciphers;
  documents: Documents;
}

function assemble(db: Database, path: string, options: DatabaseOptions): Store {
  const isNew = db.tableNames().length === 0 && !options.readOnly;
  if (!isNew && !db.hasTable(aboutTable.name)) {
    throw new XmlDbError('NOT_A_DATABASE', `${path} is a database, but not one of XML documents`);
  }
  const transactions = new Transactions(db);
  return transactions.run(() => {
    const about = db.table(aboutTable);
    const version = about.get(1)?.version ?? FORMAT_VERSION;
    if (version !== FORMAT_VERSION) {
      const message = `${path} has the format version ${version}, which needs a newer @kit/xmldb`;
      throw new XmlDbError('UNSUPPORTED_FORMAT', message);
    }
    const dictionary = new Dictionary(db.table(dictionaryTable), transactions);
    if (isNew) {
      about.add({ version });
      dictionary.put(DEFAULT_COLLECTION);
    }
    const { password, workFactor } = options;
    const secret = password === undefined ? undefined : { password, workFactor };
    const ciphers = new Ciphers(dictionary, secret);
    const documents = new Documents(db, dictionary, transactions, ciphers);
    return { db, transactions, dictionary, ciphers, documents };
  });
}

export function openStore(path: string, options: DatabaseOptions): Store {
  const db = openDatabase(path, options);
  try {
    return assemble(db, path, options);
  } catch (error) {
    db.close();
    throw error;
  }
}

/** In three commits, after each of which one password opens both the file and every data key. */
export function changePassword(store: Store, password: Password, workFactor?: number): void {
  const { db, transactions, dictionary, ciphers } = store;
  if (!ciphers.secret || transactions.isOpen) {
    // The store words the refusal.
    db.changePassword(password, { workFactor });
    return;
  }
  const secret = { password, workFactor };
  const keyed = dictionary.all('encryption').filter(({ wrappedKeys }) => wrappedKeys);
  const fresh = keyed.map((entry) => ciphers.rewrap(entry, secret));
  function putKeys(keepsOld: boolean): void {
    transactions.run(() => {
      for (const [index, entry] of keyed.entries()) {
        const old = keepsOld ? (entry.wrappedKeys ?? []) : [];
        dictionary.put({ ...entry, wrappedKeys: [fresh[index], ...old] });
      }
    });
  }
  putKeys(true);
  db.changePassword(password, { workFactor });
  ciphers.secret = secret;
  putKeys(false);
}
