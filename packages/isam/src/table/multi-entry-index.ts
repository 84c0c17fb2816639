import { KeyEntry } from '../codec/key.js';
import type { Values } from '../codec/row.js';
import { IsamError } from '../errors.js';
import { ByteReader } from '../storage/byte-reader.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { MAX_CHAIN_LENGTH } from '../storage/chain.js';
import { seeking } from '../tree/forest.js';
import type { Tree } from '../tree/tree.js';
import { KeyIndex, recordNumberAt } from './key-index.js';
import type { LiveTable } from './live-table.js';
import { keyOfId, type Rows } from './rows.js';
import type { StoredKey } from './stored-table.js';

/** Each entry's key and value, as strings of bytes. */
type Entries = Map<string, string>;

const NONE: Entries = new Map();

/** A key with any number of entries a row: words, sounds, substrings, or what is computed. */
export class MultiEntryIndex extends KeyIndex {
  protected readonly entry = new KeyEntry();
  protected arriving = NONE;
  #leaving = NONE;

  plan(id: number, before: Values | undefined, after: Values | undefined): void {
    const isTouched = !this.isUntouched(before, after);
    this.#leaving = isTouched && before ? this.storedEntries(id, before) : NONE;
    this.arriving = isTouched && after ? this.entriesOf(id, after) : NONE;
    for (const key of this.codec.isUnique ? this.arriving.keys() : []) {
      if (!this.#leaving.has(key) && this.cursor.seek(this.entry.key.setLatin1(key))) {
        throw this.duplicate(this.entry.key, recordNumberAt(this.cursor));
      }
    }
  }

  apply(): void {
    const { entry, cursor } = this;
    for (const [key, value] of this.arriving) {
      if (this.#leaving.get(key) !== value) {
        cursor.seek(entry.key.setLatin1(key));
        this.forest.put(cursor, entry.key, entry.value.setLatin1(value));
      }
    }
    for (const key of this.#leaving.keys()) {
      if (!this.arriving.has(key)) {
        this.remove(entry.key.setLatin1(key));
      }
    }
    this.#leaving = NONE;
    this.arriving = NONE;
  }

  forEachEntry(id: number, values: Values, visit: (entry: KeyEntry) => void): void {
    this.#make(id, values, visit);
  }

  /** The entries that a row in the table has. */
  protected storedEntries(id: number, values: Values): Entries {
    return this.entriesOf(id, values);
  }

  /** The entries that a row should have. */
  protected entriesOf(id: number, values: Values): Entries {
    const entries: Entries = new Map();
    this.#make(id, values, ({ value }, key) => entries.set(key, value.toLatin1()));
    return entries;
  }

  /** Of two entries with one key, the first counts. */
  #make(id: number, values: Values, visit: (entry: KeyEntry, key: string) => void): void {
    const { entry, codec } = this;
    const seen = new Set<string>();
    let size = 0;
    codec.forEachCombination(this.sourcesOf(id, values), (terms, source) => {
      codec.encodeEntry(entry, terms, source, id);
      const key = entry.key.toLatin1();
      if (seen.size === seen.add(key).size) {
        return;
      }
      size += entry.key.length + entry.value.length;
      if (size > MAX_CHAIN_LENGTH / 2) {
        throw new IsamError('LIMIT_REACHED', `${codec.label} can take at most 128 MiB for a row`);
      }
      visit(entry, key);
    });
  }
}

/**
 * A key that the application computes. It lists each row's entries in a second tree, so that they
 * can be removed even if the function is missing, or no longer gives what it gave.
 */
export class ComputedIndex extends MultiEntryIndex {
  readonly listTree: Tree;
  #id = 0;

  constructor(table: LiveTable, stored: StoredKey, rows: Rows) {
    super(table, stored, rows);
    this.listTree = this.forest.tree(stored.listTree as number);
  }

  override plan(id: number, before: Values | undefined, after: Values | undefined): void {
    this.#id = id;
    super.plan(id, before, after);
  }

  override apply(): void {
    this.#list(this.#id, this.arriving);
    super.apply();
  }

  override forEachEntry(id: number, _values: Values, visit: (entry: KeyEntry) => void): void {
    this.#visitAll(this.storedEntries(id), visit);
  }

  override admit(id: number, values: Values, visit: (entry: KeyEntry) => void): void {
    const entries = this.entriesOf(id, values);
    this.#list(id, entries);
    this.#visitAll(entries, visit);
  }

  /** False if the function now gives other entries for this row than the ones that are stored. */
  isCurrent(id: number, values: Values): boolean {
    const stored = this.storedEntries(id);
    const computed = [...this.entriesOf(id, values)];
    return (
      computed.length === stored.size && computed.every(([key, value]) => stored.get(key) === value)
    );
  }

  protected override storedEntries(id: number): Entries {
    const cursor = seeking(this.listTree, keyOfId(id));
    if (!cursor.found) {
      return NONE;
    }
    const list = cursor.openValue(new ByteReader());
    const part = (): string => list.view(list.varint()).toString('latin1');
    const entries: Entries = new Map();
    for (list.byte(); list.position < list.end; ) {
      entries.set(part(), part());
    }
    return entries;
  }

  #visitAll(entries: Entries, visit: (entry: KeyEntry) => void): void {
    for (const [key, value] of entries) {
      this.entry.key.setLatin1(key);
      this.entry.value.setLatin1(value);
      visit(this.entry);
    }
  }

  #list(id: number, entries: Entries): void {
    const key = keyOfId(id);
    const cursor = seeking(this.listTree, key);
    if (entries.size > 0) {
      this.forest.put(cursor, key, encodeList(entries));
    } else if (cursor.found) {
      this.forest.remove(cursor, key);
    }
  }
}

function encodeList(entries: Entries): ByteWriter {
  const list = new ByteWriter();
  // No row starts with a zero, so a salvage cannot take a list for one.
  list.byte(0);
  for (const entry of entries) {
    for (const part of entry) {
      list.varint(part.length);
      list.length += list.reserve(part.length).write(part, list.length, 'latin1');
    }
  }
  return list;
}
