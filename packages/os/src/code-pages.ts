import { decodeText, encodeText, type TextEncoding } from '@kit/filehdl';
import { aString, type Rule } from '@kit/internal';
import { attemptSync, checkArgument, checkOptions } from './errors.js';

/** The options of `convertText` and `textToBytes`. */
export interface ConvertOptions {
  /** Stands for each character that the target lacks. Default: such a character is an error. */
  replacement?: string;
}

export const anEncoding: Rule = {
  expected: 'an encoding such as "utf-8", "utf-16le" or 1252',
  accepts(encoding) {
    try {
      encodeText('', { encoding: encoding as TextEncoding });
      return encoding !== undefined;
    } catch {
      return false;
    }
  },
};

/** The text that `bytes` hold in a code page, UTF-8 or UTF-16. */
export function textFromBytes(bytes: Uint8Array, encoding: TextEncoding): string {
  checkArgument('encoding', encoding, anEncoding);
  return attemptSync('decode text', () => decodeText(bytes, { encoding }));
}

/** The bytes of `text` in a code page, UTF-8 or UTF-16, with no byte order mark. */
export function textToBytes(
  text: string,
  encoding: TextEncoding,
  options: ConvertOptions = {},
): Uint8Array {
  checkArgument('encoding', encoding, anEncoding);
  checkOptions('textToBytes', options, { replacement: aString });
  return attemptSync('encode text', () => encodeText(text, { ...options, encoding }));
}

/** The same text in another encoding. */
export function convertText(
  bytes: Uint8Array,
  from: TextEncoding,
  to: TextEncoding,
  options: ConvertOptions = {},
): Uint8Array {
  return textToBytes(textFromBytes(bytes, from), to, options);
}
