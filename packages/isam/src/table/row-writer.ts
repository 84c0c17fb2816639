import { describeValue } from '@kit/internal';
import { badArgument } from '../arguments.js';
import type { Values } from '../codec/row.js';
import { IsamError } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { EntryLoader } from './entry-loader.js';
import type { KeyIndex } from './key-index.js';
import type { LiveTable } from './live-table.js';
import { RowLoader } from './row-loader.js';

export type GivenRow = Record<string, unknown>;

/** A row that has been checked, and its record number if it has one yet. */
export type Prepared = [id: number | undefined, values: Values];

/** Changes a table's rows. It reads the caller's objects before it seeks, as getters may run. */
export class RowWriter {
  readonly #table: LiveTable;
  readonly #encoded = new ByteWriter();

  constructor(table: LiveTable) {
    this.#table = table;
  }

  add(row: GivenRow): number {
    const values = this.#table.parts.rows.codec.prepare(row);
    const id = this.#chosenId(row);
    return this.#change(() => this.#insert(id, values));
  }

  /** Adds all of the rows or none, and gives how many. Their key entries are sorted first. */
  addMany(rows: Iterable<GivenRow>): number {
    return this.load(this.#prepared(rows));
  }

  load(rows: Iterable<Prepared>): number {
    const table = this.#table;
    return table.transaction(() =>
      table.whileBusy('adding many rows', () =>
        EntryLoader.run(table, (entries) => this.#loadRows(rows, entries)),
      ),
    );
  }

  update(id: number, changes: GivenRow): void {
    this.#rewrite('update', id, this.#table.parts.rows.codec.prepareChanges(changes), changes);
  }

  replace(id: number, row: GivenRow): void {
    this.#rewrite('replace', id, this.#table.parts.rows.codec.prepare(row), row);
  }

  delete(id: number): boolean {
    return this.#change(() => {
      const before = this.#table.parts.rows.valuesOf(id);
      if (before) {
        this.#write(id, before, undefined);
      }
      return before !== undefined;
    });
  }

  /** Gives the first of `count` record numbers that `add` will never choose. */
  reserve(count: number): number {
    return this.#table.change(() => {
      const first = this.#nextIds(count);
      this.raiseLastId(first + count - 1);
      return first;
    });
  }

  raiseLastId(id: number): void {
    const { tree } = this.#table.parts.rows;
    if (id > tree.root.sequence) {
      this.#table.home.forest.setSequence(tree, id);
    }
  }

  /** Refuses a row that claims another record number than the one it has. */
  checkSameId(id: number, row: GivenRow): void {
    const claimed = this.#chosenId(row) ?? id;
    if (claimed !== id) {
      const subject = `the record number of a row cannot change, so ${this.#table.parts.rows.idColumn}`;
      throw badArgument(subject, `${id}`, claimed);
    }
  }

  *#prepared(rows: Iterable<GivenRow>): Generator<Prepared> {
    for (const row of rows) {
      const values = this.#table.parts.rows.codec.prepare(row);
      yield [this.#chosenId(row), values];
    }
  }

  #chosenId(row: GivenRow): number | undefined {
    const column = this.#table.parts.rows.codec.idColumn;
    const id = column?.valueIn(row) as number | undefined;
    if (id !== undefined && !(Number.isSafeInteger(id) && id > 0)) {
      const message = `${column?.label} must be an integer from 1 to 2^53 - 1`;
      throw new IsamError('INVALID_VALUE', `${message}, got ${describeValue(id)}`);
    }
    return id;
  }

  /** A blob is stored before its row can be refused, so there must be a way back. */
  #change<Result>(work: () => Result): Result {
    const table = this.#table;
    return table.parts.blobs ? table.transaction(work) : table.change(work);
  }

  #nextIds(count: number): number {
    const last = this.#table.parts.rows.tree.root.sequence;
    if (count > Number.MAX_SAFE_INTEGER - last) {
      throw new IsamError(
        'LIMIT_REACHED',
        `${this.#table.name} has used its highest record number`,
      );
    }
    return last + 1;
  }

  #insert(chosenId: number | undefined, values: Values): number {
    const { rows } = this.#table.parts;
    const id = chosenId ?? this.#nextIds(1);
    if (rows.seek(id)) {
      throw rows.duplicate(id);
    }
    this.#write(id, undefined, values);
    this.raiseLastId(id);
    return id;
  }

  #loadRows(rows: Iterable<Prepared>, entries: EntryLoader): number {
    const {
      blobs,
      rows: { codec },
    } = this.#table.parts;
    const loader = new RowLoader(this.#table);
    let count = 0;
    try {
      for (const [chosenId, given] of rows) {
        const id = chosenId ?? this.#nextIds(1);
        const values = blobs?.store(codec.columns, undefined, given) ?? given;
        codec.encode(this.#encoded, values);
        for (const index of this.#indexesCovering(id)) {
          entries.add(index, id, values);
        }
        loader.add(id, this.#encoded);
        this.raiseLastId(id);
        count++;
      }
      loader.finish();
      return count;
    } finally {
      this.#encoded.reset();
      loader.close();
    }
  }

  /** A value in `changed` that is `undefined` stays as it is. */
  #rewrite(action: string, id: number, changed: Values, given: GivenRow): void {
    this.checkSameId(id, given);
    this.#change(() => {
      const before = this.#table.parts.rows.valuesOf(id);
      if (!before) {
        throw new IsamError('ROW_NOT_FOUND', `${this.#table.name} has no row ${id} to ${action}`);
      }
      const after = changed.map((value, index) => (value === undefined ? before[index] : value));
      this.#write(id, before, after);
    });
  }

  /** The rows' cursor must have just sought `id`. All that can refuse comes before any change. */
  #write(id: number, before: Values | undefined, given: Values | undefined): void {
    const { forest } = this.#table.home;
    const { rows, blobs } = this.#table.parts;
    const after = given && blobs ? this.#withBlobsStored(before, given) : given;
    const indexes = this.#indexesCovering(id);
    if (after) {
      rows.codec.encode(this.#encoded, after);
    }
    for (const index of indexes) {
      index.plan(id, before, after);
    }
    if (after) {
      forest.put(rows.cursor, rows.key, this.#encoded);
      this.#encoded.reset();
    } else {
      forest.remove(rows.cursor, rows.key);
    }
    for (const index of indexes) {
      index.apply();
    }
    blobs?.release(before, after);
  }

  #withBlobsStored(before: Values | undefined, after: Values): Values | undefined {
    const { rows, blobs } = this.#table.parts;
    return this.#table.whileBusy('storing a blob', () =>
      blobs?.store(rows.codec.columns, before, after),
    );
  }

  #indexesCovering(id: number): KeyIndex[] {
    const { online, offline } = this.#table.parts;
    if (offline.length === 0) {
      return online;
    }
    return [...online, ...offline.filter(({ tree }) => id <= tree.root.sequence)];
  }
}
