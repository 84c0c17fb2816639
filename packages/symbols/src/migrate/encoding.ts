import { decodeSavedText } from '@kit/internal';
import { SymbolsError } from '../errors.js';
import { hasUtf8Mark } from '../files.js';

type Encoder = (text: string) => Buffer;

const UNICODE: Encoder[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
];

/**
 * Which code page it is cannot be known, so each character goes back as the byte that it came
 * from. That is right in all of them, but leaves no way to write a character that is new.
 */
function asOldBytes(oldBytes: Buffer, before: string, after: string, file: string): Buffer {
  const mark = oldBytes.subarray(0, hasUtf8Mark(oldBytes) ? 3 : 0);
  const bytesOf = new Map<string, number>();
  for (let index = 0; index < before.length; index++) {
    bytesOf.set(before[index], oldBytes[mark.length + index]);
  }
  const body = Array.from(after, (character) => {
    const byte = character < '\x80' ? character.charCodeAt(0) : bytesOf.get(character);
    if (byte === undefined) {
      const advice = `so ${character} cannot be written to it; save it as UTF-8`;
      throw new SymbolsError('BAD_ENCODING', `${file} is in an unknown code page, ${advice}`);
    }
    return byte;
  });
  return Buffer.concat([mark, Buffer.from(body)]);
}

/** Encodes `text` the way that `oldBytes` are encoded, with their byte order mark or none. */
export function encodeLike(oldBytes: Buffer, text: string, file: string): Buffer {
  const { text: before, isGuess } = decodeSavedText(oldBytes);
  if (isGuess) {
    return asOldBytes(oldBytes, before, text, file);
  }
  for (const encode of UNICODE) {
    for (const mark of ['', '\ufeff']) {
      if (encode(mark + before).equals(oldBytes)) {
        return encode(mark + text);
      }
    }
  }
  const message = `${file} has bytes that are not text, which a rewrite would lose`;
  throw new SymbolsError('BAD_ENCODING', message);
}
