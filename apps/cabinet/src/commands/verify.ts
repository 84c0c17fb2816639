import { printable } from '@kit/internal';
import { isInside, samePath } from '@kit/path';
import type { Catalog } from '../catalog/catalog.js';
import { type Folder, pathOf, subtree } from '../catalog/folder-tree.js';
import { recordedPath } from '../catalog/presence.js';
import { CabinetError } from '../errors.js';
import { formatCount } from '../format.js';
import { type Verdict, verify } from '../scan/verify.js';
import { Workers } from '../scan/workers.js';
import { Interruption } from '../terminal/interruption.js';
import { print } from '../terminal/output.js';
import { Display } from '../terminal/progress.js';
import type { Access } from './access.js';

const LABELS: Partial<Record<Verdict, string>> = {
  corrupt: 'changed silently',
  modified: 'modified',
  missing: 'missing',
};

function foldersAt(catalog: Catalog, typed: string): Folder[] {
  const path = recordedPath(typed);
  const leadsThere = (folder: Folder): boolean =>
    !folder.parent || isInside(pathOf(folder), path) || samePath(pathOf(folder), path);
  const found = [...subtree(catalog.tree.top, leadsThere)].filter(
    (folder) => folder.parent && samePath(pathOf(folder), path),
  );
  if (found.length === 0) {
    throw new CabinetError('UNKNOWN_FOLDER', `${path} is not a folder of the catalogue`);
  }
  return found;
}

/** Gives `false` if a file has changed silently, or cannot be read. */
export async function verifyCommand(
  access: Access,
  folders: string[],
  { threads }: { threads?: number },
): Promise<boolean> {
  await using workers = new Workers(threads);
  using catalog = await access.read();
  const tops = folders.flatMap((folder) => foldersAt(catalog, folder));
  using interruption = new Interruption('interrupted');
  workers.stopOn(interruption.signal);
  using listener = new Display();
  const counts = { intact: 0, corrupt: 0, modified: 0, missing: 0, unreadable: 0 };
  await verify(catalog, tops.length > 0 ? tops : [...catalog.roots.keys()], {
    workers,
    listener,
    onVerdict(verdict, file) {
      counts[verdict]++;
      if (LABELS[verdict]) {
        listener.erase();
        process.stdout.write(`${LABELS[verdict]}: ${printable(catalog.pathOf(file))}\n`);
      }
    },
  });
  listener.erase();
  const found = Object.entries(counts).filter(([verdict, count]) => count || verdict === 'intact');
  const words = found.map(
    ([verdict, count]) => `${formatCount(count)} ${LABELS[verdict as Verdict] ?? verdict}`,
  );
  await print([words.join(', ')]);
  return counts.corrupt + counts.unreadable === 0;
}
