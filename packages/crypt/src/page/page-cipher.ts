import { randomBytes } from 'node:crypto';
import { runAsync, runSync, type Steps, someBytes } from '@kit/internal';
import { CryptError, checkArgument, checkOptions } from '../errors.js';
import { bytesOf, type Password, passwordBytes, plainView } from '../input.js';
import {
  DEFAULT_WORK_FACTOR,
  LOCK_RULES,
  type LockOptions,
  SALT_SIZE,
  UNLOCK_RULES,
  type UnlockOptions,
} from '../password.js';
import { AEAD_NONCE_SIZE, requireCipher, TAG_SIZE } from '../primitives.js';
import { type CipherChoice, chooseAlgorithm } from './algorithms.js';
import { Subkeys } from './subkeys.js';
import { DATA_KEY_SIZE, type DataKey, unwrap, wrap } from './wrapped-key.js';

/** Encrypts and authenticates the pages of a store, each on its own, under one data key. */
export interface PageCipher extends Disposable {
  readonly type: 'aes' | 'des3';
  readonly keySize: 128 | 168 | 192 | 256;
  /** How much longer a page gets: 44 bytes. */
  readonly overhead: number;
  /**
   * Gives the encrypted page, at the start of `target` if there is one, which may overlap `page`.
   * `context`, such as the page's number, is not stored; decryption needs the same bytes.
   */
  encrypt(page: Uint8Array, context?: Uint8Array, target?: Uint8Array): Uint8Array;
  /** @throws {CryptError} `CORRUPT` if the page, its context or the key differs; `target` stays. */
  decrypt(encrypted: Uint8Array, context?: Uint8Array, target?: Uint8Array): Uint8Array;
  /** The data key under a password: 76 bytes to store. Wrap it again to change the password. */
  wrap(password: Password, options?: LockOptions): Promise<Uint8Array>;
  wrapSync(password: Password, options?: LockOptions): Uint8Array;
  /** Wipes the data key. */
  close(): void;
}

const NONCE_AT = SALT_SIZE;
const TAG_AT = NONCE_AT + AEAD_NONCE_SIZE;
const OVERHEAD = TAG_AT + TAG_SIZE;
const LARGEST_PAGE = 8 * 1024 * 1024;
const NO_CONTEXT = new Uint8Array(0);

function roomFor(size: number, target: Uint8Array | undefined): Uint8Array {
  if (target === undefined) {
    return new Uint8Array(size);
  }
  checkArgument('target', target, someBytes);
  if (target.length < size) {
    const message = `target must have room for ${size} bytes, got ${target.length}`;
    throw new CryptError('INVALID_ARGUMENT', message);
  }
  return target.length === size ? target : target.subarray(0, size);
}

class KeyedPageCipher implements PageCipher {
  readonly type: PageCipher['type'];
  readonly keySize: PageCipher['keySize'];
  readonly overhead = OVERHEAD;
  readonly #dataKey: DataKey;
  #subkeys: Subkeys | undefined;

  constructor(dataKey: DataKey) {
    requireCipher(dataKey.algorithm.name);
    this.type = dataKey.algorithm.type;
    this.keySize = dataKey.algorithm.keySize;
    this.#dataKey = dataKey;
    this.#subkeys = new Subkeys(dataKey);
  }

  encrypt(page: Uint8Array, context: Uint8Array = NO_CONTEXT, target?: Uint8Array): Uint8Array {
    checkArgument('page', page, someBytes);
    checkArgument('context', context, someBytes);
    this.#checkSize(page.length);
    const encrypted = roomFor(page.length + OVERHEAD, target);
    const { key, salt, nonce } = this.#openSubkeys().next(page.length);
    const { body, tag } = key.seal(nonce, page, context);
    encrypted.set(body);
    encrypted.set(salt, body.length);
    encrypted.set(nonce, body.length + NONCE_AT);
    encrypted.set(tag, body.length + TAG_AT);
    return encrypted;
  }

