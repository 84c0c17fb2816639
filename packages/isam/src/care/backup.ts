import type { CipherChoice, Password } from '@kit/crypt';
import { aBoolean, aFunction, aSignal, letOthersRun, type Steps } from '@kit/internal';
import { checkOptions } from '../arguments.js';
import { SECRET_RULES, type Secret, secretOf } from '../storage/encryption.js';
import { copyForest } from '../tree/copy.js';
import type { DataKey } from '../tree/recovery.js';
import type { Store } from '../tree/store.js';
import { NewFile } from './new-file.js';

/** The options of `backup` and `backupAsync`. */
export interface BackupOptions {
  /** Replace a file of that name, unless it is an open database. Default: `false`. */
  overwrite?: boolean;
  /** Encrypts the copy under a new data key, or with `null` not at all. Default: as this one is. */
  password?: Password | null;
  cipher?: CipherChoice;
  workFactor?: number;
  /** Counts the entries of all rows, keys and blobs. */
  onProgress?: (progress: { done: number; total: number }) => void;
  signal?: AbortSignal;
}

const RULES = { overwrite: aBoolean, ...SECRET_RULES, onProgress: aFunction, signal: aSignal };

function dataKeyOf({ journal }: Store): DataKey | undefined {
  const wrappedKey = journal?.header.wrappedKey;
  return wrappedKey && journal.encryption && { encryption: journal.encryption, wrappedKey };
}

export function* backup(
  store: Store,
  path: string,
  options: BackupOptions,
  ownSecret: Secret | undefined,
): Steps<void> {
  checkOptions('backup', options, RULES);
  const { overwrite = false, password, onProgress, signal } = options;
  const secret = secretOf({ ...options, password: password ?? undefined });
  const protection =
    password === undefined ? { secret: ownSecret, dataKey: dataKeyOf(store) } : { secret };
  signal?.throwIfAborted();
  store.checkOpen();
  const copy = new NewFile({ path, overwrite, origin: store.storage, ...protection });
  const { forest, release } = store.forest.snapshot();
  try {
    for (const progress of copyForest(forest, copy.store.forest)) {
      onProgress?.(progress);
      yield* letOthersRun();
      signal?.throwIfAborted();
      store.checkOpen();
    }
    copy.publish();
  } finally {
    release();
    copy.close();
  }
}
