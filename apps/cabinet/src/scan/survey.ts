import { type DirError, walkSync } from '@kit/dir';
import type { FileInfo } from '@kit/filehdl';
import { appendPath } from '@kit/path';
import type { Catalog } from '../catalog/catalog.js';
import { isCurrent } from './fingerprint.js';
import type { ScanListener, Tally } from './tally.js';

export interface Folder {
  id: number;
  path: string;
}

/** A file that is new, or that may have changed. */
export interface UnreadFile {
  folder: Folder;
  name: string;
  size: number;
  /** Its row, if it has one. */
  id: number | undefined;
}

interface Visit {
  folder: Folder;
  fileNames: Set<string>;
  folderNames: Set<string>;
}

/** The first half of a scan: lists the tree, drops the rows of what is gone, reads nothing. */
export class Survey {
  readonly #catalog: Catalog;
  readonly #tally: Tally;
  readonly #listener: ScanListener;
  readonly #unread: UnreadFile[] = [];
  /** The folders that the walk is inside, the root first. */
  readonly #visits: Visit[] = [];
  /** What could not be seen is not known to be gone, so its rows stay. */
  readonly #unreadable = new Set<string | undefined>();

  constructor(catalog: Catalog, tally: Tally, listener: ScanListener) {
    this.#catalog = catalog;
    this.#tally = tally;
    this.#listener = listener;
  }

  run(root: string): UnreadFile[] {
    const ownFiles = [this.#catalog.path, `${this.#catalog.path}-log`];
    const onError = (error: DirError): void => this.#skip(error);
    this.#enter(this.#catalog.startScan(root), root);
    for (const { path, name, type, depth, stats } of walkSync(root, { stats: true, onError })) {
      this.#leaveUntil(depth);
      const { folder, fileNames, folderNames } = this.#visits[depth - 1];
      if (type === 'directory') {
        folderNames.add(name);
        this.#enter(this.#catalog.folderIn(folder.id, name), path);
      } else if (type === 'file' && !ownFiles.includes(path)) {
        fileNames.add(name);
        this.#meetFile(folder, name, stats);
      }
    }
    this.#leaveUntil(0);
    return this.#unread;
  }

  #meetFile(folder: Folder, name: string, info: FileInfo): void {
    const stored = this.#catalog.files.key('byFolder').get([folder.id, name]);
    if (stored && isCurrent(stored, info)) {
      this.#tally.unchanged++;
      this.#tally.bytes += info.size;
    } else {
      this.#unread.push({ folder, name, size: info.size, id: stored?.id });
    }
    this.#listener.listing(this.#tally.unchanged + this.#unread.length);
  }

  #skip(error: DirError): void {
    if (error.code !== 'NOT_FOUND') {
      this.#unreadable.add(error.path);
    }
    this.#tally.skipped++;
    this.#listener.skipped(error);
  }

  #enter(id: number, path: string): void {
    this.#visits.push({ folder: { id, path }, fileNames: new Set(), folderNames: new Set() });
  }

  #leaveUntil(depth: number): void {
    for (const visit of this.#visits.splice(depth)) {
      if (!this.#unreadable.has(visit.folder.path)) {
        this.#dropUnseen(visit);
      }
    }
  }

  #dropUnseen({ folder, fileNames, folderNames }: Visit): void {
    const catalog = this.#catalog;
    const isGone = (name: string, seen: Set<string>): boolean =>
      !seen.has(name) && !this.#unreadable.has(appendPath(folder.path, name));
    for (const file of catalog.files.key('byFolder').range({ eq: [folder.id] })) {
      if (isGone(file.name, fileNames)) {
        catalog.files.delete(file.id);
        this.#tally.gone++;
      }
    }
    for (const child of catalog.folders.key('byParent').range({ eq: [folder.id] })) {
      if (isGone(child.name, folderNames)) {
        this.#tally.gone += catalog.dropFolder(child.id);
      }
    }
  }
}
