import type { Dir, Dirent } from 'node:fs';
import type { FileInfo, FileType } from '@kit/filehdl';
import { fileTypeOf, hasCode, quietly, type Steps } from '@kit/internal';
import { appendPath, compareNames, pathFromBytes } from '@kit/path';
import { attempt, failure } from './errors.js';
import * as system from './system.js';

/** One file, directory or link that a listing or a walk met. */
export interface DirEntry {
  /** The root as it was given, followed by the names that lead here. */
  path: string;
  name: string;
  type: FileType;
  /** 1 for the root's own entries. */
  depth: number;
  /** Present when the `stats` option is set. */
  stats?: FileInfo;
}

export function isMangled({ name }: Dirent): boolean {
  return name.includes('\ufffd');
}

/** Node decodes names fastest but mangles those that are not UTF-8; then we read bytes. */
function* readDirents(path: string): Steps<Dirent<string | Buffer>[]> {
  try {
    const entries = yield* system.readdir(path);
    if (!entries.some(isMangled)) {
      return entries;
    }
  } catch (error) {
    // Where a file system lists no types, Node looks each name up, and misses a mangled one.
    if (!hasCode(error, 'ENOENT')) {
      throw error;
    }
  }
  return yield* system.readdirAsBytes(path);
}

/** What comes before a name in the path of a directory's entry. */
export function prefixOf(path: string): string {
  return appendPath(path, '_').slice(0, -1);
}

function toEntries(dirents: Dirent<string | Buffer>[], path: string, depth: number): DirEntry[] {
  const prefix = prefixOf(path);
  // Not `map`, whose arrays change kind once V8 optimises it, which has every caller compiled again.
  const entries: DirEntry[] = [];
  for (const dirent of dirents) {
    const name = typeof dirent.name === 'string' ? dirent.name : pathFromBytes(dirent.name);
    entries.push({ path: prefix + name, name, type: fileTypeOf(dirent), depth });
  }
  return entries;
}

/** A whole directory at once, which is fastest. It is read at `location`, and known as `path`. */
export function* listDirectory(path: string, depth: number, location = path): Steps<DirEntry[]> {
  return toEntries(yield* attempt('list', path, readDirents(location)), path, depth);
}

const BATCH = 1024;

/** A directory in batches. It closes itself at the end, so a small one is never left open. */
export class DirReader {
  readonly #path: string;
  readonly #depth: number;
  #directory: Dir | undefined;

  private constructor(directory: Dir, path: string, depth: number) {
    this.#directory = directory;
    this.#path = path;
    this.#depth = depth;
  }

  static *open(path: string, depth: number, location = path): Steps<DirReader> {
    return new DirReader(yield* attempt('list', path, system.opendir(location)), path, depth);
  }

  get isOpen(): boolean {
    return this.#directory !== undefined;
  }

  /** The next entries, last name first, to be taken with `pop`. None means the end. */
  *read(most = BATCH): Steps<DirEntry[]> {
    if (!this.#directory) {
      return [];
    }
    try {
      const dirents = yield* system.readSome(this.#directory, most);
      if (dirents.length < most) {
        yield* this.close();
      }
      const entries = toEntries(dirents, this.#path, this.#depth);
      return entries.sort((first, second) => compareNames(second.name, first.name));
    } catch (error) {
      yield* quietly(this.close());
      throw failure('list', this.#path, error);
    }
  }

  *close(): Steps<void> {
    const directory = this.#directory;
    this.#directory = undefined;
    if (directory) {
      yield* attempt('close', this.#path, system.closedir(directory));
    }
  }
}
