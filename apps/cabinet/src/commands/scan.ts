import { fileInfoSync, realPathSync } from '@kit/filehdl';
import { hasCode, printable } from '@kit/internal';
import type { Catalog } from '../catalog/catalog.js';
import { pathOf } from '../catalog/folder-tree.js';
import { isPresent } from '../catalog/presence.js';
import { CabinetError, isExpected } from '../errors.js';
import { formatBytes, formatCount } from '../format.js';
import type { Tally } from '../scan/listener.js';
import { scan } from '../scan/scan.js';
import { Workers } from '../scan/workers.js';
import { Interruption } from '../terminal/interruption.js';
import { print, warn } from '../terminal/output.js';
import { Display } from '../terminal/progress.js';
import type { Access } from './access.js';

export interface ScanCommandOptions {
  /** `false` for --no-ignore. */
  ignore?: string[] | false;
  encrypt?: boolean;
  threads?: number;
}

/** The real path, so that a folder reached by two names is not catalogued as its own duplicate. */
function resolveRoot(folder: string): string {
  try {
    if (fileInfoSync(folder).type === 'directory') {
      return realPathSync(folder);
    }
  } catch (cause) {
    if (!hasCode(cause, 'NOT_FOUND')) {
      throw cause;
    }
    throw new CabinetError('NOT_A_FOLDER', `there is no folder ${folder}`, { cause });
  }
  throw new CabinetError('NOT_A_FOLDER', `${folder} is not a folder`);
}

function resolveRoots(folders: string[]): string[] {
  return folders.flatMap((folder) => {
    try {
      return [resolveRoot(folder)];
    } catch (error) {
      if (!isExpected(error)) {
        throw error;
      }
      warn(error.message);
      return [];
    }
  });
}

/** The known roots that are there now. One that the scan of another has covered is left out. */
async function* presentRoots(catalog: Catalog): AsyncGenerator<string> {
  const before = new Map(catalog.roots);
  for (const folder of catalog.sources().filter((source) => before.has(source))) {
    if (catalog.roots.get(folder) !== before.get(folder)) {
      continue;
    }
    if (await isPresent(catalog, folder)) {
      yield pathOf(folder);
    } else if (!catalog.isWithinRoot(folder)) {
      new Display().kept(folder);
    }
  }
}

function summaryOf(path: string, { bytes, ...counts }: Tally): string[] {
  const files = formatCount(counts.read + counts.unchanged, 'file');
  return [
    `${printable(path)}: ${files}, ${formatBytes(bytes)}`,
    Object.entries(counts)
      .map(([what, count]) => `${formatCount(count)} ${what}`)
      .join(', '),
  ];
}

/** Scans the folders, or with none all the roots. Gives `false` if one could not be scanned. */
export async function scanCommand(
  access: Access,
  folders: string[],
  { ignore, encrypt = false, threads }: ScanCommandOptions,
): Promise<boolean> {
  const paths = resolveRoots(folders);
  let isComplete = paths.length === folders.length;
  if (paths.length === 0 && !isComplete) {
    return false;
  }
  await using workers = new Workers(threads);
  using catalog = await (paths.length > 0 ? access.createOrChange(encrypt) : access.change());
  using interruption = new Interruption('interrupted; the next scan goes on from here');
  workers.stopOn(interruption.signal);
  for await (const path of paths.length > 0 ? new Set(paths) : presentRoots(catalog)) {
    using listener = new Display();
    try {
      const options = { workers, listener, ignore: ignore === false ? [] : ignore };
      const tally = await scan(catalog, path, options);
      listener.erase();
      await print(summaryOf(path, tally));
    } catch (error) {
      if (!hasCode(error, 'UNREACHABLE_ROOT')) {
        throw error;
      }
      listener.erase();
      warn((error as Error).message);
      isComplete = false;
    }
  }
  const count = formatCount(catalog.files.count(), 'file');
  catalog.db.close();
  await print([`Catalogue: ${printable(catalog.path)} (${count})`]);
  return isComplete;
}
