import { aBoolean, aString } from '@kit/internal';
import { checkArgument, checkOptions, FileError } from '../errors.js';
import {
  anEncoding,
  BYTE_ORDER_MARKS,
  canonicalName,
  decodeLoosely,
  encodeLoosely,
  type TextEncoding,
} from './encodings.js';

/** The options of `encodeText`. */
export interface EncodeTextOptions {
  /** Default: UTF-8. */
  encoding?: TextEncoding;
  /** Start with a byte order mark, which only a Unicode encoding has. Default: `false`. */
  bom?: boolean;
  /** Stands for each character that the encoding lacks. Default: such a character is an error. */
  replacement?: string;
}

const OPTION_RULES = { encoding: anEncoding, bom: aBoolean, replacement: aString };

const LONE_SURROGATE = /[\ud800-\udfff]/gu;

/**
 * Turns text into bytes, and loses nothing unless it is given a `replacement`.
 *
 * @throws {FileError} `BAD_ENCODING` for a character that the encoding lacks.
 */
export function encodeText(text: string, options: EncodeTextOptions = {}): Uint8Array {
  checkArgument('text', text, aString);
  checkOptions('encodeText', options, OPTION_RULES);
  const { encoding = 'utf-8', bom = false, replacement } = options;
  const name = canonicalName(encoding);
  if (BYTE_ORDER_MARKS.has(name)) {
    const whole =
      replacement === undefined ? text : text.replace(LONE_SURROGATE, () => replacement);
    checkWellFormed(whole);
    return encodeLoosely(bom ? `\ufeff${whole}` : whole, name);
  }
  if (bom) {
    throw new FileError('INVALID_ARGUMENT', `encodeText: ${encoding} has no byte order mark`);
  }
  const bytes = encodeLoosely(text, name);
  // iconv-lite reads a byte with no meaning as U+FFFD, and so would also write one for it.
  if (decodeLoosely(bytes, name) === text && !text.includes('\ufffd')) {
    return bytes;
  }
  const lacking = lackingCharacters(text, name);
  const [first] = lacking;
  if (first === undefined) {
    return bytes;
  }
  if (replacement === undefined) {
    throw new FileError('BAD_ENCODING', `${encoding} has no character ${describeCharacter(first)}`);
  }
  const replaced = text.replace(/./gsu, (character) =>
    lacking.has(character) ? replacement : character,
  );
  return encodeText(replaced, { encoding });
}

export function checkWellFormed(text: string): void {
  if (!text.isWellFormed()) {
    const half = describeCharacter(text[text.search(LONE_SURROGATE)]);
    throw new FileError('BAD_ENCODING', `the text holds ${half}, which is half of a character`);
  }
}

function lackingCharacters(text: string, name: string): Set<string> {
  const isLacking = (character: string): boolean =>
    (character === '\ufffd' && name !== 'gb18030') ||
    decodeLoosely(encodeLoosely(character, name), name) !== character;
  return new Set([...new Set(text)].filter(isLacking));
}

function describeCharacter(character: string): string {
  const code = (character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
  return `${JSON.stringify(character)} (U+${code})`;
}
