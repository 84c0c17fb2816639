import type { TextEncoding } from '@kit/filehdl';
import * as file from '@kit/filehdl';
import { aString, type Rule } from '@kit/internal';
import { attemptSync, checkArgument, checkOptions } from './errors.js';

/** The options of `convertText` and `encodeText`. */
export interface ConvertOptions {
  /** Stands for each character that the target lacks. Default: such a character is an error. */
  replacement?: string;
}

export const anEncoding: Rule = {
  expected: 'an encoding such as "utf-8", "utf-16le" or 1252',
  accepts(encoding) {
    try {
      file.encodeText('', { encoding: encoding as TextEncoding });
      return encoding !== undefined;
    } catch {
      return false;
    }
  },
};

/** The text that `bytes` hold in a code page, UTF-8 or UTF-16. */
export function decodeText(bytes: Uint8Array, options: { encoding: TextEncoding }): string {
  checkOptions('decodeText', options, { encoding: anEncoding });
  checkArgument('encoding', options.encoding, anEncoding);
  return attemptSync('decode text', () => file.decodeText(bytes, options));
}

/** The bytes of `text` in a code page, UTF-8 or UTF-16, with no byte order mark. */
export function encodeText(
  text: string,
  options: ConvertOptions & { encoding: TextEncoding },
): Uint8Array {
  checkOptions('encodeText', options, { encoding: anEncoding, replacement: aString });
  checkArgument('encoding', options.encoding, anEncoding);
  return attemptSync('encode text', () => file.encodeText(text, options));
}

/**
 * The same as {@link decodeText}.
 *
 * @deprecated Use that name, which `@kit/filehdl` has too.
 */
export function textFromBytes(bytes: Uint8Array, encoding: TextEncoding): string {
  return decodeText(bytes, { encoding });
}

/**
 * The same as {@link encodeText}.
 *
 * @deprecated Use that name, which `@kit/filehdl` has too.
 */
export function textToBytes(
  text: string,
  encoding: TextEncoding,
  options: ConvertOptions = {},
): Uint8Array {
  checkOptions('textToBytes', options, { replacement: aString });
  return encodeText(text, { ...options, encoding });
}

/** The same text in another encoding. */
export function convertText(
  bytes: Uint8Array,
  from: TextEncoding,
  to: TextEncoding,
  options: ConvertOptions = {},
): Uint8Array {
  checkOptions('convertText', options, { replacement: aString });
  return encodeText(decodeText(bytes, { encoding: from }), { ...options, encoding: to });
}
