// Whether a catalogued folder is there now, and which one a path means.
import { openDirSync } from '@kit/dir';
import { fileInfoSync, realPathSync } from '@kit/filehdl';
import { hasCode } from '@kit/internal';
import { appendPath, fullPath, samePath, splitLast } from '@kit/path';
import { isExpected } from '../errors.js';
import type { Catalog } from './catalog.js';
import { type Folder, pathOf } from './folder-tree.js';
import { follow, stepsTo } from './volumes.js';

export function markOf(path: string): string {
  const { identity, created } = fileInfoSync(path);
  return `${identity}:${created?.getTime()}`;
}

export function isEmptyFolder(path: string): boolean {
  using directory = openDirSync(path);
  return directory.read() === undefined;
}

/** True if an empty directory has taken a root's place, as a mount point does without its disk. */
export function hasStandIn(catalog: Catalog, folder: Folder): boolean {
  const root = catalog.roots.get(folder);
  if (!root) {
    return false;
  }
  const path = pathOf(folder);
  return root.mark !== markOf(path) && isEmptyFolder(path) && catalog.countBeneath(folder) > 0;
}

export async function isPresent(catalog: Catalog, folder: Folder): Promise<boolean> {
  const path = pathOf(folder);
  try {
    const isThere = fileInfoSync(path).type === 'directory' && samePath(realPathSync(path), path);
    const found = isThere ? follow(catalog.tree, await stepsTo(path)) : undefined;
    return found === folder && !hasStandIn(catalog, folder);
  } catch (error) {
    if (isExpected(error)) {
      return false;
    }
    throw error;
  }
}

/** The path that a scan would have recorded, though its last folders may be gone. */
export function recordedPath(typed: string): string {
  try {
    return realPathSync(typed);
  } catch (error) {
    const last = splitLast(fullPath(typed));
    if (!last || !hasCode(error, 'NOT_FOUND', 'NOT_A_DIRECTORY', 'ACCESS_DENIED', 'IO_ERROR')) {
      throw error;
    }
    return appendPath(recordedPath(last.parent), last.name);
  }
}

/** More than one if several disks have been mounted there. */
export function sourcesAt(catalog: Catalog, path: string): Folder[] {
  return catalog.sources().filter((folder) => samePath(pathOf(folder), path));
}
