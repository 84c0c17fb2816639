import { appendPath } from '@kit/path';
import type { Catalog } from '../catalog/catalog.js';
import type { Folder } from '../catalog/folder-tree.js';
import { hasStandIn, markOf } from '../catalog/presence.js';
import { folderFor, mountStep, plainStep, type Step } from '../catalog/volumes.js';
import { CabinetError } from '../errors.js';
import { type Failure, failureOf, hasVanished, isFailure } from './failure.js';
import type { Ignore } from './ignore.js';
import type { Listener, Tally } from './listener.js';
import type { Listing, ListJob } from './listing.js';
import { isCurrent, unpackStamp } from './stamp.js';
import type { Workers } from './workers.js';

export interface Visit {
  folder: Folder;
  path: string;
  device: number;
  ignore: Ignore;
}

/** A folder that has files to read. */
export interface UnreadFolder {
  visit: Visit;
  stamps: Float64Array;
  remaining: number;
  /** To store once all are read, unless one of them proves it wrong. */
  digest: string | null;
}

/** A file that is new, or that may have changed. */
export interface UnreadFile {
  name: string;
  size: number;
  /** Its place among its folder's stamps. */
  index: number;
  within: UnreadFolder;
  /** Its row, if it has one. */
  id: number | undefined;
}

const MOST_FOLDERS_IN_A_TASK = 64;

function jobFor({ folder, path, device, ignore }: Visit): ListJob {
  return { path, device, ignore, digest: folder.digest };
}

/** The first half of a scan: lists the tree, drops the rows of what is gone, and reads nothing. */
export class Survey {
  readonly #catalog: Catalog;
  readonly #workers: Workers;
  readonly #listener: Listener;
  readonly #tally: Tally;
  readonly #pending: Visit[] = [];
  readonly #unread: UnreadFile[] = [];

  constructor(catalog: Catalog, workers: Workers, listener: Listener, tally: Tally) {
    this.#catalog = catalog;
    this.#workers = workers;
    this.#listener = listener;
    this.#tally = tally;
  }

