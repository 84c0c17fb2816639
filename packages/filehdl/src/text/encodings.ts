import type { Rule } from '@kit/internal';
import iconv from 'iconv-lite';

/** A name such as `utf-8`, `utf-16le` or `shift_jis`, or a Windows code page such as 1252. */
export type TextEncoding = string | number;

const ALIASES = new Map([
  ['65001', 'utf8'],
  ['1200', 'utf16le'],
  ['1201', 'utf16be'],
  ['12000', 'utf32le'],
  ['12001', 'utf32be'],
  ['unicode11utf8', 'utf8'],
  ['utf16', 'utf16le'],
  ['ucs2', 'utf16le'],
  ['utf32', 'utf32le'],
]);

// iconv-lite knows these too, but they turn bytes into text rather than hold it.
const NOT_CHARACTER_SETS = ['base64', 'hex'];

/** UTF-32 comes first, since its little-endian mark starts with UTF-16's. */
export const BYTE_ORDER_MARKS = new Map([
  ['utf32le', [0xff, 0xfe, 0, 0]],
  ['utf32be', [0, 0, 0xfe, 0xff]],
  ['utf16le', [0xff, 0xfe]],
  ['utf16be', [0xfe, 0xff]],
  ['utf8', [0xef, 0xbb, 0xbf]],
]);

/** One spelling for each encoding: `utf8` for `UTF-8`, `cp65001` and 65001. */
export function canonicalName(encoding: TextEncoding): string {
  const name = String(encoding)
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
  return ALIASES.get(name.replace(/^cp/, '')) ?? name;
}

export const anEncoding: Rule = {
  expected: 'an encoding such as "utf-8", "utf-16le", "shift_jis" or 1252',
  accepts(value) {
    if (typeof value !== 'string' && !Number.isInteger(value)) {
      return false;
    }
    const name = canonicalName(value as TextEncoding);
    // iconv-lite loads its tables when it is first asked, which Unicode text can do without.
    return (
      BYTE_ORDER_MARKS.has(name) ||
      (!NOT_CHARACTER_SETS.includes(name) && iconv.encodingExists(name))
    );
  },
};

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Puts U+FFFD in place of what is not valid, and keeps a byte order mark. */
export function decodeLoosely(bytes: Buffer, name: string): string {
  if (name === 'utf8' || name === 'utf16le') {
    return bytes.toString(name);
  }
  return iconv.decode(bytes, name, { stripBOM: false });
}

/** Puts a stand-in in place of what the encoding lacks, and adds no byte order mark. */
export function encodeLoosely(text: string, name: string): Buffer {
  if (name === 'utf8' || name === 'utf16le') {
    return Buffer.from(text, name);
  }
  return iconv.encode(text, name, { addBOM: false });
}

/** Counts from 1. */
export function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = 0; at < index; at++) {
    if (text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n')) {
      line++;
    }
  }
  return line;
}
