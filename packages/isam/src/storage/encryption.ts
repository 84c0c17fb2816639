import {
  type CipherChoice,
  CryptError,
  createPageCipher,
  type PageCipher,
  type Password,
  unwrapPageCipherSync,
} from '@kit/crypt';
import { anIntegerBetween, anObject, normalizedPassword, type Rule } from '@kit/internal';
import { damaged, IsamError } from '../errors.js';
import { CRC_SIZE, SEAL_SIZE } from './seal.js';

/** A password, and how to use it if a key has to be made. */
export interface Secret {
  password: Password;
  cipher?: CipherChoice;
  workFactor?: number;
}

export const WRAPPED_KEY_SIZE = 76;

// A rule would quote a refused password in its message, so `secretOf` checks that.
const anyPassword: Rule = { expected: 'a password', accepts: () => true };

export const SECRET_RULES = {
  password: anyPassword,
  cipher: anObject,
  workFactor: anIntegerBetween(1, 20),
};

export function checkPassword(password: unknown): void {
  if (!(typeof password === 'string' || password instanceof Uint8Array) || password.length === 0) {
    throw new IsamError(
      'INVALID_ARGUMENT',
      'password must be a string or a Uint8Array, and not empty',
    );
  }
}

/** The secret among options that have passed `SECRET_RULES`. */
export function secretOf({ password, cipher, workFactor }: Partial<Secret>): Secret | undefined {
  if (password === undefined) {
    // Most likely the password was meant to come from a variable that is not set.
    if (cipher !== undefined || workFactor !== undefined) {
      throw new IsamError('INVALID_ARGUMENT', 'cipher and workFactor need a password');
    }
    return undefined;
  }
  checkPassword(password);
  Encryption.create(cipher).close();
  return { password, cipher, workFactor };
}

function translated<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    if (!(cause instanceof CryptError)) {
      throw cause;
    }
    switch (cause.code) {
      case 'WRONG_PASSWORD':
        throw new IsamError(cause.code, 'the password does not open this database', { cause });
      case 'INVALID_ARGUMENT':
        throw new IsamError(cause.code, cause.message, { cause });
      case 'OUT_OF_MEMORY':
      case 'WORK_FACTOR_TOO_HIGH':
        throw new IsamError('LIMIT_REACHED', cause.message, { cause });
      case 'UNSUPPORTED_CIPHER':
      case 'UNSUPPORTED_FORMAT':
        throw new IsamError('UNSUPPORTED_FORMAT', cause.message, { cause });
      default:
        throw damaged(`its key is unreadable (${cause.message})`, { cause });
    }
  }
}

/** Encrypts blocks in place. The nonce and tag go into the seal, ahead of its checksum. */
export class Encryption {
  readonly #cipher: PageCipher;

  private constructor(cipher: PageCipher) {
    this.#cipher = cipher;
  }

  /** With a new random data key. */
  static create(choice?: CipherChoice): Encryption {
    return new Encryption(translated(() => createPageCipher(choice)));
  }

  static unlock(wrappedKey: Uint8Array, password: Password): Encryption {
    return new Encryption(
      translated(() => unwrapPageCipherSync(wrappedKey, normalizedPassword(password))),
    );
  }

  get choice(): Required<CipherChoice> {
    const { type, keySize } = this.#cipher;
    return { type, keySize } as Required<CipherChoice>;
  }

  wrapKey({ password, workFactor }: Secret): Uint8Array {
    return translated(() => this.#cipher.wrapSync(normalizedPassword(password), { workFactor }));
  }

  /** `context` is authenticated with the body, so that a block cannot be moved. */
  encrypt(block: Uint8Array, context: Uint8Array): void {
    this.#cipher.encrypt(block.subarray(0, -SEAL_SIZE), context, block.subarray(0, -CRC_SIZE));
  }

  /** Gives `false` if the block is not authentic. */
  decrypt(block: Uint8Array, context: Uint8Array): boolean {
    try {
      this.#cipher.decrypt(block.subarray(0, -CRC_SIZE), context, block.subarray(0, -SEAL_SIZE));
      return true;
    } catch (error) {
      if (error instanceof CryptError && error.code === 'CORRUPT') {
        return false;
      }
      throw error;
    }
  }

  close(): void {
    this.#cipher.close();
  }
}

/** The context of the block with this number. */
export function placeOf(number: number): Buffer {
  const context = Buffer.allocUnsafe(4);
  context.writeUInt32LE(number);
  return context;
}
