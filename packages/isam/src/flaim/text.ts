// Text is a run of items of one to three bytes. The first byte of each tells its kind.
import { anInteger, aString, type Rule, someBytes } from '@kit/internal';
import { checkArgument, checkOptions, StorageFormatError } from './errors.js';
import { aStorageType, numberAsText, type StorageType } from './numbers.js';

/** From a UTF-16 code unit to its two bytes in WordPerfect's sets, as a number: `0xe9` to `0x8129`. */
export type CharacterMap = ReadonlyMap<number, number>;

/** The options of `unicodeStorageLength` and `unicodeToStorage`. */
export interface TextOptions {
  /** Without it the three-byte form is written, and the two-byte form is refused. */
  characterMap?: CharacterMap;
}

/** The options of `storageToNative` and `storageToUnicode`. */
export interface ReadOptions extends TextOptions {
  /** The bytes of a C buffer that the result and its terminator must fit. Default: no limit. */
  bufferSize?: number;
}

const UNICODE = 0xea;
const NATIVE_HIGH = 0xe9;
const NATIVE_CONTROL = 0xf2;
const WHITESPACE_ITEMS = new Map([
  [0x09, 0xcc],
  [0x0a, 0xcd],
  [0x0d, 0xc7],
]);
const WHITESPACE = new Map([...WHITESPACE_ITEMS].map(([native, item]) => [item, native]));
// What stands in native text for a character that it cannot hold.
const NATIVE_FOR_MAPPED = 0xff;
const NATIVE_FOR_UNICODE = 0x03;

const isPrintable = (code: number): boolean => code >= 0x20 && code <= 0x7e;
const startsMapped = (byte: number): boolean => byte >= 0x80 && byte <= 0xbf;

const aMap: Rule = { expected: 'a Map', accepts: (value) => value instanceof Map };
const TEXT_RULES = { characterMap: aMap };
const READ_RULES = { ...TEXT_RULES, bufferSize: anInteger(0) };

/** One stored character, as each kind of reader sees it. */
interface Item {
  native: number;
  unicode?: number;
  mapped?: number;
}

/** The storage form of a string. */
export function unicodeToStorage(text: string, options: TextOptions = {}): Uint8Array {
  checkArgument('text', text, aString);
  checkOptions('unicodeToStorage', options, TEXT_RULES);
  const out = Buffer.alloc(3 * text.length);
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const mapped = options.characterMap?.get(unit);
    if (isPrintable(unit)) {
      out[length++] = unit;
    } else if (mapped === undefined) {
      out[length++] = UNICODE;
      length = out.writeUInt16BE(unit, length);
    } else if (Number.isInteger(mapped) && startsMapped(Math.floor(mapped / 256))) {
      length = out.writeUInt16BE(mapped, length);
    } else {
      const message = `characterMap must give 0x8000 to 0xbfff, got ${mapped} for unit ${unit}`;
      throw new StorageFormatError('INVALID_ARGUMENT', message);
    }
  }
  return Uint8Array.from(out.subarray(0, length));
}

/** The storage form of a native string: bytes in whatever code page the program uses. */
export function nativeToStorage(native: Uint8Array): Uint8Array {
  checkArgument('native', native, someBytes);
  const out = new Uint8Array(2 * native.length);
  let length = 0;
  for (const byte of native) {
    if (!isPrintable(byte) && !WHITESPACE_ITEMS.has(byte)) {
      out[length++] = byte < 0x20 ? NATIVE_CONTROL : NATIVE_HIGH;
    }
    out[length++] = WHITESPACE_ITEMS.get(byte) ?? byte;
  }
  return out.slice(0, length);
}

/**
 * Reads stored text, or a stored number, as a string. As in FLAIM, native bytes from 0x7f up are
 * left out, since their code page is unknown.
 *
 * @throws {StorageFormatError} `CHARACTER_MAP_REQUIRED`, `DEST_OVERFLOW`, `ILLEGAL`, `MALFORMED`
 */
export function storageToUnicode(
  from: StorageType,
  bytes: Uint8Array,
  options: ReadOptions = {},
): string {
  checkOptions('storageToUnicode', options, READ_RULES);
  const unitOf = unmapper(options.characterMap);
  let text = '';
  for (const { unicode, mapped } of itemsOf(from, bytes)) {
    const unit = mapped === undefined ? unicode : unitOf(mapped);
    text += unit === undefined ? '' : String.fromCharCode(unit);
  }
  return fitted(text, 2, options.bufferSize);
}

