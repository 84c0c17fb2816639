import { createResultSet, type ResultSet, type ResultSetOptions } from '@kit/resultset';
import type { FileRow } from './tables.js';

/** Files with the same size and SHA-256. */
export interface Duplicates {
  size: number;
  ids: number[];
  /** How many times the content takes up space: hard links to one file count once. */
  copies: number;
}

// In byte order, equal contents come together, and within those the links to one file.
const AT = { size: 0, sha256: 8, link: 40, id: 48, end: 56 };
const NO_LINK = -1;

export function wastedBytes({ size, copies }: Pick<Duplicates, 'size' | 'copies'>): number {
  return size * (copies - 1);
}

/** Sorts files by content. A key would do it too, but its random writes made scans a third slower. */
export class DuplicateFinder {
  readonly #sorted: ResultSet<Uint8Array>;
  readonly #entry = Buffer.alloc(AT.end);

  constructor(options: Pick<ResultSetOptions<Uint8Array>, 'memoryLimit' | 'encryptTemp'>) {
    this.#sorted = createResultSet({ ...options, entrySize: AT.end, dropDuplicates: false });
  }

  add({ id, size, sha256, link }: FileRow): void {
    if (size > 0) {
      const entry = this.#entry;
      entry.writeDoubleBE(size, AT.size);
      entry.set(sha256, AT.sha256);
      entry.writeDoubleBE(link ?? NO_LINK, AT.link);
      entry.writeDoubleBE(id, AT.id);
      this.#sorted.add(entry);
    }
  }

  /** The groups that waste space, by size. */
  *groups(): Generator<Duplicates> {
    this.#sorted.finalize();
    const entry = this.#entry.fill(0);
    let group: Duplicates = { size: 0, ids: [], copies: 0 };
    let lastLink = NO_LINK;
    for (const next of this.#sorted) {
      const isSameContent = entry.compare(next, 0, AT.link, 0, AT.link) === 0;
      entry.set(next);
      if (!isSameContent) {
        if (group.copies > 1) {
          yield group;
        }
        group = { size: entry.readDoubleBE(AT.size), ids: [], copies: 0 };
      }
      const link = entry.readDoubleBE(AT.link);
      group.copies += Number(!isSameContent || link === NO_LINK || link !== lastLink);
      group.ids.push(entry.readDoubleBE(AT.id));
      lastLink = link;
    }
    if (group.copies > 1) {
      yield group;
    }
  }

  [Symbol.dispose](): void {
    this.#sorted.close();
  }
}
