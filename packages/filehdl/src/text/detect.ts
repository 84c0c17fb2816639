import { BYTE_ORDER_MARKS, decodeLoosely } from './encodings.js';

const SAMPLE_SIZE = 8192;

const SPACE = 0x20;
const LINE_FEED = 0x0a;
const REPLACEMENT = 0xfffd;

const ASCII_TEXT = /[\t\n\r -~]/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what UTF-16 looks like as UTF-8.
const NOT_IN_UTF8_TEXT = /[\x01-\x08\x0e-\x19\ufffd]/;

/** The encoding that a byte order mark at the start names. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  for (const [name, mark] of BYTE_ORDER_MARKS) {
    if (mark.every((byte, index) => bytes[index] === byte)) {
      return name;
    }
  }
  return undefined;
}

/** Recognises UTF-16 that has no mark, by the zero bytes of its ASCII characters. */
export function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  if (!sample.includes(0)) {
    return undefined;
  }
  const little = likeness(sample, 'utf16le');
  const big = likeness(sample, 'utf16be');
  if (little === big) {
    return undefined;
  }
  return little > big ? 'utf16le' : 'utf16be';
}

/** How many ASCII characters the sample has in this encoding, or 0 if it is not text in it. */
function likeness(sample: Buffer, name: string): number {
  const text = decodeLoosely(sample, name);
  const ascii = text.match(ASCII_TEXT)?.length ?? 0;
  const isText = ascii > text.length / 2 || isOtherScript(sample, text);
  return isText && !text.includes('\0') ? ascii : 0;
}

/** There only the spaces and line ends are ASCII. One stray NUL in 8-bit text must not pass. */
function isOtherScript(sample: Buffer, text: string): boolean {
  const breaks = text.match(/[ \n]/g)?.length ?? 0;
  const breakBytes = sample.filter((byte) => byte === SPACE || byte === LINE_FEED).length;
  const areBreaksWhole = breaks > 0 && breakBytes - breaks <= text.length / 10;
  return areBreaksWhole && NOT_IN_UTF8_TEXT.test(sample.toString());
}

/** True for UTF-8 with a few stray bytes, all of whose other letters a code page would garble. */
export function isDamagedUtf8(bytes: Buffer, codePage: string): boolean {
  const text = bytes.toString();
  let valid = 0;
  let invalid = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === REPLACEMENT) {
      invalid++;
    } else if (code > 0x7f) {
      valid++;
    }
  }
  if (valid < invalid) {
    return false;
  }
  // The pairs of a double-byte code page are often valid UTF-8 by chance.
  const isDoubleByte = decodeLoosely(bytes, codePage).length < bytes.length;
  return !isDoubleByte || valid > invalid * 4;
}
