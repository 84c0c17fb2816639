import { type ScryptOptions, scrypt, scryptSync } from 'node:crypto';
import { anIntegerBetween, type Steps, twin } from '@kit/internal';
import { CryptError } from './errors.js';

/** The options of `wrap`. */
export interface LockOptions {
  /**
   * The cost of one guess at the password, from 1 to 22; each step doubles time and memory.
   * Default: 18, which takes 256 MiB.
   */
  workFactor?: number;
}

/** The options of `unwrapPageCipher`. */
export interface UnlockOptions {
  /** The highest work factor to accept, up to 22. Default: 20, which takes 1 GiB. */
  maxWorkFactor?: number;
}

export const DEFAULT_WORK_FACTOR = 18;
export const SALT_SIZE = 16;

const DEFAULT_MAX_WORK_FACTOR = 20;
const HIGHEST_WORK_FACTOR = 22;
const KEY_SIZE = 32;
const BLOCK_FACTOR = 8;
const BYTES_PER_COST = 128 * BLOCK_FACTOR;
const MIB = 2 ** 20;

const aWorkFactor = anIntegerBetween(1, HIGHEST_WORK_FACTOR);

export const LOCK_RULES = { workFactor: aWorkFactor };
export const UNLOCK_RULES = { maxWorkFactor: aWorkFactor };

/** Stored data chooses its own work factor, so check it before spending the memory. */
export function checkWorkFactor(workFactor: number, options: UnlockOptions): void {
  const { maxWorkFactor = DEFAULT_MAX_WORK_FACTOR } = options;
  if (workFactor > maxWorkFactor) {
    const message = `the work factor is ${workFactor}, and maxWorkFactor is ${maxWorkFactor}`;
    throw new CryptError('WORK_FACTOR_TOO_HIGH', message);
  }
}

const runScrypt = twin(
  (password: Buffer, salt: Buffer, cost: ScryptOptions) =>
    scryptSync(password, salt, KEY_SIZE, cost),
  (password, salt, cost) =>
    new Promise<Buffer<ArrayBuffer>>((resolve, reject) => {
      scrypt(password, salt, KEY_SIZE, cost, (error, key) => {
        if (error) {
          reject(error);
        } else {
          resolve(key);
        }
      });
    }),
);

/** A 256-bit key from a password. The `purpose` keeps the keys of different formats apart. */
export function* keyFromPassword(
  password: Buffer,
  purpose: string,
  salt: Uint8Array,
  workFactor: number,
): Steps<Buffer> {
  const N = 2 ** workFactor;
  const memory = N * BYTES_PER_COST;
  const cost = { N, r: BLOCK_FACTOR, p: 1, maxmem: memory + MIB };
  try {
    return yield* runScrypt(password, Buffer.concat([Buffer.from(purpose), salt]), cost);
  } catch (cause) {
    const message = `cannot get the ${memory / MIB} MiB that work factor ${workFactor} needs`;
    throw new CryptError('OUT_OF_MEMORY', message, { cause });
  }
}