  async run(root: Visit): Promise<UnreadFile[]> {
    const pending = this.#pending;
    pending.push(root);
    await this.#workers.keepBusy(() => {
      const share = Math.ceil(pending.length / this.#workers.mostTasks);
      const count = Math.min(share, MOST_FOLDERS_IN_A_TASK);
      return count > 0 ? this.#list(pending.splice(-count), root) : undefined;
    });
    // In the order of the catalogue's key, where adding is quickest and leaves the fullest pages.
    return this.#unread.sort(
      (one, other) => one.within.visit.folder.id - other.within.visit.folder.id,
    );
  }

  async #list(visits: Visit[], root: Visit): Promise<void> {
    const catalog = this.#catalog;
    const results = await this.#workers.pool.run('listFolders', {
      jobs: visits.map(jobFor),
      ownFiles: [catalog.path, `${catalog.path}-log`],
    });
    const listed: [Visit, Listing, Map<string, Step>][] = [];
    for (const [index, result] of results.entries()) {
      const visit = visits[index];
      if (!isFailure(result)) {
        listed.push([visit, result, await this.#findMounts(visit, result)]);
      } else if (visit === root) {
        throw new CabinetError('UNREACHABLE_ROOT', result.message);
      } else {
        this.#skip(result);
      }
    }
    catalog.db.transaction(() => {
      for (const [visit, listing, mounts] of listed) {
        // What could not be seen is not known to be gone, so its rows stay.
        const unreadable = new Set(listing.unreadable.map(({ name }) => name));
        this.#meetFiles(visit, listing, unreadable);
        this.#meetFolders(visit, listing, unreadable, mounts);
        for (const { message } of listing.unreadable) {
          this.#skip({ code: 'UNREADABLE', message });
        }
      }
    });
    this.#listener.listing(this.#tally.unchanged + this.#unread.length);
  }

  #skip(failure: Failure): void {
    if (!hasVanished(failure)) {
      this.#tally.skipped++;
      this.#listener.skipped(failure.message);
    }
  }

  /** A mount point that will not say what it is joins the listing's unreadable entries. */
  async #findMounts(visit: Visit, listing: Listing): Promise<Map<string, Step>> {
    const mounts = new Map<string, Step>();
    for (const { name, device } of listing.folders) {
      if (device !== visit.device) {
        try {
          mounts.set(name, await mountStep(appendPath(visit.path, name), name, device));
        } catch (error) {
          listing.unreadable.push({ name, message: failureOf(error).message });
        }
      }
    }
    return mounts;
  }

  #meetFiles(visit: Visit, listing: Listing, unreadable: Set<string>): void {
    const catalog = this.#catalog;
    const tally = this.#tally;
    if (!listing.files) {
      tally.unchanged += listing.count;
      tally.bytes += listing.bytes;
      return;
    }
    const rows = new Map(Array.from(catalog.filesIn(visit.folder), (row) => [row.name, row]));
    const digest = unreadable.size === 0 ? listing.digest : null;
    const { names, stamps } = listing.files;
    const within: UnreadFolder = { visit, stamps, remaining: 0, digest };
    for (const [index, name] of names.entries()) {
      const file = unpackStamp(stamps, index);
      const row = rows.get(name);
      rows.delete(name);
      if (row && isCurrent(row, file)) {
        tally.unchanged++;
        tally.bytes += file.size;
        if (row.link !== file.link) {
          catalog.files.update(row.id, { link: file.link });
        }
      } else {
        within.remaining++;
        this.#unread.push({ name, size: file.size, index, within, id: row?.id });
      }
    }
    for (const { name, id } of rows.values()) {
      if (!unreadable.has(name)) {
        catalog.files.delete(id);
        tally.gone++;
      }
    }
    catalog.setDigest(visit.folder, within.remaining === 0 ? digest : null);
  }

  #meetFolders(
    visit: Visit,
    listing: Listing,
    unreadable: Set<string>,
    mounts: Map<string, Step>,
  ): void {
    const catalog = this.#catalog;
    const unseen = new Set(visit.folder.children.filter(({ name }) => !unreadable.has(name)));
    const byName = new Map<string, Folder[]>();
    for (const child of unseen) {
      byName.set(child.name, [...(byName.get(child.name) ?? []), child]);
    }
    for (const { name, device } of listing.folders) {
      const step = mounts.get(name) ?? plainStep(name);
      if (!step.isVirtual && !unreadable.has(name)) {
        const folder = catalog.enter(visit.folder, folderFor(byName.get(name) ?? [], step), step);
        unseen.delete(folder);
        this.#queue({ folder, path: appendPath(visit.path, name), device, ignore: visit.ignore });
      }
    }
    if (unseen.size > 0) {
      this.#drop([...unseen]);
    }
  }

  /** A root within a root has its own patterns, and its own guard against being emptied. */
  #queue(visit: Visit): void {
    const catalog = this.#catalog;
    const { folder, path } = visit;
    const root = catalog.roots.get(folder);
    if (!root) {
      this.#pending.push(visit);
      return;
    }
    let mark: string;
    try {
      if (hasStandIn(catalog, folder)) {
        this.#listener.kept(folder);
        return;
      }
      mark = markOf(path);
    } catch (error) {
      this.#skip(failureOf(error));
      return;
    }
    catalog.setRoot(folder, { ...root, scanned: new Date(), mark });
    this.#pending.push({ ...visit, ignore: { root: path, patterns: root.ignore } });
  }

  #drop(folders: Folder[]): void {
    const catalog = this.#catalog;
    const holdsFiles = (folder: Folder): boolean => catalog.countBeneath(folder) > 0;
    const keeps = (folder: Folder): boolean =>
      catalog.roots.has(folder) ||
      (Boolean(folder.volume) && (holdsFiles(folder) || catalog.holdsRoot(folder)));
    const { files, kept } = catalog.drop(folders, keeps);
    this.#tally.gone += files;
    for (const folder of kept) {
      this.#listener.kept(folder);
    }
  }
}
