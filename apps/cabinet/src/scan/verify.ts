import type { Catalog } from '../catalog/catalog.js';
import { type Folder, subtree } from '../catalog/folder-tree.js';
import { isPresent } from '../catalog/presence.js';
import type { FileRow } from '../catalog/tables.js';
import { type Failure, hasVanished, isFailure } from './failure.js';
import type { Fingerprint } from './fingerprint.js';
import type { Amount, Listener } from './listener.js';
import { readFiles } from './read-files.js';
import { timeOf } from './stamp.js';
import type { Workers } from './workers.js';

/** `corrupt`: the content differs, and the time of modification does not admit it. */
export type Verdict = 'intact' | 'corrupt' | 'modified' | 'missing' | 'unreadable';

export interface VerifyOptions {
  workers: Workers;
  listener: Listener;
  onVerdict(verdict: Verdict, file: FileRow): void;
}

// A program that puts a time back may round it the other way.
const SAME_TIME = 1;

function judge(file: FileRow, result: Fingerprint | Failure): Verdict {
  if (isFailure(result)) {
    return hasVanished(result) ? 'missing' : 'unreadable';
  }
  if (Buffer.compare(result.sha256, file.sha256) === 0) {
    return 'intact';
  }
  const drift = (result.stamp?.modified ?? 0) - (timeOf(file.modified) ?? 0);
  return Math.abs(drift) <= SAME_TIME ? 'corrupt' : 'modified';
}

async function reachable(catalog: Catalog, tops: Folder[], listener: Listener): Promise<Folder[]> {
  const wanted = new Set(tops.flatMap((top) => [...subtree(top)]));
  const absent = new Set<Folder>();
  for (const folder of subtree(catalog.tree.top, ({ parent }) => !parent || !absent.has(parent))) {
    const needsLook = wanted.has(folder) && (catalog.isSource(folder) || tops.includes(folder));
    if (needsLook && folder.parent && !(await isPresent(catalog, folder))) {
      absent.add(folder);
      listener.kept(folder);
    }
  }
  for (const folder of [...absent].flatMap((top) => [...subtree(top)])) {
    wanted.delete(folder);
  }
  return [...wanted];
}

/** Reads the catalogued files beneath `tops` again, apart from those whose disk is away. */
export async function verify(
  catalog: Catalog,
  tops: Folder[],
  { workers, listener, onVerdict }: VerifyOptions,
): Promise<void> {
  const folders = await reachable(catalog, tops, listener);
  function* files(): Generator<FileRow> {
    for (const folder of folders) {
      yield* catalog.filesIn(folder);
    }
  }
  const total: Amount = { files: 0, bytes: 0 };
  for (const { size } of files()) {
    total.files++;
    total.bytes += size;
  }
  await readFiles(workers, listener, {
    files: files(),
    total,
    pathOf: (file) => catalog.pathOf(file),
    areListed: false,
    take(batch, results) {
      for (const [index, result] of results.entries()) {
        const verdict = judge(batch[index], result);
        if (verdict === 'unreadable' && isFailure(result)) {
          listener.skipped(result.message);
        }
        onVerdict(verdict, batch[index]);
      }
    },
  });
}
