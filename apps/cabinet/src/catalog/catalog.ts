import { realPathSync } from '@kit/filehdl';
import type { AnyDefinition, Database, Table } from '@kit/isam';
import { appendPath } from '@kit/path';
import { CabinetError } from '../errors.js';
import { type Folder, FolderTree, lineOf, pathOf, subtree } from './folder-tree.js';
import { about, CATALOG_VERSION, type FileRow, files, folders, roots } from './tables.js';
import type { Step } from './volumes.js';

export interface Root {
  scanned: Date;
  ignore: string[];
  mark: string | null;
}

export interface Dropped {
  files: number;
  /** The folders that were spared, each with all beneath it. */
  kept: Folder[];
}

/** An open catalogue. Its folders and roots are also held in memory. */
export class Catalog {
  readonly path: string;
  readonly db: Database;
  readonly files: Table<typeof files>;
  readonly tree: FolderTree;
  readonly roots = new Map<Folder, Root>();
  readonly #folders: Table<typeof folders>;
  readonly #roots: Table<typeof roots>;
  readonly #paths = new Map<number, string>();

  constructor(path: string, db: Database, canWrite: boolean) {
    this.path = realPathSync(path);
    this.db = db;
    const versions = db.table(about);
    const version = versions.get(1)?.version;
    if (version !== undefined && version > CATALOG_VERSION) {
      const message = `${path} is a version ${version} catalogue, which needs a newer Cabinet`;
      throw new CabinetError('UNSUPPORTED_CATALOG', message);
    }
    if (canWrite && version !== CATALOG_VERSION) {
      versions.delete(1);
      versions.add({ id: 1, version: CATALOG_VERSION });
    }
    function open<Definition extends AnyDefinition>(definition: Definition): Table<Definition> {
      return canWrite
        ? db.table(definition, { migrate: true })
        : (db.table(definition.name) as unknown as Table<Definition>);
    }
    this.files = open(files);
    this.#folders = open(folders);
    this.#roots = open(roots);
    this.tree = new FolderTree(this.#folders.scan());
    for (const { folder, scanned, ignore, mark } of this.#roots.scan()) {
      const root = { scanned, ignore: (ignore ?? []) as string[], mark: mark ?? null };
      this.roots.set(this.tree.get(folder), root);
    }
  }

  pathOf({ folder, name }: Pick<FileRow, 'folder' | 'name'>): string {
    let path = this.#paths.get(folder);
    if (path === undefined) {
      path = pathOf(this.tree.get(folder));
      this.#paths.set(folder, path);
    }
    return appendPath(path, name);
  }

  filesIn(folder: Folder): Iterable<FileRow> {
    return this.files.key('byFolder').range({ eq: [folder.id] });
  }

  countBeneath(top: Folder): number {
    const byFolder = this.files.key('byFolder');
    let count = 0;
    for (const { id } of subtree(top)) {
      count += byFolder.count({ eq: [id] });
    }
    return count;
  }

  /** Roots and volumes: the folders whose records only the user may drop. */
  isSource(folder: Folder): boolean {
    return this.roots.has(folder) || Boolean(folder.volume);
  }

  isWithinRoot(folder: Folder): boolean {
    return lineOf(folder).some((step) => step !== folder && this.roots.has(step));
  }

  holdsRoot(folder: Folder): boolean {
    return [...this.roots.keys()].some((root) => lineOf(root).includes(folder));
  }

  /** The roots, and the volumes that are mounted within them, by path. */
  sources(): Folder[] {
    return [...subtree(this.tree.top)].filter(
      (folder) => this.roots.has(folder) || (folder.volume && this.isWithinRoot(folder)),
    );
  }

  /** Gives the child of `parent` that a step leads to. `found` is that child, if it has a row. */
  enter(parent: Folder, found: Folder | undefined, { name, volume, label }: Step): Folder {
    if (!found) {
      const row = { parent: parent.id, name, volume, label, digest: null };
      return this.tree.add({ id: this.#folders.add(row), ...row });
    }
    // A version 1 row that looks ordinary may be a mount point whose disk is away, so it waits.
    if (volume !== '' && (found.volume !== volume || found.label !== label)) {
      this.#folders.update(found.id, { volume, label });
      Object.assign(found, { volume, label });
    }
    return found;
  }

  setDigest(folder: Folder, digest: string | null): void {
    if (folder.digest !== digest) {
      this.#folders.update(folder.id, { digest });
      folder.digest = digest;
    }
  }

  setRoot(folder: Folder, root: Root): void {
    this.removeRoot(folder);
    this.#roots.add({ folder: folder.id, ...root });
    this.roots.set(folder, root);
  }

  removeRoot(folder: Folder): void {
    const row = this.#roots.key('byFolder').get([folder.id]);
    if (row) {
      this.#roots.delete(row.id);
      this.roots.delete(folder);
    }
  }

  /** Removes folders and all beneath them, apart from those that `keeps` names. */
  drop(tops: Folder[], keeps: (folder: Folder) => boolean): Dropped {
    const dropped: Dropped = { files: 0, kept: [] };
    const enters = (folder: Folder): boolean => {
      const isKept = keeps(folder);
      if (isKept) {
        dropped.kept.push(folder);
      }
      return !isKept;
    };
    const emptied = tops.flatMap((top) => [...subtree(top, enters)]);
    const leadingToKept = new Set(dropped.kept.flatMap(lineOf));
    const removed = new Set(emptied.filter((folder) => !leadingToKept.has(folder)));
    for (const folder of emptied) {
      for (const { id } of this.files.key('byFolder').entries({ eq: [folder.id] })) {
        this.files.delete(id);
        dropped.files++;
      }
      if (removed.has(folder)) {
        this.#folders.delete(folder.id);
      } else {
        this.setDigest(folder, null);
      }
    }
    this.tree.remove(removed);
    return dropped;
  }

  [Symbol.dispose](): void {
    this.db.close();
  }
}
