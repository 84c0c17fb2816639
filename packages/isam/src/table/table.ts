import { describeValue } from '@kit/internal';
import type { Values } from '../codec/row.js';
import type { StoredRow } from '../codec/row-builder.js';
import { IsamError } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import type { Store } from '../tree/store.js';
import { badArgument, checkInteger } from './arguments.js';
import { OpenKey } from './key.js';
import type { KeyIndex } from './key-index.js';
import type { Rows } from './rows.js';

/** Implements `Table`. Each call reads the caller's objects before it seeks, as getters may run. */
export class OpenTable {
  readonly name: string;
  readonly #store: Store;
  readonly #rows: Rows;
  readonly #indexes: KeyIndex[];
  readonly #keys = new Map<string, OpenKey>();
  readonly #encoded = new ByteWriter();

  constructor(store: Store, rows: Rows, indexes: Map<string, KeyIndex>) {
    this.name = rows.table;
    this.#store = store;
    this.#rows = rows;
    this.#indexes = [...indexes.values()];
    for (const [name, index] of indexes) {
      this.#keys.set(name, new OpenKey(name, rows, index));
    }
  }

  add(row: { id?: number }): number {
    const values = this.#rows.codec.prepare(row);
    const chosenId = row.id;
    if (chosenId !== undefined && !(Number.isSafeInteger(chosenId) && chosenId > 0)) {
      const message = `${this.name}.id must be an integer from 1 to 2^53 - 1`;
      throw new IsamError('INVALID_VALUE', `${message}, got ${describeValue(chosenId)}`);
    }
    this.#rows.checkUsable();
    this.#store.checkWritable();
    return this.#store.change(this.#store.forest, () =>
      this.#insert(chosenId ?? this.#nextId(), values),
    );
  }

  get(id: number): StoredRow | undefined {
    checkInteger('a record number', id);
    this.#rows.checkUsable();
    return this.#rows.get(id);
  }

  update(id: number, changes: { id?: number }): void {
    checkInteger('a record number', id);
    const changed = this.#rows.codec.prepareChanges(changes);
    if (changes.id !== undefined && changes.id !== id) {
      throw badArgument(`the id of row ${id} cannot change, so changes.id`, `${id}`, changes.id);
    }
    this.#rows.checkUsable();
    this.#store.checkWritable();
    this.#store.change(this.#store.forest, () => {
      const before = this.#valuesOf(id);
      if (!before) {
        throw new IsamError('ROW_NOT_FOUND', `${this.name} has no row ${id} to update`);
      }
      const after = changed.map((value, index) => (value === undefined ? before[index] : value));
      this.#write(id, before, after);
    });
  }

  delete(id: number): boolean {
    checkInteger('a record number', id);
    this.#rows.checkUsable();
    this.#store.checkWritable();
    return this.#store.change(this.#store.forest, () => {
      const before = this.#valuesOf(id);
      if (before) {
        this.#write(id, before, undefined);
      }
      return before !== undefined;
    });
  }

  count(): number {
    this.#rows.checkUsable();
    return this.#rows.tree.root.count;
  }

  scan(): IterableIterator<StoredRow> {
    this.#rows.checkUsable();
    return this.#rows.scan();
  }

  key(name: string): OpenKey {
    const key = this.#keys.get(name);
    if (!key) {
      const known = [...this.#keys.keys()].join(', ') || 'none';
      const message = `${this.name} has no key ${describeValue(name)}; its keys are: ${known}`;
      throw new IsamError('KEY_NOT_FOUND', message);
    }
    return key;
  }

  #nextId(): number {
    const id = this.#rows.tree.root.sequence + 1;
    if (id > Number.MAX_SAFE_INTEGER) {
      throw new IsamError('LIMIT_REACHED', `${this.name} has used its highest record number`);
    }
    return id;
  }

  #insert(id: number, values: Values): number {
    const { tree } = this.#rows;
    if (this.#rows.seek(id)) {
      throw new IsamError('DUPLICATE_ID', `${this.name} already has a row ${id}`);
    }
    this.#write(id, undefined, values);
    if (id > tree.root.sequence) {
      this.#store.forest.setSequence(tree, id);
    }
    return id;
  }

  #valuesOf(id: number): Values | undefined {
    const row = this.#rows.get(id);
    return row && this.#rows.codec.prepareStored(row);
  }

  /** The rows' cursor must have just sought `id`. All that can refuse comes before any change. */
  #write(id: number, before: Values | undefined, after: Values | undefined): void {
    const { forest } = this.#store;
    const { codec, cursor, key } = this.#rows;
    if (after) {
      codec.encode(this.#encoded, after);
    }
    for (const index of this.#indexes) {
      index.plan(id, before, after);
    }
    if (after) {
      forest.put(cursor, key, this.#encoded);
      this.#encoded.reset();
    } else {
      forest.remove(cursor, key);
    }
    for (const index of this.#indexes) {
      index.apply();
    }
  }
}
