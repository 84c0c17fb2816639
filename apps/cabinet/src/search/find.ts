import type { Catalog } from '../catalog/catalog.js';
import { nameTest, sortKeyOf, typeOf } from './names.js';
import type { Filters, Search, Sort } from './search.js';
import { type FileRecord, recordOf, sortedFiles } from './sorted-files.js';

// The range of a Date, which this shifts to above zero.
const EARLIEST_TIME = -8.64e15;

function digits(value: number): string {
  return value.toFixed().padStart(17, '0');
}

const SORT_KEYS: Record<Sort, (file: FileRecord) => string> = {
  path: () => '',
  name: ({ name }) => sortKeyOf(name),
  type: ({ name }) => `${typeOf(name)}\0${sortKeyOf(name)}`,
  size: ({ size }) => digits(size),
  modified: ({ modified }) => (Number.isNaN(modified) ? '' : digits(modified - EARLIEST_TIME)),
};

function hasExtension(name: string, extension: string): boolean {
  return extension === ''
    ? typeOf(name) === ''
    : name.slice(1).toLowerCase().endsWith(`.${extension}`);
}

function passes(file: FileRecord, filters: Filters): boolean {
  const { extensions, minSize = 0, maxSize = Number.POSITIVE_INFINITY, after, before } = filters;
  return (
    file.size >= minSize &&
    file.size <= maxSize &&
    (after === undefined || file.modified >= after) &&
    (before === undefined || file.modified < before) &&
    (!extensions || extensions.some((extension) => hasExtension(file.name, extension)))
  );
}

/** Answers one search by reading every row, which is quicker than to build an index for it. */
export function* findFiles(
  catalog: Catalog,
  search: Search,
  isEncrypted: boolean,
): Generator<FileRecord> {
  const keyOf = SORT_KEYS[search.sort];
  const matchesName = nameTest(search.text, search.mode);
  using matches = sortedFiles((file) => `${keyOf(file)}\0${catalog.pathOf(file)}`, {
    encryptTemp: isEncrypted,
  });
  for (const row of catalog.files.scan()) {
    if (matchesName(row.name)) {
      const file = recordOf(row);
      if (passes(file, search)) {
        matches.add(file);
      }
    }
  }
  matches.finalize();
  if (search.descending) {
    for (let file = matches.last(); file; file = matches.previous()) {
      yield file;
    }
  } else {
    yield* matches;
  }
}
