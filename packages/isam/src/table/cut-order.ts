// A tree holds a long value cut short, so among the entries that are alike up to the cut, its
// order is arbitrary. This puts each such group in the order of the whole values, from the rows.
import { pastPrefix } from '../codec/bounds.js';
import { damaged } from '../errors.js';
import { ByteReader } from '../storage/byte-reader.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { type Seeker, TreeCursor } from '../tree/cursor.js';
import { RangeWalk, rank } from '../tree/range.js';
import { type KeyIndex, recordNumberAt } from './key-index.js';
import { Sorter } from './sorter.js';

interface Group {
  version: number;
  /** The position of its first entry. */
  start: number;
  /** Where each entry is stored, counted from `start`, in their true order. */
  offsets: number[];
}

const OFFSET_SIZE = 6;

/** What is worked out from a key's rows. It keeps the last answers, for as long as they hold. */
export class WholeKeys {
  readonly index: KeyIndex;
  readonly #storedKey = new ByteWriter();
  #group: Group | undefined;
  #row: { version: number; id: number; terms: Map<string, unknown[]> } | undefined;

  constructor(index: KeyIndex) {
    this.index = index;
  }

  /** A row can change beyond the cut and keep its entries, so both trees count. */
  get version(): number {
    return this.index.tree.version + this.index.table.parts.rows.tree.version;
  }

  /** The whole terms of the entry that a cursor is on. */
  termsAt(cursor: TreeCursor): unknown[] {
    const { index, version } = this;
    const id = recordNumberAt(cursor);
    cursor.copyKey(this.#storedKey);
    if (this.#row?.id !== id || this.#row.version !== version) {
      this.#row = { version, id, terms: index.termsByKey(id) };
    }
    const terms = this.#row.terms.get(this.#storedKey.toLatin1());
    if (!terms) {
      const doubt = index.isComputed ? '; if its function has changed, give it a new version' : '';
      throw damaged(`${index.codec.label} has an entry that row ${id} does not give${doubt}`);
    }
    return terms;
  }

  copyWholeKey(cursor: TreeCursor, target: ByteWriter): void {
    if (cutAt(cursor) === 0) {
      cursor.copyKey(target);
    } else {
      this.index.codec.encodeWholeKey(target, this.termsAt(cursor), recordNumberAt(cursor));
    }
  }

  /** The group of the cut entry at `position`, whose key starts with `shared`. */
  groupAt(position: number, shared: ByteWriter): Group {
    if (!this.#group || !holds(this.#group, position, this.version)) {
      this.#group = this.#sortGroup(shared);
    }
    if (!holds(this.#group, position, this.version)) {
      throw damaged(`the entries of ${this.index.codec.label} are out of order`);
    }
    return this.#group;
  }

  #sortGroup(shared: ByteWriter): Group {
    const { index, version } = this;
    const cursor = new TreeCursor(index.tree);
    // A value that is exactly as long as the limit starts alike, and is not in the group.
    const walk = new RangeWalk(cursor, { low: shared, high: pastPrefix(shared) });
    const ids: number[] = [];
    let start = rank(cursor, shared);
    while (walk.step()) {
      if (cutAt(cursor) === shared.length) {
        ids.push(recordNumberAt(cursor));
      } else if (ids.length === 0) {
        start++;
      }
    }
    // Row by row, so that the entries of each are worked out once.
    const offsets = ids.map((_id, offset) => offset).sort((a, b) => ids[a] - ids[b]);
    return {
      version,
      start,
      offsets: ids.length > 1 ? this.#inWholeOrder(start, offsets) : offsets,
    };
  }

  #inWholeOrder(start: number, offsets: number[]): number[] {
    const cursor = new TreeCursor(this.index.tree);
    const sorter = new Sorter(this.index.table.home.spill);
    const entry = new ByteWriter();
    try {
      for (const offset of offsets) {
        cursor.seekPosition(start + offset);
        this.copyWholeKey(cursor, entry);
        entry.length = entry.reserve(OFFSET_SIZE).writeUIntBE(offset, entry.length, OFFSET_SIZE);
        sorter.add(entry);
      }
      return Array.from(sorter.sorted(), ({ bytes, length }) =>
        bytes.readUIntBE(length - OFFSET_SIZE, OFFSET_SIZE),
      );
    } finally {
      sorter.close();
    }
  }
}

