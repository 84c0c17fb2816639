import { damaged, IsamError } from '../errors.js';
import { readChain } from '../storage/chain.js';
import { Encryption, type Secret } from '../storage/encryption.js';
import {
  completeHeaders,
  encodeHeader,
  firstHeader,
  type Header,
  HeaderPair,
  NO_LOG,
} from '../storage/header.js';
import { readLog, removeStaleLog } from '../storage/log.js';
import { HEADER_PAGES, PAGE_SIZE } from '../storage/page.js';
import { PageMap } from '../storage/page-map.js';
import { Pager } from '../storage/pager.js';
import type { Storage } from '../storage/storage.js';
import { Forest } from './forest.js';
import { Journal } from './journal.js';

/** A data key, and the form of it that a header holds. */
export interface DataKey {
  encryption: Encryption;
  wrappedKey: Uint8Array;
}

export interface RecoveryOptions {
  cacheSize: number;
  readOnly: boolean;
  /** Sync the log once a second, not at each commit. */
  relaxed?: boolean;
  secret?: Secret;
  /** For a new file that shares another's key and password. */
  dataKey?: DataKey;
}

/** Brings a file, new, closed or crashed, to its last commit. A file it refuses is unchanged. */
export function recover(
  storage: Storage,
  options: RecoveryOptions,
): { forest: Forest; journal: Journal } {
  const { cacheSize, readOnly, relaxed = false } = options;
  if (isBlank(storage)) {
    initialise(storage);
  }
  const { header, encryption } = unlock(storage, options);
  const forest = loadCheckpoint(storage, header, cacheSize, encryption);
  const journal = new Journal(storage, forest, header, { encryption, relaxed });
  const wasClosed = header.logId === NO_LOG;
  const commits = wasClosed ? [] : [...readLog(storage, header, encryption)];
  if (wasClosed && !readOnly) {
    removeStaleLog(storage);
  }
  completeHeaders(storage, header, encryption);

  if (!wasClosed) {
    forest.begin();
    for (const changes of commits) {
      forest.replay(changes);
    }
    if (readOnly) {
      forest.commit();
    } else {
      journal.commitAndEndLog();
    }
  }
  return { forest, journal };
}

/** True for an empty file, or one whose creation was cut short: the empty log proves that. */
function isBlank(storage: Storage): boolean {
  if (storage.data.size() === 0) {
    return true;
  }
  return (
    hasOnlyHeaders(storage) &&
    new HeaderPair(storage).isUnfinished() &&
    storage.openLog()?.size() === 0
  );
}

function hasOnlyHeaders(storage: Storage): boolean {
  return storage.data.size() <= HEADER_PAGES * PAGE_SIZE;
}

function initialise(storage: Storage): void {
  // An empty log that is already there is the proof that `isBlank` would need again.
  if (storage.data.size() === 0) {
    removeStaleLog(storage);
    storage.createLog();
  }
  const block = encodeHeader(firstHeader());
  storage.data.write(Buffer.concat([block, block]), 0);
  storage.data.sync();
}

/** The header to start from. Every file begins unencrypted and empty, and may then get a key. */
function unlock(
  storage: Storage,
  { secret, dataKey }: RecoveryOptions,
): { header: Header; encryption: Encryption | undefined } {
  const headers = new HeaderPair(storage);
  const header = headers.newest();
  if (header.generation === 0 && hasOnlyHeaders(storage)) {
    const key = dataKey ?? (secret && newDataKey(secret));
    if (key) {
      const keyed = { ...firstHeader(), generation: 1, wrappedKey: key.wrappedKey };
      return { header: keyed, encryption: key.encryption };
    }
  }
  const encryption = encryptionOf(storage.name, header, secret);
  if (headers.slotsWithout(header, encryption).length === HEADER_PAGES) {
    throw damaged(`the header of ${storage.name} has been changed`);
  }
  return { header, encryption };
}

function newDataKey(secret: Secret): DataKey {
  const encryption = Encryption.create(secret.cipher);
  return { encryption, wrappedKey: encryption.wrapKey(secret) };
}

export function encryptionOf(
  name: string,
  { wrappedKey }: Header,
  secret: Secret | undefined,
): Encryption | undefined {
  if (wrappedKey && !secret) {
    throw new IsamError('PASSWORD_REQUIRED', `${name} is encrypted, and needs its password`);
  }
  if (secret && !wrappedKey) {
    throw notEncrypted(name);
  }
  return wrappedKey && secret && Encryption.unlock(wrappedKey, secret.password);
}

export function notEncrypted(name: string): IsamError {
  const message = `${name} has no password. To encrypt it, make a backup with one`;
  return new IsamError('NOT_ENCRYPTED', message);
}

function loadCheckpoint(
  storage: Storage,
  header: Header,
  cacheSize: number,
  encryption: Encryption | undefined,
): Forest {
  const size = storage.data.size();
  const needed = header.pageCount * PAGE_SIZE;
  if (size < needed || header.usedPages.length > Math.ceil(header.pageCount / 8)) {
    throw damaged(`${storage.name} is cut short: it has ${size} of its ${needed} bytes`);
  }
  const pager = new Pager(storage, cacheSize, encryption);
  const map = Buffer.alloc(header.usedPages.length);
  const mapPages = readChain(pager, header.usedPages, map);
  pager.space.pin(new PageMap(map), mapPages);
  pager.cache.discardClean();
  return new Forest(pager, header.directory);
}
