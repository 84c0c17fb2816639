import type { FileInfo } from '@kit/filehdl';
import { runAsync, runSync } from '@kit/internal';
import { checkOptions } from '../errors.js';
import type { DirEntry } from '../listing.js';
import { WALK_RULES, type WalkOptions } from './options.js';
import { Walker } from './walker.js';

/** What a walk gives: with `stats: true`, every entry has them. */
export type WalkEntry<Options extends WalkOptions> = Options extends { stats: true }
  ? DirEntry & { stats: FileInfo }
  : DirEntry;

/**
 * Gives everything below `root`, depth first, each directory just before its contents. Its memory
 * does not grow with the size of a directory.
 *
 * @throws {DirError} if `root` cannot be listed. Other failures go to `onError`.
 * @example
 * for await (const entry of walk('photos', { extensions: ['jpg'] })) console.log(entry.path);
 */
export async function* walk<const Options extends WalkOptions = WalkOptions>(
  root: string,
  options?: Options,
): AsyncIterableIterator<WalkEntry<Options>> {
  checkOptions('walk', options ?? {}, WALK_RULES);
  const walker = new Walker(root, options ?? {});
  try {
    for (let entry = await runAsync(walker.next()); entry; entry = await runAsync(walker.next())) {
      yield entry as WalkEntry<Options>;
    }
  } finally {
    await runAsync(walker.close());
  }
}

/** The blocking form of {@link walk}. */
export function* walkSync<const Options extends WalkOptions = WalkOptions>(
  root: string,
  options?: Options,
): IterableIterator<WalkEntry<Options>> {
  checkOptions('walk', options ?? {}, WALK_RULES);
  const walker = new Walker(root, options ?? {});
  try {
    for (let entry = runSync(walker.next()); entry; entry = runSync(walker.next())) {
      yield entry as WalkEntry<Options>;
    }
  } finally {
    runSync(walker.close());
  }
}
