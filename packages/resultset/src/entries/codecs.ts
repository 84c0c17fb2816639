import { describeValue, fromWtf8, isRecord, jsonFlaw, type Rule, toWtf8 } from '@kit/internal';
import { ResultSetError } from '../errors.js';

/** Turns entries into bytes and back. Without a `compare`, the bytes decide the order. */
export interface Codec<Entry> {
  /** Stored in a saved file, which then opens only with a codec of that name. Up to 64 bytes. */
  readonly name?: string;
  /** The result is copied at once, so it may be the same buffer each time. */
  encode(entry: Entry): Uint8Array;
  /** The bytes are the codec's to keep. */
  decode(bytes: Uint8Array): Entry;
}

export const LONGEST_CODEC_NAME = 64;

export const aCodec: Rule = {
  expected: `an object with encode and decode, and any name within ${LONGEST_CODEC_NAME} bytes`,
  accepts(value) {
    const { name = '', encode, decode } = isRecord(value) ? value : {};
    const isName = typeof name === 'string' && Buffer.byteLength(name) <= LONGEST_CODEC_NAME;
    return isName && typeof encode === 'function' && typeof decode === 'function';
  },
};

export function invalidEntry(expected: string, entry: unknown): ResultSetError {
  const message = `an entry must be ${expected}, got ${describeValue(entry)}`;
  return new ResultSetError('INVALID_ENTRY', message);
}

function textOf(bytes: Uint8Array): string {
  return fromWtf8(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length);
}

/** Strings, in order of code point. Lone surrogates are kept. */
export const textCodec: Codec<string> = {
  name: 'text',
  encode(entry) {
    if (typeof entry !== 'string') {
      throw invalidEntry('a string', entry);
    }
    return toWtf8(entry);
  },
  decode: textOf,
};

const SIGN = 0x80;
const double = new DataView(new ArrayBuffer(8));
const doubleBytes = new Uint8Array(double.buffer);

/** Inverting a negative number, and the sign of any other, makes the bytes sort by value. */
function flip(isNegative: boolean): void {
  double.setUint32(0, double.getUint32(0) ^ (isNegative ? -1 : SIGN << 24));
  double.setUint32(4, double.getUint32(4) ^ (isNegative ? -1 : 0));
}

/** Numbers, in order of value. -0 becomes 0, and NaN sorts last. */
export const numberCodec: Codec<number> = {
  name: 'number',
  encode(entry) {
    if (typeof entry !== 'number') {
      throw invalidEntry('a number', entry);
    }
    if (Number.isNaN(entry)) {
      return new Uint8Array(8).fill(0xff);
    }
    double.setFloat64(0, entry === 0 ? 0 : entry);
    flip(entry < 0);
    return doubleBytes.slice();
  },
  decode(bytes) {
    doubleBytes.set(bytes);
    flip(bytes[0] < SIGN);
    return double.getFloat64(0);
  },
};

/** Values that JSON keeps exactly. They sort by their JSON text unless there is a `compare`. */
export function jsonCodec<Entry>(): Codec<Entry> {
  return {
    name: 'json',
    encode(entry) {
      const flaw = jsonFlaw(entry);
      if (flaw) {
        throw new ResultSetError('INVALID_ENTRY', `JSON cannot hold ${flaw}`);
      }
      return Buffer.from(JSON.stringify(entry));
    },
    decode: (bytes) => JSON.parse(textOf(bytes)),
  };
}
