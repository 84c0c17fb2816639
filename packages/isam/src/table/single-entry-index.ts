import { KeyEntry } from '../codec/key.js';
import type { Values } from '../codec/row.js';
import { KeyIndex, recordNumberAt } from './key-index.js';

/** A key with at most one entry a row, which can be kept up without making any object. */
export class SingleEntryIndex extends KeyIndex {
  readonly #terms: unknown[] = [];
  readonly #leaving = new KeyEntry();
  readonly #arriving = new KeyEntry();
  #removes = false;
  #puts = false;

  plan(id: number, before: Values | undefined, after: Values | undefined): void {
    const isTouched = !this.isUntouched(before, after);
    const leaving = this.#leaving;
    const arriving = this.#arriving;
    const had = isTouched && before !== undefined && this.#encode(leaving, id, before);
    const has = isTouched && after !== undefined && this.#encode(arriving, id, after);
    const stays = had && has && leaving.key.compare(arriving.key) === 0;
    this.#removes = had && !stays;
    this.#puts = has && !(stays && leaving.value.compare(arriving.value) === 0);
    if (this.#puts && this.cursor.seek(arriving.key) && !stays) {
      throw this.duplicate(arriving.key, recordNumberAt(this.cursor));
    }
  }

  apply(): void {
    // Putting comes first, while the cursor is still where `plan` left it.
    if (this.#puts) {
      this.forest.put(this.cursor, this.#arriving.key, this.#arriving.value);
    }
    if (this.#removes) {
      this.remove(this.#leaving.key);
    }
  }

  forEachEntry(id: number, values: Values, visit: (entry: KeyEntry) => void): void {
    if (this.#encode(this.#arriving, id, values)) {
      visit(this.#arriving);
    }
  }

  #encode(entry: KeyEntry, id: number, values: Values): boolean {
    const hasEntry = this.codec.takeTerms(values, this.#terms);
    if (hasEntry) {
      this.codec.encodeEntry(entry, this.#terms, values, id);
    }
    return hasEntry;
  }
}
