// An integer is a tag, 0x80 plus or minus its length, then its magnitude from the highest byte
// down, inverted if negative. The bytes sort as the numbers do, so rows and keys share the form.
import { damaged } from '../errors.js';
import type { ByteReader } from '../storage/byte-reader.js';
import type { ByteWriter } from '../storage/byte-writer.js';

const ZERO_TAG = 0x80;

export function writeInteger(out: ByteWriter, value: number): void {
  let magnitude = Math.abs(value);
  let length = 0;
  for (let limit = 1; magnitude >= limit; limit *= 256) {
    length++;
  }
  const bytes = out.reserve(length + 1);
  const inversion = value < 0 ? 0xff : 0;
  bytes[out.length] = value < 0 ? ZERO_TAG - length : ZERO_TAG + length;
  for (let at = out.length + length; at > out.length; at--) {
    bytes[at] = (magnitude & 0xff) ^ inversion;
    magnitude = Math.floor(magnitude / 256);
  }
  out.length += length + 1;
}

export function readInteger(reader: ByteReader): number {
  const signedLength = reader.byte() - ZERO_TAG;
  const inversion = signedLength < 0 ? 0xff : 0;
  let magnitude = 0;
  for (let at = reader.take(Math.abs(signedLength)); at < reader.position; at++) {
    magnitude = magnitude * 256 + (reader.bytes[at] ^ inversion);
  }
  if (magnitude > Number.MAX_SAFE_INTEGER) {
    throw damaged('a stored integer is too large');
  }
  return signedLength < 0 ? -magnitude : magnitude;
}

export function writeBigint(out: ByteWriter, value: bigint): void {
  const isNegative = value < 0n;
  const lowestFirst: number[] = [];
  for (let magnitude = isNegative ? -value : value; magnitude > 0n; magnitude >>= 8n) {
    lowestFirst.push(Number(magnitude & 0xffn));
  }
  out.byte(isNegative ? ZERO_TAG - lowestFirst.length : ZERO_TAG + lowestFirst.length);
  for (const byte of lowestFirst.reverse()) {
    out.byte(isNegative ? byte ^ 0xff : byte);
  }
}

export function readBigint(reader: ByteReader): bigint {
  const signedLength = reader.byte() - ZERO_TAG;
  let magnitude = 0n;
  for (const byte of reader.view(Math.abs(signedLength))) {
    magnitude = (magnitude << 8n) | BigInt(signedLength < 0 ? byte ^ 0xff : byte);
  }
  return signedLength < 0 ? -magnitude : magnitude;
}

const FLOAT_SIZE = 8;

export function writeFloat(out: ByteWriter, value: number): void {
  out.length = out.reserve(FLOAT_SIZE).writeDoubleLE(value, out.length);
}

export function readFloat(reader: ByteReader): number {
  return reader.bytes.readDoubleLE(reader.take(FLOAT_SIZE));
}

/** In a key -0 equals 0, as it does in JavaScript, and every NaN is one value above Infinity. */
export function writeFloatKey(out: ByteWriter, value: number): void {
  const start = out.length;
  const bytes = out.reserve(FLOAT_SIZE);
  out.length = bytes.writeDoubleBE(value === 0 ? 0 : value, start);
  if (Number.isNaN(value)) {
    bytes.fill(0xff, start, out.length);
  } else if (value < 0) {
    invertFrom(out, start);
  } else {
    bytes[start] |= 0x80;
  }
}

/** Reverses the order of what was written from `start` on. */
export function invertFrom(out: ByteWriter, start: number): void {
  for (let at = start; at < out.length; at++) {
    out.bytes[at] ^= 0xff;
  }
}
