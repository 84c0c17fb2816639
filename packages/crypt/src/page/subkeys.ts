import { randomBytes } from 'node:crypto';
import { SALT_SIZE } from '../password.js';
import { AEAD_NONCE_SIZE, hkdf } from '../primitives.js';
import type { Keyed } from './algorithms.js';
import type { DataKey } from './wrapped-key.js';

const COUNT_AT = 8;
const KEYS_KEPT = 1024;

/** What encrypts one page. No two pages ever get the same salt and nonce. */
export interface Turn {
  key: Keyed;
  salt: Buffer;
  nonce: Buffer;
}

/**
 * The data key encrypts nothing itself. Each cipher object draws a random salt, derives a subkey
 * from it, and counts its pages. No count is stored, so no crash or restored copy can rewind one.
 */
export class Subkeys {
  readonly #dataKey: DataKey;
  readonly #bySalt = new Map<string, Keyed>();
  #current: { key: Keyed; salt: Buffer; pages: number; bytesLeft: number } | undefined;

  constructor(dataKey: DataKey) {
    this.#dataKey = dataKey;
  }

  next(pageSize: number): Turn {
    const { algorithm } = this.#dataKey;
    // An empty page costs a byte too, so the count stays within 32 bits.
    const cost = Math.max(pageSize, 1);
    if (!this.#current || this.#current.bytesLeft < cost) {
      const salt = randomBytes(SALT_SIZE);
      this.#current = { key: this.of(salt), salt, pages: 0, bytesLeft: algorithm.bytesPerKey };
    }
    const current = this.#current;
    const nonce = Buffer.alloc(AEAD_NONCE_SIZE);
    nonce.writeUInt32LE(current.pages++, COUNT_AT);
    algorithm.prepareNonce?.(nonce);
    current.bytesLeft -= cost;
    return { key: current.key, salt: current.salt, nonce };
  }

  of(salt: Buffer): Keyed {
    const name = salt.toString('latin1');
    let key = this.#bySalt.get(name);
    if (!key) {
      const { algorithm, secret } = this.#dataKey;
      const subkey = hkdf(secret, salt, `kit/page/v1/${algorithm.name}`, algorithm.secretSize);
      key = algorithm.withKey(subkey);
      subkey.fill(0);
      if (this.#bySalt.size === KEYS_KEPT) {
        this.#bySalt.clear();
      }
      this.#bySalt.set(name, key);
    }
    return key;
  }
}
