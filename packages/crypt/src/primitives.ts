import {
  type CipherGCMTypes,
  type CipherKey,
  createCipheriv,
  createDecipheriv,
  getCipherInfo,
  hkdfSync,
} from 'node:crypto';
import { CryptError } from './errors.js';

export const TAG_SIZE = 16;
export const AEAD_NONCE_SIZE = 12;

// Without this, Node accepts a shortened GCM tag.
const WHOLE_TAG = { authTagLength: TAG_SIZE };

export type AeadName = CipherGCMTypes | 'chacha20-poly1305';

export interface Sealed {
  body: Buffer;
  tag: Buffer;
}

/** Electron, and Node in FIPS mode, lack some of OpenSSL's ciphers. */
export function requireCipher(name: string): void {
  if (!getCipherInfo(name)) {
    throw new CryptError('UNSUPPORTED_CIPHER', `this runtime's node:crypto has no ${name}`);
  }
}

export function hkdf(secret: Uint8Array, salt: Uint8Array, info: string, size = 32): Buffer {
  return Buffer.from(hkdfSync('sha256', secret, salt, info, size));
}

export function aeadSeal(
  name: AeadName,
  key: CipherKey,
  nonce: Uint8Array,
  plain: Uint8Array,
  context?: Uint8Array,
): Sealed {
  const cipher = createCipheriv(name as CipherGCMTypes, key, nonce, WHOLE_TAG);
  if (context) {
    cipher.setAAD(context);
  }
  const body = cipher.update(plain);
  cipher.final();
  return { body, tag: cipher.getAuthTag() };
}

/** Gives `undefined` unless the tag is right. */
export function aeadOpen(
  name: AeadName,
  key: CipherKey,
  nonce: Uint8Array,
  { body, tag }: Sealed,
  context?: Uint8Array,
): Buffer | undefined {
  const decipher = createDecipheriv(name as CipherGCMTypes, key, nonce, WHOLE_TAG);
  decipher.setAuthTag(tag);
  if (context) {
    decipher.setAAD(context);
  }
  const plain = decipher.update(body);
  try {
    decipher.final();
  } catch {
    return undefined;
  }
  return plain;
}

/** `bytes` must be at least a tag long. */
export function splitTag(bytes: Buffer): Sealed {
  const tagAt = bytes.length - TAG_SIZE;
  return { body: bytes.subarray(0, tagAt), tag: bytes.subarray(tagAt) };
}
