import { appendPath, compareNames } from '@kit/path';
import { CabinetError } from '../errors.js';
import type { FolderRow } from './tables.js';

const NO_PARENT = 0;

export interface Folder extends Omit<FolderRow, 'parent'> {
  parent: Folder | undefined;
  children: Folder[];
}

function detached({ id, name, volume, label, digest }: Partial<FolderRow>): Folder {
  return {
    id: id ?? NO_PARENT,
    name: name ?? '',
    volume: volume ?? null,
    label: label ?? null,
    digest: digest ?? null,
    parent: undefined,
    children: [],
  };
}

/** The catalogue's folders, in memory. */
export class FolderTree {
  /** Holds `/`, or the drives and shares. It has no row. */
  readonly top = detached({});
  readonly #byId = new Map([[NO_PARENT, this.top]]);

  /** A folder is always added after its parent, so `rows` come by record number. */
  constructor(rows: Iterable<FolderRow>) {
    for (const row of rows) {
      this.add(row);
    }
  }

  find(id: number): Folder | undefined {
    return this.#byId.get(id);
  }

  /** For a number that a row of the catalogue holds. */
  get(id: number): Folder {
    const folder = this.find(id);
    if (!folder) {
      const message = `the catalogue refers to folder ${id}, which it does not have`;
      throw new CabinetError('DAMAGED_CATALOG', message);
    }
    return folder;
  }

  add(row: FolderRow): Folder {
    const folder = detached(row);
    folder.parent = this.get(row.parent);
    folder.parent.children.push(folder);
    this.#byId.set(folder.id, folder);
    return folder;
  }

  remove(folders: Set<Folder>): void {
    for (const parent of new Set(Array.from(folders, (folder) => folder.parent))) {
      if (parent) {
        parent.children = parent.children.filter((child) => !folders.has(child));
      }
    }
    for (const { id } of folders) {
      this.#byId.delete(id);
    }
  }
}

/** The folders that lead to this one, and then itself. */
export function lineOf(folder: Folder): Folder[] {
  const line: Folder[] = [];
  for (let step = folder; step.parent; step = step.parent) {
    line.push(step);
  }
  return line.reverse();
}

export function pathOf(folder: Folder): string {
  return lineOf(folder).reduce((path, { name }) => appendPath(path, name), '');
}

/** The name of the volume that holds a folder, unless that is the system's own. */
export function volumeLabelOf(folder: Folder): string | null {
  return lineOf(folder).findLast(({ volume }) => volume)?.label ?? null;
}

/** A folder and all beneath it, depth first and by name. It leaves out what `enters` refuses. */
export function* subtree(
  top: Folder,
  enters: (folder: Folder) => boolean = () => true,
): Generator<Folder> {
  const pending = [top].filter(enters);
  for (let folder = pending.pop(); folder; folder = pending.pop()) {
    yield folder;
    const children = folder.children.filter(enters);
    for (const child of children.sort((a, b) => compareNames(b.name, a.name))) {
      pending.push(child);
    }
  }
}
