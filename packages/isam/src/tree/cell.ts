// A cell is a key and a value, each after a length of one or two bytes. In a branch the value is
// a link to a child and the number of entries beneath it.
import type { ByteWriter } from '../storage/byte-writer.js';
import { copyBytes, getUint48, setUint48 } from '../storage/bytes.js';
import { LINK_SIZE } from '../storage/page.js';

/** Small enough for a branch to hold three children whatever their keys. */
export const MAX_KEY_LENGTH = 1308;
export const CHILD_SIZE = LINK_SIZE + 6;
/** What the two lengths take at most. */
export const CELL_OVERHEAD = 4;

function getLength(bytes: Buffer, at: number): number {
  const first = bytes[at];
  return first < 0x80 ? first : (first & 0x7f) | (bytes[at + 1] << 7);
}

function afterLength(bytes: Buffer, at: number): number {
  return bytes[at] < 0x80 ? at + 1 : at + 2;
}

export function keyStart(bytes: Buffer, cell: number): number {
  return afterLength(bytes, cell);
}

export function keyEnd(bytes: Buffer, cell: number): number {
  return afterLength(bytes, cell) + getLength(bytes, cell);
}

export function valueStart(bytes: Buffer, cell: number): number {
  return afterLength(bytes, keyEnd(bytes, cell));
}

export function cellEnd(bytes: Buffer, cell: number): number {
  const at = keyEnd(bytes, cell);
  return afterLength(bytes, at) + (getLength(bytes, at) >> 1);
}

/** The stored length of a value. Its lowest bit says that it starts with a chain's reference. */
export function valueLengthField(length: number, chained: boolean): number {
  return length * 2 + (chained ? 1 : 0);
}

export function isChained(bytes: Buffer, cell: number): boolean {
  return (bytes[keyEnd(bytes, cell)] & 1) === 1;
}

/** The size of an entry's cell if both its lengths take one byte, and otherwise `Infinity`. */
export function shortCellSize(key: ByteWriter, value: ByteWriter): number {
  const isShort = key.length < 0x80 && valueLengthField(value.length, false) < 0x80;
  return isShort ? 2 + key.length + value.length : Number.POSITIVE_INFINITY;
}

export function setShortCell(
  bytes: Buffer,
  cell: number,
  key: ByteWriter,
  value: ByteWriter,
): void {
  const afterKey = cell + 1 + key.length;
  bytes[cell] = key.length;
  copyBytes(key.bytes, 0, key.length, bytes, cell + 1);
  bytes[afterKey] = valueLengthField(value.length, false);
  copyBytes(value.bytes, 0, value.length, bytes, afterKey + 1);
}

export function childCount(bytes: Buffer, cell: number): number {
  return getUint48(bytes, valueStart(bytes, cell) + LINK_SIZE);
}

export function setChildCount(bytes: Buffer, cell: number, count: number): void {
  setUint48(bytes, valueStart(bytes, cell) + LINK_SIZE, count);
}

export function addToChildCount(bytes: Buffer, cell: number, growth: number): void {
  const lowest = valueStart(bytes, cell) + LINK_SIZE;
  const sum = bytes[lowest] + growth;
  if (sum >= 0 && sum <= 0xff) {
    bytes[lowest] = sum;
  } else {
    setChildCount(bytes, cell, childCount(bytes, cell) + growth);
  }
}
