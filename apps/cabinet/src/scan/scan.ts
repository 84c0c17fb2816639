import { fileInfoSync } from '@kit/filehdl';
import { appendPath } from '@kit/path';
import type { Catalog } from '../catalog/catalog.js';
import type { Folder } from '../catalog/folder-tree.js';
import { hasStandIn, isEmptyFolder, markOf, sourcesAt } from '../catalog/presence.js';
import { folderFor, follow, type Step, stepsTo } from '../catalog/volumes.js';
import { CabinetError } from '../errors.js';
import type { Listener, Tally } from './listener.js';
import { readFiles } from './read-files.js';
import { Recorder } from './record.js';
import { Survey, type Visit } from './survey.js';
import type { Workers } from './workers.js';

export interface ScanOptions {
  workers: Workers;
  listener: Listener;
  /** Replaces the patterns that the root had. */
  ignore?: string[];
}

function refuseIfUnplugged(catalog: Catalog, path: string, steps: Step[]): void {
  const folder = follow(catalog.tree, steps);
  const isBareMountPoint =
    isEmptyFolder(path) &&
    steps.at(-1)?.volume === '' &&
    sourcesAt(catalog, path).some((source) => source !== folder);
  if (isBareMountPoint || (folder && hasStandIn(catalog, folder))) {
    const cause = `${path} is empty, as if its disk were unplugged`;
    const message = `${cause}. Its records are kept; to drop them, use cabinet forget`;
    throw new CabinetError('UNREACHABLE_ROOT', message);
  }
}

async function begin(catalog: Catalog, path: string, ignore?: string[]): Promise<Visit> {
  const steps = await stepsTo(path);
  refuseIfUnplugged(catalog, path, steps);
  const { device } = fileInfoSync(path);
  const mark = markOf(path);
  return catalog.db.transaction(() => {
    let folder: Folder = catalog.tree.top;
    for (const step of steps) {
      folder = catalog.enter(folder, folderFor(folder.children, step), step);
    }
    const patterns = ignore ?? catalog.roots.get(folder)?.ignore ?? [];
    catalog.setRoot(folder, { scanned: new Date(), ignore: patterns, mark });
    return { folder, path, device, ignore: { root: path, patterns } };
  });
}

/** Makes the catalogue agree with all that is beneath a real, absolute path. */
export async function scan(catalog: Catalog, path: string, options: ScanOptions): Promise<Tally> {
  const { workers, listener, ignore } = options;
  const tally: Tally = { read: 0, unchanged: 0, gone: 0, skipped: 0, bytes: 0 };
  const root = await begin(catalog, path, ignore);
  const unread = await new Survey(catalog, workers, listener, tally).run(root);
  const recorder = new Recorder(catalog, listener, tally);
  await readFiles(workers, listener, {
    files: unread.values(),
    total: { files: unread.length, bytes: unread.reduce((sum, { size }) => sum + size, 0) },
    pathOf: ({ within, name }) => appendPath(within.visit.path, name),
    areListed: true,
    take: (files, results) => recorder.record(files, results),
  });
  return tally;
}
