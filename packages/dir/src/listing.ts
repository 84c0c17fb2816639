import type { Dirent } from 'node:fs';
import type { FileInfo, FileType } from '@kit/filehdl';
import { codeOf, fileTypeOf, type Steps } from '@kit/internal';
import { appendPath, pathFromBytes } from '@kit/path';
import { failure } from './errors.js';
import * as system from './system.js';

/** One file, directory or link that a walk met. */
export interface DirEntry {
  /** The walk's root as it was given, followed by the names that lead here. */
  path: string;
  name: string;
  type: FileType;
  /** 1 for the root's own entries. */
  depth: number;
  /** Present when the `stats` option is set. */
  stats?: FileInfo;
}

/** Node decodes names fastest but mangles those that are not UTF-8; then we read bytes. */
function* readDirents(path: string): Steps<Dirent<string | Buffer>[]> {
  try {
    const entries = yield* system.readdir(path);
    if (!entries.some((entry) => entry.name.includes('\ufffd'))) {
      return entries;
    }
  } catch (error) {
    // Where a file system lists no types, Node looks each name up, and misses a mangled one.
    if (codeOf(error) !== 'ENOENT') {
      throw error;
    }
  }
  return yield* system.readdirAsBytes(path);
}

export function* listDirectory(path: string, depth: number): Steps<DirEntry[]> {
  try {
    const dirents = yield* readDirents(path);
    return dirents.map((dirent) => {
      const name = typeof dirent.name === 'string' ? dirent.name : pathFromBytes(dirent.name);
      return { path: appendPath(path, name), name, type: fileTypeOf(dirent), depth };
    });
  } catch (error) {
    throw failure('list', path, error);
  }
}
