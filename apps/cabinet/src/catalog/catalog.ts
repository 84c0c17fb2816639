import { dirname, sep } from 'node:path';
import { makeDirSync } from '@kit/dir';
import { realPathSync } from '@kit/filehdl';
import { codeOf } from '@kit/internal';
import { type Database, openDatabase, type Table } from '@kit/isam';
import { appendPath, splitRoot } from '@kit/path';
import { CabinetError } from '../errors.js';
import {
  about,
  CATALOG_VERSION,
  type FileRow,
  files,
  folders,
  NO_PARENT,
  roots,
} from './tables.js';

// Long enough for a search to finish, short enough not to look stuck behind a scan.
const LOCK_TIMEOUT = 2000;

/** An open catalogue: its tables, and the translation between paths and folder numbers. */
export class Catalog {
  readonly path: string;
  readonly db: Database;
  readonly files: Table<typeof files>;
  readonly folders: Table<typeof folders>;
  readonly roots: Table<typeof roots>;
  readonly #folderPaths = new Map([[NO_PARENT, '']]);

  constructor(path: string, db: Database) {
    this.path = realPathSync(path);
    this.db = db;
    const versions = db.table(about);
    const { version } = versions.get(1) ?? { version: CATALOG_VERSION };
    if (version !== CATALOG_VERSION) {
      const message = `${path} is a version ${version} catalogue, which needs a newer Cabinet`;
      throw new CabinetError('UNSUPPORTED_CATALOG', message);
    }
    if (versions.count() === 0) {
      versions.add({ version });
    }
    this.files = db.table(files);
    this.folders = db.table(folders);
    this.roots = db.table(roots);
  }

  pathOf(file: FileRow): string {
    return appendPath(this.#folderPath(file.folder), file.name);
  }

  /** The number of the folder `name` in `parent`, which is added if it is new. */
  folderIn(parent: number, name: string): number {
    return (
      this.folders.key('byParent').get([parent, name])?.id ?? this.folders.add({ parent, name })
    );
  }

  /** Notes that a scan of a real, absolute path begins, and gives its folder's number. */
  startScan(path: string): number {
    const { drive, root, rest } = splitRoot(path);
    let folder = this.folderIn(NO_PARENT, drive + root);
    for (const name of rest.split(sep).filter((part) => part !== '')) {
      folder = this.folderIn(folder, name);
    }
    this.#forgetRoot(folder);
    this.roots.add({ folder, scanned: new Date() });
    return folder;
  }

  /** Removes a folder and all beneath it, and gives the number of files that it held. */
  dropFolder(top: number): number {
    let dropped = 0;
    const pending = [top];
    for (const folder of pending) {
      for (const child of this.folders.key('byParent').range({ eq: [folder] })) {
        pending.push(child.id);
      }
      for (const file of this.files.key('byFolder').range({ eq: [folder] })) {
        this.files.delete(file.id);
        dropped++;
      }
      this.#forgetRoot(folder);
      this.folders.delete(folder);
    }
    return dropped;
  }

  [Symbol.dispose](): void {
    this.db.close();
  }

  #forgetRoot(folder: number): void {
    const root = this.roots.key('byFolder').get([folder]);
    if (root) {
      this.roots.delete(root.id);
    }
  }

  #folderPath(id: number): string {
    let path = this.#folderPaths.get(id);
    if (path === undefined) {
      const folder = this.folders.get(id);
      if (!folder) {
        throw new Error(`${this.path} lists files in folder ${id}, which it does not have`);
      }
      path = appendPath(this.#folderPath(folder.parent), folder.name);
      this.#folderPaths.set(id, path);
    }
    return path;
  }
}

function open(path: string, readOnly: boolean): Catalog {
  const db = openDatabase(path, { readOnly, lockTimeout: LOCK_TIMEOUT });
  try {
    return db.transaction(() => new Catalog(path, db));
  } catch (error) {
    db.close();
    throw error;
  }
}

/** Creates the catalogue if there is none. */
export function openCatalogToWrite(path: string): Catalog {
  makeDirSync(dirname(path), { parents: true, mode: 0o700 });
  return open(path, false);
}

export function openCatalogToRead(path: string): Catalog {
  try {
    return open(path, true);
  } catch (cause) {
    if (codeOf(cause) === 'FILE_NOT_FOUND' || codeOf(cause) === 'TABLE_NOT_FOUND') {
      const message = `there is no catalogue in ${path}; make one with: cabinet scan <folder>`;
      throw new CabinetError('NO_CATALOG', message, { cause });
    }
    throw cause;
  }
}
