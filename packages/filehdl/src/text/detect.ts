import { BYTE_ORDER_MARKS, decodeLoosely } from './encodings.js';

const SAMPLE_SIZE = 8192;

const ASCII_TEXT = /[\t\n\r -~]/g;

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
  const little = likeness(decodeLoosely(sample, 'utf16le'));
  const big = likeness(decodeLoosely(sample, 'utf16be'));
  if (little === big) {
    return undefined;
  }
  return little > big ? 'utf16le' : 'utf16be';
}

/** How many ASCII characters the text has, or 0 if it does not look like text. */
function likeness(text: string): number {
  const ascii = text.match(ASCII_TEXT)?.length ?? 0;
  // In other scripts only the spaces and line ends are ASCII.
  const isText = ascii > text.length / 2 || text.includes(' ') || text.includes('\n');
  return isText && !text.includes('\0') ? ascii : 0;
}
