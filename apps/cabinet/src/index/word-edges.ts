// Finds the ends of words in UTF-8, where `wordsOf` would, without decoding the whole text.
import { wordsOf } from '@kit/isam';

const UNKNOWN = 0;
const JOINS = 1;
const PARTS = 2;
const kinds = new Uint8Array(0x11_0000);

/** True for a character that makes one word with a letter beside it. An ideograph does not. */
function joins(codePoint: number): boolean {
  if (kinds[codePoint] === UNKNOWN) {
    const pair = `A${String.fromCodePoint(codePoint)}`;
    kinds[codePoint] = wordsOf(pair)[0] === pair ? JOINS : PARTS;
  }
  return kinds[codePoint] === JOINS;
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function codePointAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) {
    return lead;
  }
  const length = Math.clz32(~lead << 24);
  let codePoint = lead & (0x7f >> length);
  for (let next = 1; next < length; next++) {
    codePoint = (codePoint << 6) | (bytes[at + next] & 0x3f);
  }
  return codePoint;
}

/** True if the characters before and after offset `at` belong to one word. */
export function isWithinWord(bytes: Uint8Array, at: number): boolean {
  let before = at - 1;
  while (isContinuation(bytes[before])) {
    before--;
  }
  return joins(codePointAt(bytes, before)) && joins(codePointAt(bytes, at));
}
