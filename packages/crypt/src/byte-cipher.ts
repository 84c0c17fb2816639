import { createCipheriv, randomBytes, randomFillSync } from 'node:crypto';
import { anObject, runSync, someBytes } from '@kit/internal';
import { CryptError, checkArgument, checkOptions } from './errors.js';
import { type Bytes, bytesOf, type Password, passwordBytes } from './input.js';
import {
  checkWorkFactor,
  DEFAULT_WORK_FACTOR,
  keyFromPassword,
  LOCK_RULES,
  type LockOptions,
  SALT_SIZE,
  UNLOCK_RULES,
  type UnlockOptions,
} from './password.js';

/** The options of `new ByteCipher`. */
export interface ByteCipherOptions extends LockOptions, UnlockOptions {}

/** Keep both: `output` cannot be decrypted without its `nonce`, which is no secret. */
export interface ByteCipherText {
  /** Exactly as long as the input. */
  output: Uint8Array;
  /** 34 bytes, new for each call. */
  nonce: Uint8Array;
}

// A nonce is the version, the work factor, the salt, and the first counter block.
const VERSION = 1;
const SALT_AT = 2;
const COUNTER_AT = SALT_AT + SALT_SIZE;
const NONCE_SIZE = COUNTER_AT + 16;

const PURPOSE = 'kit/byte-cipher/v1';
const LONGEST_PASSWORD = 4095;
const KEYS_KEPT = 16;
const PIECE_SIZE = 2 ** 24;

/**
 * A cipher whose output is exactly as long as its input: AES-256-CTR under a key from scrypt.
 * It does not authenticate, so a wrong password or a changed byte gives wrong data and no error.
 */
export class ByteCipher implements Disposable {
  /** Input may have any length. */
  readonly inputChunkSize = 1;
  readonly outputChunkSize = 1;

  readonly #options: ByteCipherOptions;
  #password: Buffer | undefined;
  #salt = randomBytes(SALT_SIZE);
  /** By work factor and salt, so that scrypt runs once and not for each message. */
  #keys = new Map<string, Buffer>();

  constructor(options: ByteCipherOptions = {}) {
    checkOptions('ByteCipher', options, { ...LOCK_RULES, ...UNLOCK_RULES });
    this.#options = { ...options };
  }

  get hasKey(): boolean {
    return this.#password !== undefined;
  }

  /** Sets a password of 1 to 4,095 bytes. A bad one leaves the old one in place. */
  setKey(password: Password): void {
    const bytes = passwordBytes(password);
    if (bytes.length > LONGEST_PASSWORD) {
      const message = `password must have at most ${LONGEST_PASSWORD} bytes, got ${bytes.length}`;
      throw new CryptError('INVALID_ARGUMENT', message);
    }
    this.reset();
    this.#password = bytes;
  }

  /** @throws {CryptError} `NO_KEY` before {@link setKey}. */
  encrypt(data: Bytes): ByteCipherText {
    const nonce = new Uint8Array(NONCE_SIZE);
    nonce.set([VERSION, this.#options.workFactor ?? DEFAULT_WORK_FACTOR, ...this.#salt]);
    randomFillSync(nonce, COUNTER_AT);
    return { output: this.#apply(bytesOf('data', data), nonce), nonce };
  }

  /** Any cipher with the same password can do this. */
  decrypt(encrypted: ByteCipherText): Uint8Array {
    this.#requirePassword();
    checkArgument('the encrypted data', encrypted, anObject);
    const { output, nonce } = encrypted;
    checkArgument('output', output, someBytes);
    checkArgument('nonce', nonce, someBytes);
    const [version, workFactor] = nonce;
    if (nonce.length !== NONCE_SIZE || version !== VERSION || workFactor === 0) {
      const message = `the nonce is not the ${NONCE_SIZE} bytes of a version ${VERSION} ByteCipher`;
      throw new CryptError('UNSUPPORTED_FORMAT', message);
    }
    if (workFactor !== this.#options.workFactor) {
      checkWorkFactor(workFactor, this.#options);
    }
    return this.#apply(output, nonce);
  }

  /** A cipher with the same password and options, which a reset of this one leaves alone. */
  clone(): ByteCipher {
    const copy = new ByteCipher(this.#options);
    if (this.#password) {
      copy.setKey(this.#password);
      copy.#salt = this.#salt;
      for (const [name, key] of this.#keys) {
        copy.#keys.set(name, Buffer.alloc(key.length, key));
      }
    }
    return copy;
  }

  /** Wipes the password and the keys. */
  reset(): void {
    this.#password?.fill(0);
    this.#password = undefined;
    for (const key of this.#keys.values()) {
      key.fill(0);
    }
    this.#keys = new Map();
    this.#salt = randomBytes(SALT_SIZE);
  }

  /** The same as {@link reset}, under the name that all of kit's resources have. */
  close(): void {
    this.reset();
  }

  [Symbol.dispose](): void {
    this.reset();
  }

  #requirePassword(): Buffer {
    if (!this.#password) {
      throw new CryptError('NO_KEY', 'the cipher has no key: call setKey first');
    }
    return this.#password;
  }

  #apply(input: Uint8Array, nonce: Uint8Array): Uint8Array {
    const cipher = createCipheriv('aes-256-ctr', this.#keyFor(nonce), nonce.subarray(COUNTER_AT));
    const output = new Uint8Array(input.length);
    // One call takes less than 2 GiB.
    for (let at = 0; at < input.length; at += PIECE_SIZE) {
      output.set(cipher.update(input.subarray(at, at + PIECE_SIZE)), at);
    }
    return output;
  }

  #keyFor(nonce: Uint8Array): Buffer {
    const name = nonce.subarray(0, COUNTER_AT).join();
    const salt = nonce.subarray(SALT_AT, COUNTER_AT);
    const key =
      this.#keys.get(name) ??
      runSync(keyFromPassword(this.#requirePassword(), PURPOSE, salt, nonce[1]));
    // A Map keeps its order, so this puts the key in use last and drops the one longest unused.
    this.#keys.delete(name);
    this.#keys.set(name, key);
    if (this.#keys.size > KEYS_KEPT) {
      const [[oldestName, oldest]] = this.#keys;
      oldest.fill(0);
      this.#keys.delete(oldestName);
    }
    return key;
  }
}
