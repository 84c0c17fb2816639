import type { FileInfo } from '@kit/filehdl';
import { runAsync, runSync, type Steps } from '@kit/internal';
import type { DirEntry } from './listing.js';
import type { WalkOptions } from './walk-options.js';
import { Walker } from './walker.js';

/** What a walk gives: with `stats: true`, every entry has them. */
export type WalkEntry<Options extends WalkOptions> = Options extends { stats: true }
  ? DirEntry & { stats: FileInfo }
  : DirEntry;

/**
 * Gives everything below `root`, depth first, each directory just before its contents.
 *
 * @throws {DirError} if `root` cannot be listed. Other failures go to `onError`.
 * @example
 * for await (const entry of walk('photos', { extensions: ['jpg'] })) console.log(entry.path);
 */
export async function* walk<const Options extends WalkOptions = WalkOptions>(
  root: string,
  options?: Options,
): AsyncIterableIterator<WalkEntry<Options>> {
  const walker = new Walker(root, options ?? {});
  for (let entry = await runAsync(walker.next()); entry; entry = await runAsync(walker.next())) {
    yield entry as WalkEntry<Options>;
  }
}

/** The blocking form of {@link walk}. */
export function* walkSync<const Options extends WalkOptions = WalkOptions>(
  root: string,
  options?: Options,
): IterableIterator<WalkEntry<Options>> {
  const walker = new Walker(root, options ?? {});
  for (let entry = runSync(walker.next()); entry; entry = runSync(walker.next())) {
    yield entry as WalkEntry<Options>;
  }
}

function* findFilesSteps(root: string, options: WalkOptions): Steps<string[]> {
  const walker = new Walker(root, options);
  const paths: string[] = [];
  for (let entry = yield* walker.next(); entry; entry = yield* walker.next()) {
    if (entry.type !== 'directory') {
      paths.push(entry.path);
    }
  }
  return paths;
}

/** The path of everything below `root` that is not a directory. */
export function findFiles(root: string, options: WalkOptions = {}): Promise<string[]> {
  return runAsync(findFilesSteps(root, options));
}

/** The blocking form of {@link findFiles}. */
export function findFilesSync(root: string, options: WalkOptions = {}): string[] {
  return runSync(findFilesSteps(root, options));
}
