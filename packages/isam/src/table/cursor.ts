import { checkInteger } from '../arguments.js';
import type { StoredRow } from '../codec/row-builder.js';
import { IsamError, outOfOrder } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { NumberSet } from '../storage/number-set.js';
import type { Seeker } from '../tree/cursor.js';
import type { LiveTable } from './live-table.js';
import { decodePlace, encodePlace, type PlaceKind } from './place.js';
import { type GivenRow, RowWriter } from './row-writer.js';
import type { Rows } from './rows.js';

/** Rows in some order, each under a key that sorts as they do. */
export interface Track {
  readonly table: LiveTable;
  /** Describes the order, so that a place saved in one is not taken for a place in another. */
  readonly identity: string;
  readonly seeker: Omit<Seeker, 'stored'>;
  /** True if steps may go on through an old list of rows, which only a search makes anew. */
  readonly canLag?: boolean;
  checkUsable(): void;
  /** The record number of the entry that the seeker is on. */
  id(): number;
}

type Direction = 'next' | 'previous';

const UNPLACED = -1;

/** Remembers a key, not a path to it, so no change to the table can make it lose its way. */
export class TrackCursor {
  readonly #track: Track;
  #kind: PlaceKind = 'nowhere';
  /** The key of the entry, or the lowest key after the gap. */
  readonly #key = new ByteWriter();
  #id = 0;
  /** The version of the track at which the seeker was on that entry. */
  #placedAt = UNPLACED;
  /** The version of the rows at the last search, if there was one since the last move. */
  #soughtAt = UNPLACED;
  /** Rows that were moved while they were current, and must not come again in this direction. */
  #moved: { direction: Direction; ids: NumberSet } | undefined;
  #read: { rows: Rows; version: number; row: StoredRow | undefined } | undefined;
  #writer: RowWriter | undefined;

  constructor(track: Track) {
    this.#track = track;
  }

  get row(): StoredRow | undefined {
    this.#track.checkUsable();
    if (this.#kind !== 'entry') {
      return undefined;
    }
    const { rows } = this.#track.table.parts;
    if (this.#read?.rows !== rows || this.#read.version !== rows.tree.version) {
      this.#read = { rows, version: rows.tree.version, row: rows.get(this.#id) };
    }
    return this.#read.row;
  }

  get id(): number | undefined {
    this.#track.checkUsable();
    const exists = this.#kind === 'entry' && this.#track.table.parts.rows.seek(this.#id);
    return exists ? this.#id : undefined;
  }

  get position(): number | undefined {
    return this.returnToEntry() ? this.#track.seeker.position() : undefined;
  }

  first(): boolean {
    return this.moveTo(0);
  }

  last(): boolean {
    const { seeker } = this.leave();
    seeker.seekPosition(seeker.count);
    return seeker.previous() && this.#arrive();
  }

  moveTo(position: number): boolean {
    checkInteger('a position', position);
    const { seeker } = this.leave();
    if (position < 0 || position >= seeker.count) {
      return false;
    }
    seeker.seekPosition(position);
    return seeker.settle() && this.#arrive();
  }

  next(): boolean {
    return this.#kind === 'nowhere' ? this.first() : this.step('next');
  }

  previous(): boolean {
    return this.#kind === 'nowhere' ? this.last() : this.step('previous');
  }

  update(changes: GivenRow): void {
    this.#rowWriter().update(this.#currentId('update'), changes);
  }

  delete(): void {
    this.#rowWriter().delete(this.#currentId('delete'));
  }

