import { lastRecordNumber, recordNumberStart } from '../../codec/record-number.js';
import { RowReader } from '../../codec/strings.js';
import { ByteWriter } from '../../storage/byte-writer.js';
import type { LiveTable } from '../../table/live-table.js';
import { seeking } from '../../tree/forest.js';
import type { Tree } from '../../tree/tree.js';
import { type Gap, isInside, type Leaf, unlessDamaged } from './wreck.js';

/** One tree of the new file, and what it still lacks. */
export class TreeRescue {
  readonly table: LiveTable;
  readonly tree: Tree;
  readonly gaps: Gap[] = [];
  /** How many entries came from pages that may belong to an earlier commit. */
  doubtful = 0;
  readonly #isOfRows: boolean;
  readonly #key = new ByteWriter();
  readonly #value = new ByteWriter();

  constructor(table: LiveTable, tree: Tree) {
    this.table = table;
    this.tree = tree;
    this.#isOfRows = tree === table.parts.rows.tree;
  }

  /** True if a leaf that nothing links to looks like one of those that this tree lacks. */
  fits(leaf: Leaf): boolean {
    const isWanted = (key: Buffer): boolean => this.gaps.some((gap) => isInside(key, gap));
    if (!leaf.keys.every((key) => this.#isKey(key)) || !leaf.keys.some(isWanted)) {
      return false;
    }
    const entries = this.#isOfRows ? [...leaf.entries()] : [];
    return entries.every(({ value }) => !value || this.#isRow(value));
  }

  /** Adds the entries that it has no other copy of. A stray leaf may fill only the gaps. */
  take(leaf: Leaf, { isStray, isDoubtful }: { isStray: boolean; isDoubtful: boolean }): void {
    for (const { key, value } of leaf.entries()) {
      const isWanted = !isStray || this.gaps.some((gap) => isInside(key, gap));
      if (value && isWanted && this.#isKey(key) && (!this.#isOfRows || this.#isRow(value))) {
        const cursor = seeking(this.tree, this.#key.reset().appendAll(key));
        if (!cursor.found) {
          this.table.home.forest.put(cursor, this.#key, this.#value.reset().appendAll(value));
          this.doubtful += Number(isDoubtful);
        }
      }
    }
  }

  /** Applies a change from the log. */
  change(key: ByteWriter, value: ByteWriter | undefined): void {
    const { forest } = this.table.home;
    const cursor = seeking(this.tree, key);
    if (value && this.#isKey(key.view()) && (!this.#isOfRows || this.#isRow(value.view()))) {
      forest.put(cursor, key, value);
    } else if (cursor.found) {
      forest.remove(cursor, key);
    }
  }

  raiseSequence(sequence: number): void {
    if (sequence > this.tree.root.sequence) {
      this.table.home.forest.setSequence(this.tree, sequence);
    }
  }

  /** A row's key is one record number, and a chunk's is two. */
  #isKey(key: Buffer): boolean {
    const isValid = unlessDamaged(() => {
      const end = this.#isOfRows ? key.length : recordNumberStart(key, 0, key.length);
      const number = lastRecordNumber(key, 0, end);
      return recordNumberStart(key, 0, end) === 0 && number > 0 && Number.isSafeInteger(number);
    });
    return isValid ?? false;
  }

  #isRow(value: Buffer): boolean {
    const { codec } = this.table.parts.rows;
    const read = (): unknown =>
      codec.prepareStored(codec.decode(new RowReader().open(value, 0, value.length), 1), 1);
    return unlessDamaged(read) !== undefined;
  }
}
