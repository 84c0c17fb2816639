import type { ByteWriter } from '../storage/byte-writer.js';
import { copyBytes } from '../storage/bytes.js';
import {
  CHAIN_PAGE_CAPACITY,
  CHAIN_REFERENCE_SIZE,
  getChain,
  readChain,
  setChain,
  writeChain,
} from '../storage/chain.js';
import type { Pager } from '../storage/pager.js';
import { CELL_OVERHEAD, cellEnd, isChained, valueStart } from './cell.js';
import type { CellList } from './cell-list.js';
import { MAX_CELL_SIZE } from './node.js';

/** Adds the cell of an entry, and writes the chain that a long value needs. */
export function addLeafCell(
  cells: CellList,
  pager: Pager,
  key: ByteWriter,
  value: ByteWriter,
): void {
  const room = MAX_CELL_SIZE - CELL_OVERHEAD - key.length;
  if (value.length <= room) {
    const at = cells.add(key.bytes, 0, key.length, value.length, false);
    copyBytes(value.bytes, 0, value.length, cells.bytes, at);
    return;
  }
  // What would only partly fill the chain's last page stays in the cell, if it fits there.
  const remainder = value.length % CHAIN_PAGE_CAPACITY;
  const tail = remainder <= room - CHAIN_REFERENCE_SIZE ? remainder : 0;
  const chain = writeChain(pager, value.bytes.subarray(0, value.length - tail));
  const at = cells.add(key.bytes, 0, key.length, CHAIN_REFERENCE_SIZE + tail, true);
  setChain(cells.bytes, at, chain);
  copyBytes(value.bytes, chain.length, value.length, cells.bytes, at + CHAIN_REFERENCE_SIZE);
}

/** The whole value of a chained cell. */
export function chainedValue(pager: Pager, bytes: Buffer, cell: number): Buffer {
  const start = valueStart(bytes, cell);
  const chain = getChain(bytes, start);
  const tail = bytes.subarray(start + CHAIN_REFERENCE_SIZE, cellEnd(bytes, cell));
  const value = Buffer.allocUnsafe(chain.length + tail.length);
  value.set(tail, chain.length);
  readChain(pager, chain, value);
  return value;
}

/** The pages of a cell's chain, if it has one. */
export function chainPagesOf(pager: Pager, bytes: Buffer, cell: number): number[] {
  return isChained(bytes, cell) ? readChain(pager, getChain(bytes, valueStart(bytes, cell))) : [];
}
