import { damaged } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { copyBytes, setUint16 } from '../storage/bytes.js';
import { PAGE_BODY_END, PAGE_SIZE } from '../storage/page.js';
import type { PageCache } from '../storage/page-cache.js';
import { cellEnd, valueLengthField } from './cell.js';
import {
  cellAt,
  MAX_CELL_SIZE,
  makeRoom,
  NODE_CAPACITY,
  SLOT_SIZE,
  setNodeFields,
  slotAt,
} from './node.js';

/** Cells on their way into nodes, packed in order in one reused buffer. */
export class CellList {
  readonly #data = new ByteWriter();
  /** Where each cell starts, and then where the last one ends. */
  readonly #starts: number[] = [0];
  count = 0;

  get bytes(): Buffer {
    return this.#data.bytes;
  }

  clear(): void {
    this.#data.length = 0;
    this.count = 0;
  }

  dropFirst(count: number): void {
    const starts = this.#starts;
    const dropped = starts[count];
    this.bytes.copyWithin(0, dropped, this.#data.length);
    this.#data.length -= dropped;
    this.count -= count;
    for (let index = 1; index <= this.count; index++) {
      starts[index] = starts[index + count] - dropped;
    }
  }

  cellAt(index: number): number {
    return this.#starts[index];
  }

  /** The room that cells `from..to` need in a node. */
  space(from: number, to: number): number {
    return this.#starts[to] - this.#starts[from] + (to - from) * SLOT_SIZE;
  }

  /** Adds a cell with the given key, and gives the offset in `bytes` for its value. */
  add(key: Buffer, start: number, end: number, valueLength: number, chained: boolean): number {
    const data = this.#data;
    data.varint(end - start);
    data.append(key, start, end);
    data.varint(valueLengthField(valueLength, chained));
    data.reserve(valueLength);
    data.length += valueLength;
    this.#starts[++this.count] = data.length;
    return data.length - valueLength;
  }

  addFromNode({ bytes, words }: PageCache, node: number, from: number, to: number): void {
    const data = this.#data;
    const { buffer, byteOffset } = data.reserve(PAGE_SIZE);
    const target = new DataView(buffer, byteOffset);
    const limit = data.length + NODE_CAPACITY;
    for (let index = from; index < to; index++) {
      const cell = cellAt(bytes, node, index);
      const size = cellEnd(bytes, cell) - cell;
      const at = data.length;
      if (!(size <= MAX_CELL_SIZE && cell + size <= node + PAGE_BODY_END && at + size <= limit)) {
        throw damaged('a cell does not fit in its page');
      }
      // Whole words, so up to three bytes too many, for which both sides have room.
      for (let offset = 0; offset < size; offset += 4) {
        target.setInt32(at + offset, words.getInt32(cell + offset, true), true);
      }
      data.length = at + size;
      this.#starts[++this.count] = data.length;
    }
  }

  addAll(other: CellList): void {
    for (let index = 0; index < other.count; index++) {
      this.#data.append(other.bytes, other.#starts[index], other.#starts[index + 1]);
      this.#starts[++this.count] = this.#data.length;
    }
  }

  /** Inserts every cell at `index` of a node whose gap has room. */
  insertInto(bytes: Buffer, node: number, index: number): void {
    const starts = this.#starts;
    for (let at = 0; at < this.count; at++) {
      const cell = makeRoom(bytes, node, index + at, starts[at + 1] - starts[at]);
      copyBytes(this.bytes, starts[at], starts[at + 1], bytes, cell);
    }
  }

  /** Makes cells `from..to` the whole content of a node. */
  fill(bytes: Buffer, node: number, level: number, from: number, to: number): void {
    const starts = this.#starts;
    const content = PAGE_BODY_END - (starts[to] - starts[from]);
    copyBytes(this.bytes, starts[from], starts[to], bytes, node + content);
    for (let index = from; index < to; index++) {
      setUint16(bytes, slotAt(node, index - from), content + starts[index] - starts[from]);
    }
    setNodeFields(bytes, node, level, to - from, content);
  }

  /** The cuts, from 0 to `count`, that share the cells among the fewest nodes, fullest first. */
  packedCuts(): number[] {
    const cuts = [0];
    for (let index = 1; index < this.count; index++) {
      if (this.space(cuts[cuts.length - 1], index + 1) > NODE_CAPACITY) {
        cuts.push(index);
      }
    }
    cuts.push(this.count);
    return cuts;
  }

  /** As many cuts as `packedCuts`, moved so that neighbours are about equally full. */
  evenCuts(): number[] {
    const cuts = this.packedCuts();
    for (let cut = cuts.length - 2; cut > 0; cut--) {
      const start = cuts[cut - 1];
      const end = cuts[cut + 1];
      while (this.space(cuts[cut] - 1, end) < this.space(start, cuts[cut])) {
        cuts[cut]--;
      }
    }
    return cuts;
  }
}