/** Reads stored text, or a stored number, as a native string. It needs no character map. */
export function storageToNative(
  from: StorageType,
  bytes: Uint8Array,
  options: ReadOptions = {},
): Uint8Array {
  checkOptions('storageToNative', options, READ_RULES);
  const native = Uint8Array.from(itemsOf(from, bytes), (item) => item.native);
  return fitted(native, 1, options.bufferSize);
}

/** How many bytes `unicodeToStorage` gives. */
export function unicodeStorageLength(text: string, options?: TextOptions): number {
  return unicodeToStorage(text, options).length;
}

/** How many bytes `nativeToStorage` gives. */
export function nativeStorageLength(native: Uint8Array): number {
  return nativeToStorage(native).length;
}

/** The bytes of the value as UTF-16, without a terminator. It needs no character map. */
export function unicodeLength(from: StorageType, bytes: Uint8Array): number {
  let length = 0;
  for (const { unicode, mapped } of itemsOf(from, bytes)) {
    length += (unicode ?? mapped) === undefined ? 0 : 2;
  }
  return length;
}

/** The bytes of the value as a native string, without a terminator. */
export function nativeLength(from: StorageType, bytes: Uint8Array): number {
  return storageToNative(from, bytes).length;
}

function* itemsOf(type: StorageType, given: Uint8Array): Generator<Item> {
  checkArgument('from', type, aStorageType);
  checkArgument('bytes', given, someBytes);
  if (type !== 'text' && type !== 'number') {
    throw new StorageFormatError('ILLEGAL', `a ${type} value cannot be read as text`);
  }
  const bytes = type === 'number' ? Buffer.from(numberAsText(given)) : given;
  let at = 0;
  const next = (): number => {
    if (at === bytes.length) {
      throw new StorageFormatError('MALFORMED', 'the stored text ends inside a character');
    }
    return bytes[at++];
  };
  while (at < bytes.length) {
    const lead = next();
    const plain = lead === NATIVE_CONTROL ? next() : WHITESPACE.get(lead);
    if (plain !== undefined || isPrintable(lead)) {
      yield { native: plain ?? lead, unicode: plain ?? lead };
    } else if (startsMapped(lead)) {
      yield { native: NATIVE_FOR_MAPPED, mapped: lead * 256 + next() };
    } else if (lead === UNICODE) {
      yield { native: NATIVE_FOR_UNICODE, unicode: next() * 256 + next() };
    } else if (lead === NATIVE_HIGH) {
      yield { native: next() };
    } else {
      const message = `byte ${at - 1} of the stored text, 0x${lead.toString(16)}, starts no character`;
      throw new StorageFormatError('MALFORMED', message);
    }
  }
}

const reversed = new WeakMap<CharacterMap, Map<number, number>>();

function unmapper(map: CharacterMap | undefined): (mapped: number) => number {
  return (mapped) => {
    let unit = map && reversed.get(map)?.get(mapped);
    // The reverse is kept between calls, and made again if the caller has changed the map.
    if (map && (unit === undefined || map.get(unit) !== mapped)) {
      const reverse = new Map(Array.from(map, ([from, to]) => [to, from]));
      reversed.set(map, reverse);
      unit = reverse.get(mapped);
    }
    if (unit === undefined) {
      const need = map ? 'which characterMap lacks' : 'and reading that needs a characterMap';
      const message = `the text holds the two-byte character 0x${mapped.toString(16)}, ${need}`;
      throw new StorageFormatError('CHARACTER_MAP_REQUIRED', message);
    }
    return unit;
  };
}

function fitted<Text extends string | Uint8Array>(
  text: Text,
  unitSize: number,
  bufferSize = Number.POSITIVE_INFINITY,
): Text {
  const room = Math.floor(bufferSize / unitSize) - 1;
  if (text.length > room) {
    const needed = (text.length + 1) * unitSize;
    const message = `the text and its terminator need ${needed} bytes, and there are ${bufferSize}`;
    throw new StorageFormatError('DEST_OVERFLOW', message, text.slice(0, Math.max(room, 0)));
  }
  return text;
}
