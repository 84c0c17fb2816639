import { randomFillSync } from 'node:crypto';
import { crc32 } from 'node:zlib';
import type { Steps } from '@kit/internal';
import { CryptError } from '../errors.js';
import { checkWorkFactor, keyFromPassword, SALT_SIZE, type UnlockOptions } from '../password.js';
import { AEAD_NONCE_SIZE, aeadOpen, aeadSeal, splitTag, TAG_SIZE } from '../primitives.js';
import { ALGORITHMS, type Algorithm } from './algorithms.js';

export interface DataKey {
  algorithm: Algorithm;
  secret: Buffer;
}

export const DATA_KEY_SIZE = 32;

const MAGIC = 'KITK';
const VERSION = 1;
const VERSION_AT = 4;
const ALGORITHM_AT = 5;
const WORK_FACTOR_AT = 6;
const SALT_AT = 8;
const SECRET_AT = SALT_AT + SALT_SIZE;
const TAG_AT = SECRET_AT + DATA_KEY_SIZE;
const CRC_AT = TAG_AT + TAG_SIZE;
const WRAPPED_SIZE = CRC_AT + 4;

const PURPOSE = 'kit/wrapped-key/v1';
const CIPHER = 'aes-256-gcm';

// Each wrapping key comes from a fresh salt and is used once.
const ZERO_NONCE = new Uint8Array(AEAD_NONCE_SIZE);

export function* wrap(key: DataKey, password: Buffer, workFactor: number): Steps<Buffer> {
  const wrapped = Buffer.alloc(WRAPPED_SIZE);
  wrapped.write(MAGIC);
  wrapped.set([VERSION, key.algorithm.id, workFactor], VERSION_AT);
  const salt = randomFillSync(wrapped.subarray(SALT_AT, SECRET_AT));
  const wrappingKey = yield* keyFromPassword(password, PURPOSE, salt, workFactor);
  const settings = wrapped.subarray(0, SECRET_AT);
  const { body, tag } = aeadSeal(CIPHER, wrappingKey, ZERO_NONCE, key.secret, settings);
  wrappingKey.fill(0);
  wrapped.set(body, SECRET_AT);
  wrapped.set(tag, TAG_AT);
  wrapped.writeUInt32LE(crc32(wrapped.subarray(0, CRC_AT)), CRC_AT);
  return wrapped;
}

export function* unwrap(wrapped: Buffer, password: Buffer, options: UnlockOptions): Steps<DataKey> {
  checkIntact(wrapped);
  const algorithm = ALGORITHMS.find(({ id }) => id === wrapped[ALGORITHM_AT]);
  const workFactor = wrapped[WORK_FACTOR_AT];
  if (!algorithm || workFactor === 0) {
    const message = 'the wrapped key names a cipher or a work factor that is not known';
    throw new CryptError('UNSUPPORTED_FORMAT', message);
  }
  checkWorkFactor(workFactor, options);
  const salt = wrapped.subarray(SALT_AT, SECRET_AT);
  const wrappingKey = yield* keyFromPassword(password, PURPOSE, salt, workFactor);
  const sealed = splitTag(wrapped.subarray(SECRET_AT, CRC_AT));
  const secret = aeadOpen(CIPHER, wrappingKey, ZERO_NONCE, sealed, wrapped.subarray(0, SECRET_AT));
  wrappingKey.fill(0);
  if (!secret) {
    throw new CryptError('WRONG_PASSWORD', 'the password is wrong');
  }
  return { algorithm, secret };
}

/** The checksum is what tells damage from a wrong password. */
function checkIntact(wrapped: Buffer): void {
  if (!MAGIC.startsWith(wrapped.toString('latin1', 0, MAGIC.length))) {
    throw new CryptError('NOT_ENCRYPTED', 'these bytes are not a wrapped key');
  }
  if (wrapped.length > VERSION_AT && wrapped[VERSION_AT] !== VERSION) {
    const message = `the wrapped key has version ${wrapped[VERSION_AT]}; only ${VERSION} is known`;
    throw new CryptError('UNSUPPORTED_FORMAT', message);
  }
  if (wrapped.length !== WRAPPED_SIZE) {
    const code = wrapped.length < WRAPPED_SIZE ? 'TRUNCATED' : 'CORRUPT';
    throw new CryptError(code, `a wrapped key has ${WRAPPED_SIZE} bytes, got ${wrapped.length}`);
  }
  if (crc32(wrapped.subarray(0, CRC_AT)) !== wrapped.readUInt32LE(CRC_AT)) {
    throw new CryptError('CORRUPT', 'the wrapped key fails its checksum');
  }
}
