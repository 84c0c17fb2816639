import {
  type CipherGCMTypes,
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  randomFillSync,
  timingSafeEqual,
} from 'node:crypto';
import { anInteger, oneOf } from '@kit/internal';
import { CryptError, checkOptions } from '../errors.js';
import { aeadOpen, aeadSeal, type Sealed, TAG_SIZE } from '../primitives.js';

/** `des3` is legacy: it is slow, and is here for those who must name it. */
export type CipherChoice =
  { type?: 'aes'; keySize?: 128 | 192 | 256 } | { type: 'des3'; keySize?: 168 };

/** An algorithm with its key. */
export interface Keyed {
  seal(nonce: Buffer, plain: Uint8Array, context: Uint8Array): Sealed;
  open(nonce: Buffer, sealed: Sealed, context: Uint8Array): Buffer | undefined;
}

export interface Algorithm {
  /** Its number in a wrapped key. */
  id: number;
  type: 'aes' | 'des3';
  keySize: 128 | 168 | 192 | 256;
  /** Its name in `node:crypto`. */
  name: string;
  /** A page's length is a multiple of this. */
  blockSize: number;
  secretSize: number;
  /** How much one key may encrypt before the next is drawn. */
  bytesPerKey: number;
  /** Finishes a nonce that holds a count. */
  prepareNonce?(nonce: Buffer): void;
  withKey(secret: Buffer): Keyed;
}

function aes(id: number, keySize: 128 | 192 | 256): Algorithm {
  const name: CipherGCMTypes = `aes-${keySize}-gcm`;
  return {
    id,
    type: 'aes',
    keySize,
    name,
    blockSize: 1,
    secretSize: keySize / 8,
    bytesPerKey: 2 ** 32,
    withKey(secret) {
      const key = createSecretKey(secret);
      return {
        seal: (nonce, plain, context) => aeadSeal(name, key, nonce, plain, context),
        open: (nonce, sealed, context) => aeadOpen(name, key, nonce, sealed, context),
      };
    },
  };
}

const DES_NAME = 'des-ede3-cbc';
const DES_BLOCK_SIZE = 8;
const DES_KEY_SIZE = 24;
const MAC_KEY_SIZE = 32;

/** CBC, and then HMAC-SHA-256 over the nonce, the context and the ciphertext. */
const TRIPLE_DES: Algorithm = {
  id: 4,
  type: 'des3',
  keySize: 168,
  name: DES_NAME,
  blockSize: DES_BLOCK_SIZE,
  secretSize: DES_KEY_SIZE + MAC_KEY_SIZE,
  // Blocks of 64 bits soon collide, so NIST SP 800-67 allows a key 2^20 of them.
  bytesPerKey: 2 ** 20 * DES_BLOCK_SIZE,
  // CBC needs a start that cannot be foreseen.
  prepareNonce: (nonce) => randomFillSync(nonce, 0, DES_BLOCK_SIZE),
  withKey(secret) {
    const key = createSecretKey(secret.subarray(0, DES_KEY_SIZE));
    const macKey = createSecretKey(secret.subarray(DES_KEY_SIZE));
    function tagOf(nonce: Buffer, context: Uint8Array, body: Buffer): Buffer {
      const contextLength = Buffer.alloc(4);
      contextLength.writeUInt32LE(context.length);
      const mac = createHmac('sha256', macKey).update(nonce).update(contextLength);
      return mac.update(context).update(body).digest().subarray(0, TAG_SIZE);
    }
    return {
      seal(nonce, plain, context) {
        const cipher = createCipheriv(DES_NAME, key, nonce.subarray(0, DES_BLOCK_SIZE));
        const body = cipher.setAutoPadding(false).update(plain);
        return { body, tag: tagOf(nonce, context, body) };
      },
      open(nonce, { body, tag }, context) {
        if (!timingSafeEqual(tag, tagOf(nonce, context, body))) {
          return undefined;
        }
        const decipher = createDecipheriv(DES_NAME, key, nonce.subarray(0, DES_BLOCK_SIZE));
        return decipher.setAutoPadding(false).update(body);
      },
    };
  },
};

// The strongest of each type comes first, and is its default.
export const ALGORITHMS = [aes(1, 256), aes(2, 192), aes(3, 128), TRIPLE_DES];

export function chooseAlgorithm(choice: CipherChoice): Algorithm {
  checkOptions('createPageCipher', choice, { type: oneOf(['aes', 'des3']), keySize: anInteger(1) });
  const { type = 'aes', keySize } = choice;
  const ofType = ALGORITHMS.filter((algorithm) => algorithm.type === type);
  const chosen = ofType.find((algorithm) => algorithm.keySize === (keySize ?? algorithm.keySize));
  if (!chosen) {
    const sizes = ofType.map((algorithm) => algorithm.keySize).join(' or ');
    const message = `keySize must be ${sizes} for ${type}, got ${keySize}`;
    throw new CryptError('INVALID_ARGUMENT', message);
  }
  return chosen;
}
