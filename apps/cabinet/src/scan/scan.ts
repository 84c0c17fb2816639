import { FileError, fileInfoSync, realPathSync } from '@kit/filehdl';
import { codeOf } from '@kit/internal';
import { appendPath } from '@kit/path';
import type { Catalog } from '../catalog/catalog.js';
import { CabinetError } from '../errors.js';
import { type Fingerprint, fingerprint } from './fingerprint.js';
import { Survey, type UnreadFile } from './survey.js';
import type { ReadingProgress, ScanListener, Tally } from './tally.js';

/** About how much reading a kill can lose. */
const COMMIT_MILLISECONDS = 1000;

/** The real path, so that a folder reached by two names is not catalogued as its own duplicate. */
export function resolveRoot(folder: string): string {
  try {
    if (fileInfoSync(folder).type === 'directory') {
      return realPathSync(folder);
    }
  } catch (cause) {
    if (codeOf(cause) !== 'NOT_FOUND') {
      throw cause;
    }
    throw new CabinetError('NOT_A_FOLDER', `there is no folder ${folder}`, { cause });
  }
  throw new CabinetError('NOT_A_FOLDER', `${folder} is not a folder`);
}

/** Makes the catalogue agree with everything beneath `root`, which comes from `resolveRoot`. */
export function scan(catalog: Catalog, root: string, listener: ScanListener): Tally {
  const tally: Tally = { read: 0, unchanged: 0, gone: 0, skipped: 0, bytes: 0 };
  const unread = catalog.db.transaction(() => new Survey(catalog, tally, listener).run(root));
  const progress: ReadingProgress = {
    files: 0,
    totalFiles: unread.length,
    bytes: 0,
    totalBytes: unread.reduce((sum, file) => sum + file.size, 0),
  };

  function tryToRead({ folder, name }: UnreadFile): Fingerprint | undefined {
    try {
      return fingerprint(appendPath(folder.path, name), (count) => {
        progress.bytes += count;
        listener.reading(progress);
      });
    } catch (error) {
      if (!(error instanceof FileError || error instanceof CabinetError)) {
        throw error;
      }
      tally.skipped++;
      listener.skipped(error);
      return undefined;
    }
  }

  function record(file: UnreadFile): void {
    const bytesAfter = progress.bytes + file.size;
    const found = tryToRead(file);
    store(catalog, file, found);
    if (found) {
      tally.read++;
      tally.bytes += found.size;
    }
    progress.files++;
    progress.bytes = bytesAfter;
    listener.reading(progress);
  }

  while (progress.files < unread.length) {
    const deadline = performance.now() + COMMIT_MILLISECONDS;
    catalog.db.transaction(() => {
      do {
        record(unread[progress.files]);
      } while (progress.files < unread.length && performance.now() < deadline);
    });
  }
  return tally;
}

function store({ files }: Catalog, file: UnreadFile, found: Fingerprint | undefined): void {
  if (file.id === undefined) {
    if (found) {
      files.add({ folder: file.folder.id, name: file.name, ...found });
    }
  } else if (found) {
    files.update(file.id, found);
  } else {
    // Its old checksums may no longer be true, and could pass it off as a duplicate.
    files.delete(file.id);
  }
}
