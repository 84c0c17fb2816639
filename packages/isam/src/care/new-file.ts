import { basename, dirname, join, resolve } from 'node:path';
import {
  deleteFileSync,
  fileExistsSync,
  openFileSync,
  realPathSync,
  renameFileSync,
} from '@kit/filehdl';
import { aString, stagingName } from '@kit/internal';
import { checkArgument } from '../arguments.js';
import { IsamError } from '../errors.js';
import { onFile } from '../storage/file-errors.js';
import { fileStorage } from '../storage/file-storage.js';
import type { Storage } from '../storage/storage.js';
import type { RecoveryOptions } from '../tree/recovery.js';
import { Store } from '../tree/store.js';

interface NewFileOptions extends Pick<RecoveryOptions, 'secret' | 'dataKey'> {
  path: string;
  overwrite: boolean;
  /** The database that it is made from. */
  origin: Storage;
}

const CACHE_SIZE = 8 * 2 ** 20;
const TO_WRITE = { readOnly: false, lockTimeout: 0 };

/** A database that is filled in one transaction under a temporary name, and then gets its own. */
export class NewFile {
  readonly store: Store;
  readonly #path: string;
  readonly #staging: string;
  readonly #overwrite: boolean;
  #replaced: Storage | undefined;

  constructor(options: NewFileOptions) {
    const { overwrite, origin, secret, dataKey } = options;
    const path = onFile(() => targetOf(options));
    const staging = join(dirname(path), stagingName());
    this.#path = path;
    this.#staging = staging;
    this.#overwrite = overwrite;
    // The owner must be able to write a copy, even of a file that is read-only.
    const permissions = origin.permissions && origin.permissions | 0o600;
    try {
      // Locked, so that no database is replaced while it is open, the origin least of all.
      if (overwrite && onFile(() => fileExistsSync(path))) {
        this.#replaced = fileStorage(path, TO_WRITE);
      }
      onFile(() => openFileSync(staging, { mode: 'createNew', permissions }).close());
      const storage = fileStorage(staging, TO_WRITE);
      this.store = new Store(storage, { cacheSize: CACHE_SIZE, readOnly: false, secret, dataKey });
      this.store.begin();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  publish(): void {
    this.store.commit();
    this.store.close();
    // Windows cannot replace a file that is open.
    this.#replaced?.close();
    onFile(() => renameFileSync(this.#staging, this.#path, { overwrite: this.#overwrite }));
  }

  /** Removes whatever was not published. */
  close(): void {
    const steps = [
      () => this.#replaced?.close(),
      () => this.store.abandon(),
      () => this.store.close(),
      () => deleteFileSync(this.#staging),
      () => deleteFileSync(`${this.#staging}-log`),
    ];
    for (const step of steps) {
      try {
        step();
      } catch {
        // If there is anything to remove, an earlier failure is the one to report.
      }
    }
  }
}

function targetOf({ path, overwrite, origin }: NewFileOptions): string {
  checkArgument('the path of a copy', path, aString);
  const exists = fileExistsSync(path);
  const target = exists
    ? realPathSync(path)
    : join(realPathSync(dirname(resolve(path))), basename(path));
  if (path === ':memory:' || target === origin.logName) {
    throw new IsamError('INVALID_ARGUMENT', `a copy of ${origin.name} cannot be named ${path}`);
  }
  if (exists && !overwrite) {
    throw new IsamError('ALREADY_EXISTS', `${path} already exists`);
  }
  return target;
}
