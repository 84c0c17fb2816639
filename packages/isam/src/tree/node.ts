// A node is a slotted page: sorted offsets grow from the front and cells from the back.
import type { ByteWriter } from '../storage/byte-writer.js';
import { compareBytes, getUint16, setUint16 } from '../storage/bytes.js';
import { PAGE_BODY_END, PAGE_HEADER_SIZE } from '../storage/page.js';
import { cellEnd, keyEnd, keyStart } from './cell.js';

const LEVEL_AT = 1;
const COUNT_AT = 2;
const CONTENT_AT = 4;
const USED_AT = 6;

export const SLOT_SIZE = 2;
export const NODE_CAPACITY = PAGE_BODY_END - PAGE_HEADER_SIZE;
/** With cells of half a node at most, a full node and one more cell always fit in two. */
export const MAX_CELL_SIZE = NODE_CAPACITY / 2 - SLOT_SIZE;

/** 0 for a leaf; a branch is one above its children. */
export function nodeLevel(bytes: Buffer, node: number): number {
  return bytes[node + LEVEL_AT];
}

export function cellCount(bytes: Buffer, node: number): number {
  return getUint16(bytes, node + COUNT_AT);
}

/** The bytes of its cells and their slots. */
export function usedSpace(bytes: Buffer, node: number): number {
  return getUint16(bytes, node + USED_AT);
}

/** Where the lowest cell may start, from the top of the page. */
export function contentStart(bytes: Buffer, node: number): number {
  return getUint16(bytes, node + CONTENT_AT);
}

export function slotAt(node: number, index: number): number {
  return node + PAGE_HEADER_SIZE + index * SLOT_SIZE;
}

/** The unbroken room between the slots and the cells. */
export function gapSize(bytes: Buffer, node: number): number {
  return node + contentStart(bytes, node) - slotAt(node, cellCount(bytes, node));
}

export function cellAt(bytes: Buffer, node: number, index: number): number {
  return node + getUint16(bytes, slotAt(node, index));
}

/** Sets the fields of a node whose `count` cells lie packed from `content` on. */
export function setNodeFields(
  bytes: Buffer,
  node: number,
  level: number,
  count: number,
  content: number,
): void {
  bytes[node + LEVEL_AT] = level;
  setUint16(bytes, node + COUNT_AT, count);
  setUint16(bytes, node + CONTENT_AT, content);
  setUint16(bytes, node + USED_AT, PAGE_BODY_END - content + count * SLOT_SIZE);
}

const HEAD_SIZE = 4;
const SIGN_BIT = 1 << 31;

/** A key's first four bytes, padded with zeros, as an integer that sorts as they do. */
function headOf(word: number, length: number): number {
  return (length < HEAD_SIZE ? word & ~(-1 >>> (8 * length)) : word) ^ SIGN_BIT;
}

/**
 * The index of `key`, or if it is absent, the complement (`~`) of where it would go. `words` is a
 * view of `bytes`, through which most keys are told apart in one step.
 */
export function searchNode(bytes: Buffer, words: DataView, node: number, key: ByteWriter): number {
  const { bytes: wanted, length } = key;
  const head = headOf((wanted[0] << 24) | (wanted[1] << 16) | (wanted[2] << 8) | wanted[3], length);
  let low = 0;
  let high = cellCount(bytes, node);
  while (low < high) {
    const middle = (low + high) >> 1;
    const cell = cellAt(bytes, node, middle);
    const start = keyStart(bytes, cell);
    const end = keyEnd(bytes, cell);
    // Only in a damaged page can a key start beyond the body.
    const other = start < node + PAGE_BODY_END ? headOf(words.getInt32(start), end - start) : head;
    if (other < head) {
      low = middle + 1;
    } else if (other > head) {
      high = middle;
    } else {
      const order = compareBytes(bytes, start, end, wanted, length);
      if (order === 0) {
        return middle;
      }
      low = order < 0 ? middle + 1 : low;
      high = order < 0 ? high : middle;
    }
  }
  return ~low;
}

/**
 * As `searchNode`, for keys that end in a counter of seven bits a byte. If they have no gaps, the
 * first key tells where any other is.
 */
export function searchCountingNode(
  bytes: Buffer,
  words: DataView,
  node: number,
  key: ByteWriter,
): number {
  const first = bytes[keyEnd(bytes, cellAt(bytes, node, 0)) - 1];
  const guess = (key.bytes[key.length - 1] - first) & 0x7f;
  if (guess < cellCount(bytes, node)) {
    const cell = cellAt(bytes, node, guess);
    if (
      compareBytes(bytes, keyStart(bytes, cell), keyEnd(bytes, cell), key.bytes, key.length) === 0
    ) {
      return guess;
    }
  }
  return searchNode(bytes, words, node, key);
}

/** Gives the offset for a new cell of `size` bytes. The gap must have room for it and its slot. */
export function makeRoom(bytes: Buffer, node: number, index: number, size: number): number {
  const count = cellCount(bytes, node);
  const content = contentStart(bytes, node) - size;
  if (index < count) {
    bytes.copyWithin(slotAt(node, index + 1), slotAt(node, index), slotAt(node, count));
  }
  setUint16(bytes, slotAt(node, index), content);
  setUint16(bytes, node + COUNT_AT, count + 1);
  setUint16(bytes, node + CONTENT_AT, content);
  setUint16(bytes, node + USED_AT, usedSpace(bytes, node) + size + SLOT_SIZE);
  return node + content;
}

/** Removes a cell. Unless it lay next to the gap, its room returns when the node is repacked. */
export function removeCell(bytes: Buffer, node: number, index: number): void {
  const count = cellCount(bytes, node);
  const cell = cellAt(bytes, node, index);
  const size = cellEnd(bytes, cell) - cell;
  if (cell === node + contentStart(bytes, node)) {
    setUint16(bytes, node + CONTENT_AT, cell - node + size);
  }
  bytes.copyWithin(slotAt(node, index), slotAt(node, index + 1), slotAt(node, count));
  setUint16(bytes, node + COUNT_AT, count - 1);
  setUint16(bytes, node + USED_AT, usedSpace(bytes, node) - size - SLOT_SIZE);
}