function holds({ version, start, offsets }: Group, position: number, now: number): boolean {
  return version === now && position >= start && position < start + offsets.length;
}

/** How much of its key a cut entry shares with its group. 0 if the entry is not cut. */
function cutAt(cursor: TreeCursor): number {
  return cursor.openValue(new ByteReader()).varint();
}

/** Moves through a key that has a limit as if it had none. */
export class WholeSeeker implements Seeker {
  readonly #keys: WholeKeys;
  readonly #cursor: TreeCursor;
  readonly #probe = new ByteWriter();
  #group: Group | undefined;
  #position = 0;
  /** The stored entry that the cursor is on, for as long as the tree has that version. */
  readonly #placed = { position: 0, version: -1 };

  constructor(keys: WholeKeys) {
    this.#keys = keys;
    this.#cursor = new TreeCursor(keys.index.tree);
  }

  get count(): number {
    return this.#cursor.count;
  }

  get version(): number {
    return this.#keys.version;
  }

  seek(key: ByteWriter): boolean {
    this.#placed.version = -1;
    const isStored = this.#cursor.seek(key) && cutAt(this.#cursor) === 0;
    const near = this.#cursor.position();
    // If the key belongs in a group, the tree takes it to that group or to just beside it.
    const group = isStored
      ? undefined
      : (this.#groupFor(key, near) ?? this.#groupFor(key, near - 1));
    if (!group) {
      this.#position = near;
      return isStored;
    }
    let low = group.start;
    let high = group.start + group.offsets.length;
    let isFound = false;
    while (low < high) {
      this.#position = Math.floor((low + high) / 2);
      this.copyKey(this.#probe);
      const order = this.#probe.compare(key);
      isFound ||= order === 0;
      [low, high] = order < 0 ? [this.#position + 1, high] : [low, this.#position];
    }
    this.#position = low;
    return isFound;
  }

  seekPosition(position: number): void {
    this.#position = position;
  }

  position(): number {
    return this.#position;
  }

  settle(): boolean {
    return this.#position < this.count;
  }

  next(): boolean {
    return this.#moveTo(this.#position + 1);
  }

  previous(): boolean {
    return this.#moveTo(this.#position - 1);
  }

  copyKey(target: ByteWriter): void {
    this.#keys.copyWholeKey(this.stored(), target);
  }

  stored(): TreeCursor {
    const position = this.#position;
    const group = this.#groupFor(undefined, position);
    this.#place(group ? group.start + group.offsets[position - group.start] : position);
    return this.#cursor;
  }

  /** A walk goes from neighbour to neighbour, which needs no search from the root. */
  #place(position: number): void {
    const cursor = this.#cursor;
    const placed = this.#placed;
    const distance = placed.version === cursor.version ? position - placed.position : undefined;
    // Until the move is made, since it may fail.
    placed.version = -1;
    const hasArrived =
      distance === 0 || (distance === 1 && cursor.next()) || (distance === -1 && cursor.previous());
    if (!hasArrived) {
      cursor.seekPosition(position);
    }
    placed.position = position;
    placed.version = cursor.version;
  }

  #moveTo(position: number): boolean {
    const isInside = position >= 0 && position < this.count;
    if (isInside) {
      this.#position = position;
    }
    return isInside;
  }

  /** The group at a position, if there is one and `key` would be cut as its entries are. */
  #groupFor(key: ByteWriter | undefined, position: number): Group | undefined {
    if (position < 0 || position >= this.count) {
      return undefined;
    }
    this.#place(position);
    const cut = cutAt(this.#cursor);
    if (cut === 0) {
      return undefined;
    }
    const shared = new ByteWriter();
    this.#cursor.copyKey(shared);
    shared.length = Math.min(cut, shared.length);
    if (shared.length === 0 || key?.startsWith(shared) === false) {
      return undefined;
    }
    if (!this.#group || !holds(this.#group, position, this.version)) {
      this.#group = this.#keys.groupAt(position, shared);
    }
    return this.#group;
  }
}
