// Finds a document's encoding as appendix F of the XML standard does, and never guesses.
import { isAscii } from 'node:buffer';
import { describeValue } from '@kit/internal';
import { errorAt, type Place, XmlDbError } from '../errors.js';
import { LIMITS } from '../limits.js';

/** XML as text, or as the bytes of a file. */
export type XmlSource = string | Uint8Array;

/** Gives as much as is valid, and whether that is all. */
type Decode = (bytes: Buffer) => { text: string; isWhole: boolean };

/** UTF-32 comes first, since its little-endian mark starts with UTF-16's. */
const MARKS = {
  fffe0000: 'UTF-32LE',
  '0000feff': 'UTF-32BE',
  efbbbf: 'UTF-8',
  fffe: 'UTF-16LE',
  feff: 'UTF-16BE',
};

/** A document starts with an ASCII character, whose zero bytes show a wide encoding. */
const WIDE_STARTS: [RegExp, string][] = [
  [/^..000000/, 'UTF-32LE'],
  [/^000000/, 'UTF-32BE'],
  [/^..00/, 'UTF-16LE'],
  [/^00/, 'UTF-16BE'],
];

const DECLARED = /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/;
const WIDE = /^(utf-?(16|32)|ucs-?[24]|unicode)/i;
const LATIN_1 = /^(iso[-_]?8859[-_]?1|latin-?1|l1)$/i;

export function placeOf(text: string, offset: number): Place {
  const breaks = /\r\n?|\n/g;
  let line = 1;
  let lineStart = 0;
  while (breaks.test(text) && breaks.lastIndex <= offset) {
    line++;
    lineStart = breaks.lastIndex;
  }
  return { line, column: offset - lineStart + 1 };
}

function utf32(isBigEndian: boolean): Decode {
  return (bytes) => {
    const units = Buffer.alloc(bytes.length);
    let length = 0;
    let at = 0;
    for (; at + 4 <= bytes.length; at += 4) {
      const code = isBigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
      if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
        break;
      }
      length += units.write(String.fromCodePoint(code), length, 'utf16le');
    }
    return { text: units.toString('utf16le', 0, length), isWhole: at === bytes.length };
  };
}

function standard(label: string): Decode {
  const strict = new TextDecoder(label, { fatal: true, ignoreBOM: true });
  return (bytes) => {
    try {
      // Unless it streams, Node 20 reads Windows-1252 as Latin-1.
      const stream = strict.encoding !== 'utf-8';
      return { text: strict.decode(bytes, { stream }) + strict.decode(), isWhole: true };
    } catch {
      const loose = new TextDecoder(label, { ignoreBOM: true }).decode(bytes);
      return { text: loose.split('\ufffd', 1)[0], isWhole: false };
    }
  };
}

function decoderFor(encoding: string): Decode {
  // The web's decoders take both of these for Windows-1252.
  if (LATIN_1.test(encoding)) {
    return (bytes) => ({ text: bytes.toString('latin1'), isWhole: true });
  }
  if (/^(us-)?ascii$/i.test(encoding)) {
    return (bytes) => {
      const end = isAscii(bytes) ? bytes.length : bytes.findIndex((byte) => byte > 0x7f);
      return { text: bytes.toString('latin1', 0, end), isWhole: end === bytes.length };
    };
  }
  if (/^utf-?32(le|be)?$/i.test(encoding)) {
    return utf32(/be$/i.test(encoding));
  }
  try {
    return standard(encoding.replace(/^utf(?=16)/i, 'utf-').replace(/^cp932$/i, 'shift_jis'));
  } catch (cause) {
    const message = `the encoding ${describeValue(encoding)} is not known`;
    throw new XmlDbError('BAD_ENCODING', message, { cause });
  }
}

/** The encoding, and why it was chosen. */
function encodingOf(bytes: Buffer, named: string | undefined): [string, string] {
  const start = bytes.toString('hex', 0, 4);
  const marked = Object.entries(MARKS).find(([mark]) => start.startsWith(mark))?.[1];
  const wide = marked ?? WIDE_STARTS.find(([pattern]) => pattern.test(start))?.[1];
  if (wide) {
    return [wide, 'as its first bytes say that it is'];
  }
  if (named !== undefined) {
    return [named, 'as the encoding option says that it is'];
  }
  const declared = DECLARED.exec(bytes.toString('latin1', 0, 256))?.[1];
  // Programs often declare the UTF-16 of their strings, and then save them as UTF-8.
  return declared === undefined || WIDE.test(declared)
    ? ['UTF-8', 'and declares no other. Name its encoding, as with { encoding: "ISO-8859-1" }']
    : [declared, 'as it declares that it is. Name its real one in the encoding option'];
}

function fromBytes(source: Uint8Array, named: string | undefined): string {
  const bytes = Buffer.from(source.buffer, source.byteOffset, source.length);
  const [encoding, reason] = encodingOf(bytes, named);
  const { text, isWhole } = decoderFor(encoding)(bytes);
  if (!isWhole) {
    const problem = `the document is not in the encoding ${encoding}, ${reason}`;
    throw errorAt('BAD_ENCODING', placeOf(text, text.length), problem);
  }
  return text;
}

export function decodeXml(source: XmlSource, encoding?: string): string {
  if (typeof source !== 'string' && !(source instanceof Uint8Array)) {
    const message = `XML must be a string or a Uint8Array, got ${describeValue(source)}`;
    throw new XmlDbError('INVALID_ARGUMENT', message);
  }
  if (source.length > LIMITS.documentSize) {
    throw new XmlDbError('LIMIT_REACHED', 'a document can have at most 64 MiB');
  }
  const text = typeof source === 'string' ? source : fromBytes(source, encoding);
  if (!text.isWellFormed()) {
    throw errorAt(
      'MALFORMED_XML',
      placeOf(text, text.search(/\p{Cs}/u)),
      'half of a surrogate pair',
    );
  }
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}
