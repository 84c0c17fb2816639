import { describeValue } from '@kit/internal';
import { PathError, requireString } from './errors.js';

// Valid UTF-8 never decodes to a lone surrogate, which leaves U+DC80..U+DCFF free to stand for
// the bytes 80..FF. Python does the same, under the name "surrogateescape".
const ESCAPE_BASE = 0xdc00;
export const SURROGATE_FOR_NO_BYTE = /[\ud800-\udc7f\udd00-\udfff]/u;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

/**
 * Turns a POSIX name, which is any bytes, into a string and loses nothing. A byte that is not
 * part of valid UTF-8 becomes the lone surrogate U+DC00 + byte. {@link pathToBytes} undoes it.
 */
export function pathFromBytes(bytes: Uint8Array): string {
  if (!(bytes instanceof Uint8Array)) {
    const message = `bytes must be a Uint8Array, got ${describeValue(bytes)}`;
    throw new PathError('INVALID_ARGUMENT', message);
  }
  const text = decoder.decode(bytes);
  return text.includes('\ufffd') ? decodeWithEscapes(bytes) : text;
}

function decodeWithEscapes(bytes: Uint8Array): string {
  let path = '';
  let runStart = 0;
  let at = 0;
  while (at < bytes.length) {
    const length = validSequenceLength(bytes, at);
    if (length > 0) {
      at += length;
    } else {
      path += decoder.decode(bytes.subarray(runStart, at));
      path += String.fromCharCode(ESCAPE_BASE + bytes[at]);
      runStart = ++at;
    }
  }
  return path + decoder.decode(bytes.subarray(runStart));
}

/**
 * The bytes that a POSIX system knows a path by: UTF-8, with the escapes of
 * {@link pathFromBytes} turned back into their bytes.
 *
 * @throws {PathError} `INVALID_ARGUMENT` for a lone surrogate that is no such escape.
 */
export function pathToBytes(path: string): Uint8Array {
  requireString(path, 'path');
  const bytes = new Uint8Array(path.length * 3);
  let length = 0;
  // With the `u` flag the class matches only surrogates that are not half of a pair.
  for (const part of path.split(/([\ud800-\udfff])/u)) {
    if (part.isWellFormed()) {
      length += encoder.encodeInto(part, bytes.subarray(length)).written;
      continue;
    }
    const byte = part.charCodeAt(0) - ESCAPE_BASE;
    if (byte < 0x80 || byte > 0xff) {
      const message = `${describeValue(path)} holds a lone surrogate that stands for no byte`;
      throw new PathError('INVALID_ARGUMENT', message);
    }
    bytes[length++] = byte;
  }
  return bytes.slice(0, length);
}

const SMALLEST_CODE_POINT_BY_LENGTH = [0, 0, 0x80, 0x800, 0x10000];

/** The length of the UTF-8 sequence at `at`, or 0 if it is not valid. */
function validSequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) {
    return 1;
  }
  const length = Math.clz32(~(lead << 24));
  if (length < 2 || length > 4 || at + length > bytes.length) {
    return 0;
  }
  let code = lead & (0xff >> length);
  for (const byte of bytes.subarray(at + 1, at + length)) {
    if ((byte & 0xc0) !== 0x80) {
      return 0;
    }
    code = (code << 6) | (byte & 0x3f);
  }
  const isSurrogate = code >= 0xd800 && code <= 0xdfff;
  const isOverlong = code < SMALLEST_CODE_POINT_BY_LENGTH[length];
  return isSurrogate || isOverlong || code > 0x10ffff ? 0 : length;
}
