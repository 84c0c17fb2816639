import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ResultSet } from '@kit/resultset';
import type { Catalog } from '../catalog/catalog.js';
import { DuplicateFinder } from '../catalog/duplicates.js';
import { sortKeyOf } from '../search/names.js';
import { type FileRecord, recordOf, sortedFiles } from '../search/sorted-files.js';
import { DuplicateGroups } from './duplicate-groups.js';
import { RankedFolders } from './folders.js';
import { NameIndex } from './name-index.js';

/** All that the page needs from the catalogue, which can then be closed. */
export interface Contents {
  /** By name and then folder, and mostly on disk. A file's place here is its "position". */
  records: ResultSet<FileRecord>;
  nameBytes: number;
  folders: RankedFolders;
  duplicates: DuplicateGroups;
}

export type OnProgress = (done: number, total: number) => void;

const SORT_MEMORY = 4 * 2 ** 20;
const ROWS_IN_A_TURN = 4096;

/** Lets requests be answered as it goes. */
export async function readContents(
  catalog: Catalog,
  encryptTemp: boolean,
  onProgress?: OnProgress,
): Promise<Contents> {
  const folders = new RankedFolders(catalog);
  const keyOf = ({ name, folder }: FileRecord): string =>
    `${sortKeyOf(name)}\0${folders.rankOf(folder).toString(36).padStart(6, '0')}`;
  const records = sortedFiles(keyOf, { memoryLimit: SORT_MEMORY, encryptTemp });
  try {
    using finder = new DuplicateFinder({ memoryLimit: SORT_MEMORY, encryptTemp });
    const total = catalog.files.count();
    let nameBytes = 0;
    for (const row of catalog.files.scan()) {
      records.add(recordOf(row));
      finder.add(row);
      nameBytes += NameIndex.sizeOf(row.name);
      if (records.size % ROWS_IN_A_TURN === 0) {
        onProgress?.(records.size, total);
        await nextTurn();
      }
    }
    catalog.db.close();
    const duplicates = new DuplicateGroups(finder.groups(), total);
    await records.finalizeAsync();
    return { records, nameBytes, folders, duplicates };
  } catch (error) {
    records.close();
    throw error;
  }
}