  decrypt(
    encrypted: Uint8Array,
    context: Uint8Array = NO_CONTEXT,
    target?: Uint8Array,
  ): Uint8Array {
    checkArgument('encrypted', encrypted, someBytes);
    checkArgument('context', context, someBytes);
    const size = encrypted.length - OVERHEAD;
    if (size < 0) {
      const message = `an encrypted page has at least ${OVERHEAD} bytes, got ${encrypted.length}`;
      throw new CryptError('TRUNCATED', message);
    }
    const bytes = bytesOf('encrypted', encrypted);
    const key = this.#openSubkeys().of(bytes.subarray(size, size + NONCE_AT));
    const nonce = bytes.subarray(size + NONCE_AT, size + TAG_AT);
    const sealed = { body: bytes.subarray(0, size), tag: bytes.subarray(size + TAG_AT) };
    const plain = size <= LARGEST_PAGE && key.open(nonce, sealed, context);
    if (!plain) {
      throw new CryptError('CORRUPT', 'the page has been changed, or has another key or context');
    }
    const page = roomFor(size, target);
    page.set(plain);
    return page;
  }

  async wrap(password: Password, options: LockOptions = {}): Promise<Uint8Array> {
    return runAsync(this.#wrapSteps(password, options));
  }

  wrapSync(password: Password, options: LockOptions = {}): Uint8Array {
    return runSync(this.#wrapSteps(password, options));
  }

  close(): void {
    this.#subkeys = undefined;
    this.#dataKey.secret.fill(0);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  *#wrapSteps(password: Password, options: LockOptions): Steps<Uint8Array> {
    checkOptions('wrap', options, LOCK_RULES);
    this.#openSubkeys();
    const secret = passwordBytes(password);
    const wrapped = yield* wrap(this.#dataKey, secret, options.workFactor ?? DEFAULT_WORK_FACTOR);
    secret.fill(0);
    // After a close meanwhile, what was wrapped is the wiped key.
    this.#openSubkeys();
    return plainView(wrapped);
  }

  #openSubkeys(): Subkeys {
    if (!this.#subkeys) {
      throw new CryptError('CLOSED', 'the page cipher is closed');
    }
    return this.#subkeys;
  }

  #checkSize(size: number): void {
    if (size > LARGEST_PAGE) {
      throw new CryptError('TOO_LARGE', `a page has at most ${LARGEST_PAGE} bytes, got ${size}`);
    }
    const { blockSize } = this.#dataKey.algorithm;
    if (size % blockSize !== 0) {
      const message = `a ${this.type} page must be a multiple of ${blockSize} bytes, got ${size}`;
      throw new CryptError('INVALID_ARGUMENT', message);
    }
  }
}

/** A cipher with a new random data key. The default is AES with 256 bits. */
export function createPageCipher(choice: CipherChoice = {}): PageCipher {
  const algorithm = chooseAlgorithm(choice);
  return new KeyedPageCipher({ algorithm, secret: randomBytes(DATA_KEY_SIZE) });
}

function* unwrapSteps(
  wrapped: Uint8Array,
  password: Password,
  options: UnlockOptions,
): Steps<PageCipher> {
  checkOptions('unwrapPageCipher', options, UNLOCK_RULES);
  checkArgument('wrapped', wrapped, someBytes);
  const secret = passwordBytes(password);
  try {
    return new KeyedPageCipher(yield* unwrap(Buffer.from(wrapped), secret, options));
  } finally {
    secret.fill(0);
  }
}

/** The cipher whose {@link PageCipher.wrap} gave these bytes. */
export async function unwrapPageCipher(
  wrapped: Uint8Array,
  password: Password,
  options: UnlockOptions = {},
): Promise<PageCipher> {
  return runAsync(unwrapSteps(wrapped, password, options));
}

/** The blocking form of {@link unwrapPageCipher}. */
export function unwrapPageCipherSync(
  wrapped: Uint8Array,
  password: Password,
  options: UnlockOptions = {},
): PageCipher {
  return runSync(unwrapSteps(wrapped, password, options));
}
