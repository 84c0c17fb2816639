import { hex, printable, printableJson } from '@kit/internal';
import { findFiles } from '../search/find.js';
import type { Filters, Search, Sort } from '../search/search.js';
import type { FileRecord } from '../search/sorted-files.js';
import { print, printArray } from '../terminal/output.js';
import type { Access } from './access.js';

/** The options that `find` and `export` share. */
export interface SearchOptions extends Omit<Filters, 'extensions'> {
  word?: boolean;
  sound?: boolean;
  ext?: string[];
  sort: Sort;
  reverse?: boolean;
}

export interface FindOptions extends SearchOptions {
  json?: boolean;
  long?: boolean;
  limit?: number;
}

export function searchOf(text: string, options: SearchOptions): Search {
  const { minSize, maxSize, after, before, sort, reverse = false } = options;
  const mode = (['word', 'sound'] as const).find((flag) => options[flag]) ?? 'part';
  const filters = { extensions: options.ext, minSize, maxSize, after, before };
  return { text, mode, sort, descending: reverse, ...filters };
}

export function isoTime(time: number): string | null {
  return Number.isNaN(time) ? null : new Date(time).toISOString();
}

function longLine(file: FileRecord, path: string): string {
  const modified = isoTime(file.modified)?.replace(/\.\d+/, '') ?? 'unknown';
  return `${hex(file.crc32, 8)} ${`${file.size}`.padStart(12)} ${modified} ${printable(path)}`;
}

export async function findCommand(
  access: Access,
  text: string,
  options: FindOptions,
): Promise<void> {
  using catalog = await access.read();

  function* lines(lineOf: (file: FileRecord, path: string) => string): Generator<string> {
    let room = options.limit ?? Number.POSITIVE_INFINITY;
    for (const file of findFiles(catalog, searchOf(text, options), access.isEncrypted)) {
      // A pager may keep this process for hours, and must not keep a scan out.
      catalog.db.close();
      if (room-- === 0) {
        return;
      }
      yield lineOf(file, catalog.pathOf(file));
    }
  }

  if (options.json) {
    await printArray(lines(({ size, crc32 }, path) => printableJson({ path, size, crc32 })));
  } else {
    await print(lines(options.long ? longLine : (_file, path) => printable(path)));
  }
}
