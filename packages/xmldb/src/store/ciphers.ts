import {
  type CipherChoice,
  createPageCipher,
  type PageCipher,
  type Password,
  unwrapPageCipherSync,
} from '@kit/crypt';
import { hasCode, normalizedPassword } from '@kit/internal';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { EncryptionEntry } from '../dictionary/entries.js';
import { XmlDbError } from '../errors.js';

export interface Secret {
  password: Password;
  workFactor: number | undefined;
}

/** A cipher takes pages of a bounded size, and `des3` only whole blocks. */
const PIECE = 2 ** 20;
const BLOCK = 8;
/** JSON may end in spaces. */
const PADDING = 0x20;

function inPieces(
  bytes: Uint8Array,
  size: number,
  change: (piece: Uint8Array, context: Uint8Array) => Uint8Array,
): Uint8Array {
  const count = Math.ceil(bytes.length / size);
  const pieces = Array.from({ length: count }, (_, index) =>
    change(bytes.subarray(index * size, (index + 1) * size), Buffer.from(`${index}/${count}`)),
  );
  return Buffer.concat(pieces);
}

/** The data keys of encryption definitions. Each is unlocked when it is first needed. */
export class Ciphers {
  secret: Secret | undefined;
  readonly #dictionary: Dictionary;
  /** By wrapped key, so that a rollback or a reused number cannot bring up the wrong one. */
  readonly #unlocked = new Map<string, PageCipher>();

  constructor(dictionary: Dictionary, secret: Secret | undefined) {
    this.#dictionary = dictionary;
    this.secret = secret;
  }

  /** Gives a definition its data key, if it has none yet. */
  provide(entry: EncryptionEntry): void {
    const secret = this.#secretFor(entry);
    if (!entry.wrappedKeys) {
      const cipher = createPageCipher({ type: entry.type, keySize: entry.keySize } as CipherChoice);
      this.#dictionary.put({ ...entry, wrappedKeys: [this.#wrap(cipher, secret)] });
    }
  }

  /** The data key of a definition, under another password. */
  rewrap(entry: EncryptionEntry, secret: Secret): string {
    return this.#wrap(this.#cipherOf(entry), secret);
  }

  encrypt(number: number, plain: Uint8Array): Uint8Array {
    const cipher = this.#cipherOf(this.#dictionary.stored('encryption', number));
    const padded = Buffer.alloc(Math.ceil(plain.length / BLOCK) * BLOCK, PADDING);
    padded.set(plain);
    return inPieces(padded, PIECE, (piece, context) => cipher.encrypt(piece, context));
  }

  decrypt(number: number, stored: Uint8Array): Uint8Array {
    const cipher = this.#cipherOf(this.#dictionary.stored('encryption', number));
    const size = PIECE + cipher.overhead;
    return inPieces(stored, size, (piece, context) => cipher.decrypt(piece, context));
  }

  close(): void {
    for (const cipher of this.#unlocked.values()) {
      cipher.close();
    }
  }

  #secretFor({ name }: EncryptionEntry): Secret {
    if (!this.secret) {
      const message = `the encryption ${JSON.stringify(name)} needs a database that has a password`;
      throw new XmlDbError('PASSWORD_REQUIRED', message, { attribute: 'EncId' });
    }
    return this.secret;
  }

  #wrap(cipher: PageCipher, { password, workFactor }: Secret): string {
    const wrapped = cipher.wrapSync(normalizedPassword(password), { workFactor });
    const text = Buffer.from(wrapped).toString('base64');
    this.#unlocked.set(text, cipher);
    return text;
  }

  #cipherOf(entry: EncryptionEntry): PageCipher {
    const { wrappedKeys = [] } = entry;
    const known = wrappedKeys.map((key) => this.#unlocked.get(key)).find(Boolean);
    if (known) {
      return known;
    }
    const password = normalizedPassword(this.#secretFor(entry).password);
    for (const key of wrappedKeys) {
      try {
        const cipher = unwrapPageCipherSync(Buffer.from(key, 'base64'), password);
        this.#unlocked.set(key, cipher);
        return cipher;
      } catch (error) {
        if (!hasCode(error, 'WRONG_PASSWORD')) {
          throw error;
        }
      }
    }
    const message = `the key of the encryption ${JSON.stringify(entry.name)} is under another password`;
    throw new XmlDbError('WRONG_PASSWORD', message);
  }
}
