import { printable } from '@kit/internal';
import type { Catalog } from '../catalog/catalog.js';
import { type Folder, lineOf, volumeLabelOf } from '../catalog/folder-tree.js';
import { isPresent, recordedPath, sourcesAt } from '../catalog/presence.js';
import { CabinetError } from '../errors.js';
import { formatCount } from '../format.js';
import { print } from '../terminal/output.js';
import { describeSource } from '../terminal/progress.js';
import type { Access } from './access.js';

/** The identity of the volume that holds a folder, which tells apart two disks with one label. */
function volumeOf(folder: Folder): string | undefined {
  return lineOf(folder).findLast(({ volume }) => volume)?.volume ?? undefined;
}

async function describe(catalog: Catalog, folder: Folder): Promise<string[]> {
  const root = catalog.roots.get(folder);
  const facts = [
    formatCount(catalog.countBeneath(folder), 'file'),
    root ? `scanned ${root.scanned.toISOString().replace(/\.\d+/, '')}` : 'within another root',
    volumeOf(folder) && `volume ${volumeOf(folder)}`,
    (await isPresent(catalog, folder)) ? undefined : 'not there now',
    root?.ignore.length ? `ignoring ${root.ignore.join(' ')}` : undefined,
  ];
  return [describeSource(folder), `  ${printable(facts.filter(Boolean).join(', '))}`];
}

export async function rootsCommand(access: Access): Promise<void> {
  using catalog = await access.read();
  for (const folder of catalog.sources()) {
    await print(await describe(catalog, folder));
  }
}

function sourceToForget(catalog: Catalog, typed: string, volume: string | undefined): Folder {
  const path = recordedPath(typed);
  const found = sourcesAt(catalog, path).filter(
    (folder) =>
      volume === undefined || [volumeLabelOf(folder), volumeOf(folder) ?? ''].includes(volume),
  );
  if (found.length === 0) {
    const where = volume === undefined ? path : `${path} on ${volume}`;
    const message = `${where} is not a root of the catalogue; cabinet roots lists them`;
    throw new CabinetError('UNKNOWN_FOLDER', message);
  }
  if (found.length > 1) {
    const choices = found.map((folder) => `--volume '${volumeOf(folder) ?? ''}'`).join(' or ');
    const message = `${found.length} volumes have been at ${path}; choose with ${choices}`;
    throw new CabinetError('UNKNOWN_FOLDER', message);
  }
  return found[0];
}

/** Forgets all of the folders or, if one is unknown, none. */
export async function forgetCommand(
  access: Access,
  folders: string[],
  { volume }: { volume?: string },
): Promise<void> {
  using catalog = await access.change();
  const sources = new Set(folders.map((folder) => sourceToForget(catalog, folder, volume)));
  const lines = catalog.db.transaction(() => {
    // The deepest first, so that each is still there at its turn.
    const inOrder = catalog.sources().filter((source) => sources.has(source));
    return inOrder.reverse().flatMap((source) => {
      catalog.removeRoot(source);
      const { files, kept } = catalog.drop([source], (folder) => catalog.roots.has(folder));
      return [
        `Forgot ${describeSource(source)}: ${formatCount(files, 'file')}`,
        ...kept.map((folder) => `Kept ${describeSource(folder)}, which is a root of its own`),
      ];
    });
  });
  catalog.db.close();
  await print(lines);
}
