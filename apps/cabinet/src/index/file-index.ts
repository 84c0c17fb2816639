import type { Folder } from '../catalog/folder-tree.js';
import type { Search, Sort } from '../search/search.js';
import type { FileRecord } from '../search/sorted-files.js';
import type { TypeTotal } from '../server/answers.js';
import { type ColumnFilters, Columns } from './columns.js';
import type { DuplicateGroups } from './duplicate-groups.js';
import type { RankedFolders } from './folders.js';
import type { Contents } from './load.js';
import { Matches } from './matches.js';
import { NameIndex } from './name-index.js';
import { firstAtLeast, naturalOrder, orderBy } from './order.js';
import { keepBetween, type Selection, select, selectAll } from './selection.js';
import { SoundIndex } from './sound-index.js';

interface IndexFilters extends ColumnFilters {
  /** Only files beneath the folder with this number. */
  folder?: number;
  /** Only the file with this number, and its duplicates. */
  copiesOf?: number;
}

export interface IndexSearch extends Omit<Search, 'extensions'>, IndexFilters {}

/** Every file of a catalogue, arranged so that any search in any order takes milliseconds. */
export class FileIndex {
  readonly count: number;
  readonly folders: RankedFolders;
  readonly duplicates: DuplicateGroups;
  readonly #records: Contents['records'];
  readonly #names: NameIndex;
  readonly #sounds: SoundIndex;
  readonly #columns: Columns;
  readonly #orders: Record<Sort | 'id', Uint32Array>;
  /** The last search's matches are kept, so scrolling and jumping do not search again. */
  readonly #matchSpace: Uint32Array;
  #last: { key: string; matches: Matches } | undefined;
  /** So is what its filters let through, since they stay the same while a name is typed. */
  #filtered: { key: string; selection: Selection } | undefined;

  constructor({ records, nameBytes, folders, duplicates }: Contents) {
    const count = records.size;
    const columns = new Columns(count);
    this.#names = new NameIndex(count, nameBytes);
    this.#sounds = new SoundIndex(count);
    let position = 0;
    for (const file of records) {
      columns.set(position++, file, folders.rankOf(file.folder));
      this.#names.add(file.name);
      this.#sounds.add(file.name);
    }
    columns.finish();
    this.#sounds.finish();
    folders.addUp(columns.folderRanks, columns.sizes);
    this.#matchSpace = new Uint32Array(count);
    this.#orders = {
      id: orderBy(columns.ids, this.#matchSpace),
      name: naturalOrder(count),
      path: orderBy(columns.folderRanks, this.#matchSpace),
      type: orderBy(columns.types, this.#matchSpace),
      size: orderBy(columns.sizes, this.#matchSpace),
      modified: orderBy(columns.times, this.#matchSpace),
    };
    this.count = count;
    this.folders = folders;
    this.duplicates = duplicates;
    this.#records = records;
    this.#columns = columns;
  }

  /** How many files match, and those of them from `offset` on. */
  search(
    search: IndexSearch,
    offset: number,
    limit: number,
  ): { total: number; files: FileRecord[] } {
    const key = JSON.stringify(search);
    if (this.#last?.key !== key) {
      const { sort, descending } = search;
      const selection = this.#select(search);
      const matches = new Matches(selection, this.#orders[sort], descending, this.#matchSpace);
      this.#last = { key, matches };
    }
    const { matches } = this.#last;
    const { total } = matches;
    const files: FileRecord[] = [];
    for (let place = offset; place < Math.min(offset + limit, total); place++) {
      files.push(this.#at(matches.at(place)));
    }
    return { total, files };
  }

  file(id: number): FileRecord | undefined {
    const position = this.#positionOf(id);
    return position === undefined ? undefined : this.#at(position);
  }

  /** The types of the files beneath a folder, the one that takes most space first. */
  types(folder: Folder): TypeTotal[] {
    const { typeNames, types, sizes } = this.#columns;
    const counts = new Uint32Array(typeNames.length);
    const bytes = new Float64Array(typeNames.length);
    const { first, files } = this.folders.contents(folder);
    for (const position of this.#orders.path.subarray(first, first + files)) {
      counts[types[position]]++;
      bytes[types[position]] += sizes[position];
    }
    return typeNames
      .map((type, number) => ({ type, files: counts[number], bytes: bytes[number] }))
      .filter((total) => total.files > 0)
      .sort((a, b) => b.bytes - a.bytes || b.files - a.files);
  }

  close(): void {
    this.#records.close();
  }

  #at(position: number): FileRecord {
    return this.#records.at(position) as FileRecord;
  }

  #positionOf(id: number): number | undefined {
    const { ids } = this.#columns;
    const position = this.#orders.id[firstAtLeast(ids, this.#orders.id, id)];
    return ids[position] === id ? position : undefined;
  }

  #filter(filters: IndexFilters): Selection {
    const { copiesOf, folder } = filters;
    const selection = selectAll(this.count);
    if (copiesOf !== undefined) {
      selection.fill(0);
      for (const id of this.duplicates.of(copiesOf)?.ids ?? [copiesOf]) {
        const position = this.#positionOf(id);
        if (position !== undefined) {
          select(selection, position);
        }
      }
    }
    this.#columns.filter(selection, filters);
    if (folder !== undefined) {
      this.#keepBeneath(selection, folder);
    }
    return selection;
  }

  #select(search: IndexSearch): Selection {
    const { text, mode, sort: _sort, descending: _descending, ...filters } = search;
    const key = JSON.stringify(filters);
    if (this.#filtered?.key !== key) {
      this.#filtered = { key, selection: this.#filter(filters) };
    }
    const selection = this.#filtered.selection.slice();
    if (text !== '' && mode === 'sound') {
      this.#sounds.keepSoundingLike(selection, text);
    } else if (text !== '' && mode === 'word') {
      this.#names.keepWithWords(selection, text);
    } else if (text !== '') {
      this.#names.keepWithPart(selection, text);
    }
    return selection;
  }

  #keepBeneath(selection: Selection, id: number): void {
    if (this.folders.tree.find(id)) {
      const rank = this.folders.rankOf(id);
      keepBetween(selection, this.#columns.folderRanks, rank, this.folders.ends[rank] - 1);
    } else {
      selection.fill(0);
    }
  }
}
