import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { describeValue, type Steps } from '@kit/internal';
import { CryptError } from '../errors.js';
import { checkWorkFactor, keyFromPassword, SALT_SIZE, type UnlockOptions } from '../password.js';
import { AEAD_NONCE_SIZE, aeadOpen, aeadSeal, hkdf, splitTag, TAG_SIZE } from '../primitives.js';
import { fromUnpaddedBase64, unpaddedBase64 } from './base64.js';
import { badHeader, type Header, MAC_MARK, type Stanza, VERSION_LINE } from './header-reader.js';

export const AGE_CIPHER = 'chacha20-poly1305';

const FILE_KEY_SIZE = 16;
const PURPOSE = `${VERSION_LINE}/scrypt`;
const DECIMAL = /^[1-9][0-9]*$/;

// Each wrapping key comes from a fresh salt and is used once.
const ZERO_NONCE = new Uint8Array(AEAD_NONCE_SIZE);

function macOf(signed: string, fileKey: Buffer): Buffer {
  const key = hkdf(fileKey, new Uint8Array(0), 'header');
  return createHmac('sha256', key).update(signed, 'latin1').digest();
}

/** Makes a file key, and the header that keeps it under the password. */
export function* lockFileKey(
  password: Buffer,
  workFactor: number,
): Steps<{ fileKey: Buffer; header: Buffer }> {
  const fileKey = randomBytes(FILE_KEY_SIZE);
  const salt = randomBytes(SALT_SIZE);
  const wrappingKey = yield* keyFromPassword(password, PURPOSE, salt, workFactor);
  const { body, tag } = aeadSeal(AGE_CIPHER, wrappingKey, ZERO_NONCE, fileKey);
  const signed = [
    VERSION_LINE,
    `-> scrypt ${unpaddedBase64(salt)} ${workFactor}`,
    unpaddedBase64(Buffer.concat([body, tag])),
    MAC_MARK,
  ].join('\n');
  const header = Buffer.from(`${signed} ${unpaddedBase64(macOf(signed, fileKey))}\n`);
  return { fileKey, header };
}

export function* unlockFileKey(
  header: Header,
  password: Buffer,
  options: UnlockOptions,
): Steps<Buffer> {
  const stanza = passwordStanza(header.stanzas);
  const { salt, workFactor } = scryptParameters(stanza);
  checkWorkFactor(workFactor, options);
  const wrappingKey = yield* keyFromPassword(password, PURPOSE, salt, workFactor);
  const fileKey = aeadOpen(AGE_CIPHER, wrappingKey, ZERO_NONCE, splitTag(stanza.body));
  if (!fileKey) {
    throw new CryptError('WRONG_PASSWORD', 'the password is wrong');
  }
  if (!timingSafeEqual(macOf(header.signed, fileKey), header.mac)) {
    throw new CryptError('CORRUPT', 'the password is right, but the header has been changed');
  }
  return fileKey;
}

function passwordStanza(stanzas: Stanza[]): Stanza {
  if (!stanzas.some(({ type }) => type === 'scrypt')) {
    const type = describeValue(stanzas[0].type);
    const message = `no password opens it: it is encrypted to a key of type ${type}`;
    throw new CryptError('WRONG_PASSWORD', message);
  }
  if (stanzas.length > 1) {
    throw badHeader('a scrypt stanza must be the only one');
  }
  return stanzas[0];
}

function scryptParameters({ args, body }: Stanza): { salt: Buffer; workFactor: number } {
  if (args.length !== 2) {
    throw badHeader('a scrypt stanza takes a salt and a work factor');
  }
  const salt = fromUnpaddedBase64(args[0]);
  if (salt?.length !== SALT_SIZE) {
    throw badHeader(`the salt is not ${SALT_SIZE} bytes of canonical base64`);
  }
  if (!DECIMAL.test(args[1])) {
    throw badHeader(`the work factor ${describeValue(args[1])} is not a plain positive number`);
  }
  if (body.length !== FILE_KEY_SIZE + TAG_SIZE) {
    throw badHeader(`the file key is not ${FILE_KEY_SIZE} bytes long`);
  }
  return { salt, workFactor: Number(args[1]) };
}
