import { constants } from 'node:buffer';
import { letOthersRun, runAsync, runSync, type Steps } from '@kit/internal';
import { CryptError, checkOptions } from '../errors.js';
import { type Bytes, bytesOf, type Password } from '../input.js';
import { type MakeConverter, PIECE_SIZE } from './converter.js';
import { decryptor } from './decryptor.js';
import { encryptor } from './encryptor.js';
import {
  DECRYPT_RULES,
  type DecryptOptions,
  ENCRYPT_RULES,
  type EncryptOptions,
  type WorkOptions,
} from './options.js';

function allocate(size: number): Uint8Array {
  if (size > constants.MAX_LENGTH) {
    const message = `the result would pass ${constants.MAX_LENGTH} bytes; use a file or a stream`;
    throw new CryptError('TOO_LARGE', message);
  }
  return new Uint8Array(size);
}

function* convert(input: Buffer, make: MakeConverter, options: WorkOptions): Steps<Uint8Array> {
  const { signal, onProgress } = options;
  let output: Uint8Array = new Uint8Array(0);
  let length = 0;
  const converter = make((bytes) => {
    if (length === 0) {
      output = allocate(converter.outputSize(input.length));
    }
    output.set(bytes, length);
    length += bytes.length;
  });
  for (let done = 0; done < input.length; ) {
    if (done > 0) {
      yield* letOthersRun();
    }
    signal?.throwIfAborted();
    const piece = input.subarray(done, done + PIECE_SIZE);
    yield* converter.write(piece);
    done += piece.length;
    onProgress?.({ done, total: input.length });
  }
  signal?.throwIfAborted();
  yield* converter.end();
  return length === output.length ? output : output.slice(0, length);
}

function encryptSteps(data: Bytes, password: Password, options: EncryptOptions): Steps<Uint8Array> {
  checkOptions('encrypt', options, ENCRYPT_RULES);
  return convert(bytesOf('data', data), encryptor(password, options), options);
}

function decryptSteps(data: Bytes, password: Password, options: DecryptOptions): Steps<Uint8Array> {
  checkOptions('decrypt', options, DECRYPT_RULES);
  return convert(bytesOf('data', data), decryptor(password, options), options);
}

/**
 * Encrypts under a password, in the age v1 format. Leave `data` unchanged until it is done.
 *
 * @example
 * const sealed = await encrypt('a secret', 'correct horse');
 */
export async function encrypt(
  data: Bytes,
  password: Password,
  options: EncryptOptions = {},
): Promise<Uint8Array> {
  return runAsync(encryptSteps(data, password, options));
}

/** The blocking form of {@link encrypt}. */
export function encryptSync(
  data: Bytes,
  password: Password,
  options: EncryptOptions = {},
): Uint8Array {
  return runSync(encryptSteps(data, password, options));
}

/**
 * Decrypts age v1 data, binary or armored. It gives all of the plaintext or none.
 *
 * @throws {CryptError} `WRONG_PASSWORD`, `CORRUPT` or `TRUNCATED`, among others.
 */
export async function decrypt(
  data: Bytes,
  password: Password,
  options: DecryptOptions = {},
): Promise<Uint8Array> {
  return runAsync(decryptSteps(data, password, options));
}

/** The blocking form of {@link decrypt}. */
export function decryptSync(
  data: Bytes,
  password: Password,
  options: DecryptOptions = {},
): Uint8Array {
  return runSync(decryptSteps(data, password, options));
}
