import { isUtf8 } from 'node:buffer';
import { someBytes } from '@kit/internal';
import { checkArgument, checkOptions, FileError } from '../errors.js';
import { isDamagedUtf8, markedEncoding, unmarkedUtf16 } from './detect.js';
import {
  anEncoding,
  asBuffer,
  BYTE_ORDER_MARKS,
  canonicalName,
  decodeLoosely,
  encodeLoosely,
  lineAt,
  type TextEncoding,
} from './encodings.js';

/** The options of `decodeText`. */
export interface DecodeTextOptions {
  /** Default: what a byte order mark says, or else UTF-16 if it looks so, or else UTF-8. */
  encoding?: TextEncoding;
  /** The code page to read when no encoding is named or marked and it is not valid UTF-8. */
  fallback?: TextEncoding;
}

export const DECODE_RULES = { encoding: anEncoding, fallback: anEncoding };

/** Node's longest string has a little over 536 million characters. */
export const LARGEST_TEXT = 500_000_000;

/**
 * Turns bytes into text, without its byte order mark. It never guesses a code page, and never
 * puts U+FFFD in place of what it cannot read.
 *
 * @throws {FileError} `BAD_ENCODING`, with the line at fault.
 */
export function decodeText(bytes: Uint8Array, options: DecodeTextOptions = {}): string {
  checkArgument('bytes', bytes, someBytes);
  checkOptions('decodeText', options, DECODE_RULES);
  if (bytes.length > LARGEST_TEXT) {
    throw new FileError('TOO_LARGE', `cannot decode more than ${LARGEST_TEXT} bytes as one text`);
  }
  return decode(asBuffer(bytes), options, 'the text');
}

/** `subject` is what a message calls the bytes. */
export function decode(bytes: Buffer, options: DecodeTextOptions, subject: string): string {
  const name = chooseEncoding(bytes, options);
  const text = decodeLoosely(bytes, name);
  const fault = faultIn(bytes, text, name);
  if (fault === undefined) {
    return BYTE_ORDER_MARKS.has(name) && text.startsWith('\ufeff') ? text.slice(1) : text;
  }
  const label = /^\d/.test(name) ? `code page ${name}` : name.replace('utf', 'utf-').toUpperCase();
  const isAssumed = name === 'utf8' && options.encoding === undefined && !markedEncoding(bytes);
  const option = options.fallback === undefined ? 'fallback' : 'encoding';
  const advice = isAssumed
    ? `; save it as UTF-8, or give its code page as the ${option} option`
    : '';
  throw new FileError('BAD_ENCODING', `${subject} is not valid ${label}: ${fault}${advice}`);
}

function chooseEncoding(bytes: Buffer, { encoding, fallback }: DecodeTextOptions): string {
  if (encoding !== undefined) {
    const name = canonicalName(encoding);
    // In a code page, the bytes of a mark are ordinary characters.
    return (BYTE_ORDER_MARKS.has(name) ? markedEncoding(bytes) : undefined) ?? name;
  }
  const found = markedEncoding(bytes) ?? unmarkedUtf16(bytes);
  if (found || fallback === undefined || isUtf8(bytes)) {
    return found ?? 'utf8';
  }
  return isDamagedUtf8(bytes, canonicalName(fallback)) ? 'utf8' : canonicalName(fallback);
}

/** Says where `text` is not what the bytes hold, if anywhere. */
function faultIn(bytes: Buffer, text: string, name: string): string | undefined {
  const unit = { utf16: 2, utf32: 4 }[name.slice(0, 5)] ?? 1;
  if (bytes.length % unit !== 0) {
    return 'it ends in the middle of a character';
  }
  if (!text.isWellFormed()) {
    return `line ${lineAt(text, text.search(/[\ud800-\udfff]/u))} has half of a character`;
  }
  const replaced = text.indexOf('\ufffd');
  if (replaced < 0) {
    return undefined;
  }
  if (!BYTE_ORDER_MARKS.has(name) && name !== 'gb18030') {
    return `line ${lineAt(text, replaced)} has a byte that is not in it`;
  }
  // These encodings can hold U+FFFD itself, which then survives the way back.
  const again = encodeLoosely(text, name);
  if (again.equals(bytes)) {
    return undefined;
  }
  const differing = bytes.findIndex((byte, index) => byte !== again[index]);
  const offset = differing < 0 ? bytes.length - 1 : differing;
  const before = decodeLoosely(bytes.subarray(0, offset), name);
  const byte = bytes[offset].toString(16).padStart(2, '0');
  return `line ${lineAt(before, before.length)} has the byte 0x${byte}`;
}
