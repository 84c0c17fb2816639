import { describeValue } from '@kit/internal';
import { CryptError } from './errors.js';

/** Any view of bytes, at any offset, or text, which stands for its UTF-8. */
export type Bytes = ArrayBufferView | ArrayBuffer | string;

/** Every byte counts, NUL too. Text stands for its UTF-8, and is not normalised. */
export type Password = string | Uint8Array;

/** A `Buffer` over the same memory, where there is any. */
export function bytesOf(name: string, value: Bytes): Buffer {
  if (ArrayBuffer.isView(value)) {
    return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  }
  if (value instanceof ArrayBuffer) {
    return Buffer.from(value);
  }
  if (typeof value !== 'string') {
    const message = `${name} must be bytes or a string, got ${describeValue(value)}`;
    throw new CryptError('INVALID_ARGUMENT', message);
  }
  if (!value.isWellFormed()) {
    const message = `${name} has half of a surrogate pair, which UTF-8 cannot hold`;
    throw new CryptError('INVALID_ARGUMENT', message);
  }
  return Buffer.from(value);
}

/** A copy, so the caller may wipe theirs at once. No message shows the value. */
export function passwordBytes(password: Password): Buffer {
  if (typeof password !== 'string' && !(password instanceof Uint8Array)) {
    const message = `password must be a string or a Uint8Array, got a value of type ${typeof password}`;
    throw new CryptError('INVALID_ARGUMENT', message);
  }
  if (password.length === 0) {
    throw new CryptError('INVALID_ARGUMENT', 'password must not be empty');
  }
  // Small buffers share a pool, which other code can reach through `.buffer`.
  const bytes = bytesOf('password', password);
  const copy = Buffer.alloc(bytes.length, bytes);
  if (typeof password === 'string') {
    bytes.fill(0);
  }
  return copy;
}

/** The same memory as a plain `Uint8Array`. */
export function plainView(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}