  save(): string {
    return encodePlace(this.#track.identity, { kind: this.#kind, id: this.#id, key: this.#key });
  }

  restore(saved: string): boolean {
    const { kind, id, key } = decodePlace(this.#track.identity, saved);
    this.leave();
    this.#kind = kind;
    this.#id = id;
    this.#key.reset().appendAll(key.view());
    if (kind === 'entry' && !this.returnToEntry()) {
      this.#kind = 'gap';
    }
    return this.#kind === 'entry';
  }

  /** Goes to the nearest entry on one side of the gap before `key`, or else stays in that gap. */
  protected find(key: ByteWriter, direction: Direction, prefix?: ByteWriter): boolean {
    this.leave();
    this.#kind = 'gap';
    this.#key.reset().appendAll(key.view());
    return this.step(direction, prefix);
  }

  /** With a `prefix`, an entry that lacks it counts as the end. */
  protected step(direction: Direction, prefix?: ByteWriter): boolean {
    const track = this.#track;
    const { seeker } = track;
    track.checkUsable();
    if (this.#moved?.direction !== direction) {
      this.#moved = undefined;
    }
    const isOnKey = this.#placedAt === seeker.version || this.#seekAfterChange(direction);
    this.#placedAt = UNPLACED;
    let hasEntry = direction === 'next' && !isOnKey ? seeker.settle() : seeker[direction]();
    while (hasEntry && this.#moved?.ids.has(track.id())) {
      hasEntry = seeker[direction]();
    }
    if (hasEntry && this.#accepts(direction, prefix)) {
      return this.#arrive();
    }
    if (this.#kind === 'entry' && direction === 'next') {
      // Nothing sorts between a key and that key with a zero after it.
      this.#key.byte(0);
    }
    this.#kind = 'gap';
    return false;
  }

  /** Puts the seeker on the current entry. `false` if there is none, or it is gone. */
  protected returnToEntry(): boolean {
    const track = this.#track;
    track.checkUsable();
    if (this.#placedAt === track.seeker.version && !track.canLag) {
      return true;
    }
    const isThere = this.#kind === 'entry' && this.#seek() && track.id() === this.#id;
    this.#placedAt = isThere ? track.seeker.version : UNPLACED;
    return isThere;
  }

  /** Gives `true` if the seeker is on an entry that the cursor has had its turn at. */
  #seekAfterChange(direction: Direction): boolean {
    const track = this.#track;
    const isOnKey = this.#seek() && this.#kind === 'entry';
    const isInPlace = isOnKey && track.id() === this.#id;
    // Without this, a loop that raises each salary would meet every row again, for ever.
    if (this.#kind === 'entry' && !isInPlace && track.table.parts.rows.seek(this.#id)) {
      this.#moved ??= { direction, ids: new NumberSet() };
      this.#moved.ids.add(this.#id);
    }
    return isOnKey;
  }

  get #rowsVersion(): number {
    return this.#track.table.parts.rows.tree.version;
  }

  #seek(): boolean {
    this.#soughtAt = this.#rowsVersion;
    return this.#track.seeker.seek(this.#key);
  }

  /** False if the entry that a step has reached lacks the prefix. */
  #accepts(direction: Direction, prefix: ByteWriter | undefined): boolean {
    const wasSought = this.#soughtAt === this.#rowsVersion;
    if (!prefix && !wasSought) {
      return true;
    }
    const key = new ByteWriter();
    this.#track.seeker.copyKey(key);
    const order = key.compare(this.#key);
    const isAhead =
      direction === 'previous' ? order < 0 : order > 0 || (order === 0 && this.#kind === 'gap');
    // In a damaged tree a search can lead back to where the cursor has been, for ever.
    if (wasSought && !isAhead) {
      throw outOfOrder();
    }
    return !prefix || key.startsWith(prefix);
  }

  /** Forgets the old place, ahead of a move that does not depend on it. */
  protected leave(): Track {
    this.#track.checkUsable();
    this.#kind = 'nowhere';
    this.#placedAt = UNPLACED;
    this.#moved = undefined;
    this.#read = undefined;
    return this.#track;
  }

  #arrive(): true {
    const track = this.#track;
    track.seeker.copyKey(this.#key);
    this.#id = track.id();
    this.#kind = 'entry';
    this.#placedAt = track.seeker.version;
    this.#soughtAt = UNPLACED;
    this.#read = undefined;
    return true;
  }

  #currentId(action: string): number {
    const { id } = this;
    if (id === undefined) {
      const message = `the cursor is not on a row of ${this.#track.table.name}`;
      throw new IsamError('NO_CURRENT_ROW', `there is nothing to ${action}: ${message}`);
    }
    return id;
  }

  #rowWriter(): RowWriter {
    this.#writer ??= new RowWriter(this.#track.table);
    return this.#writer;
  }
}
