import { Transform } from 'node:stream';
import { runAsync } from '@kit/internal';
import { checkOptions } from '../errors.js';
import type { Password } from '../input.js';
import type { MakeConverter } from './converter.js';
import { decryptor } from './decryptor.js';
import { encryptor } from './encryptor.js';
import {
  DECRYPT_STREAM_RULES,
  type DecryptOptions,
  ENCRYPT_STREAM_RULES,
  type EncryptOptions,
} from './options.js';

function convertingStream(make: MakeConverter, signal: AbortSignal | undefined): Transform {
  const converter = make((bytes) => stream.push(bytes));
  const stream = new Transform({
    signal,
    transform(bytes: Buffer, _encoding, done) {
      runAsync(converter.write(bytes)).then(() => done(), done);
    },
    flush(done) {
      runAsync(converter.end()).then(() => done(), done);
    },
  });
  return stream;
}

/** A Node stream that encrypts what is written to it, in constant memory. */
export function encryptStream(
  password: Password,
  options: Omit<EncryptOptions, 'onProgress'> = {},
): Transform {
  checkOptions('encryptStream', options, ENCRYPT_STREAM_RULES);
  return convertingStream(encryptor(password, options), options.signal);
}

/**
 * A Node stream that decrypts. Every byte it gives is authentic, but the data is whole only if the
 * stream ends without an error.
 */
export function decryptStream(
  password: Password,
  options: Omit<DecryptOptions, 'onProgress'> = {},
): Transform {
  checkOptions('decryptStream', options, DECRYPT_STREAM_RULES);
  return convertingStream(decryptor(password, options), options.signal);
}
