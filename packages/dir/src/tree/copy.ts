import { runAsync, runSync, type Steps } from '@kit/internal';
import { checkOptions, checkPath } from '../errors.js';
import { makeParents, unmake } from '../make.js';
import { requireDirectory } from '../status.js';
import { type Original, TreeCopier } from './copier.js';
import { refuseInside } from './inside.js';
import { COPY_RULES, type CopyTreeOptions, type TreeTotals } from './options.js';

/** Runs `work` once the parents of `to` exist, and takes them back if it fails. */
export function* withRoomAt<Result>(
  action: string,
  source: Original,
  to: string,
  work: (madeParents: string[]) => Steps<Result>,
): Steps<Result> {
  yield* refuseInside(action, source.path, source.stats, to);
  const made = yield* makeParents(to);
  try {
    // A `..` after a parent that was missing only now leads somewhere.
    if (made.length > 0) {
      yield* refuseInside(action, source.path, source.stats, to);
    }
    return yield* work(made);
  } catch (error) {
    yield* unmake(made);
    throw error;
  }
}

function* copySteps(from: string, to: string, options: CopyTreeOptions): Steps<TreeTotals> {
  checkOptions('copyTree', options, COPY_RULES);
  checkPath(to);
  options.signal?.throwIfAborted();
  const source = { path: from, stats: yield* requireDirectory('copy', from, true) };
  return yield* withRoomAt('copy', source, to, (made) =>
    new TreeCopier(options).copy(source, to, made),
  );
}

/**
 * Copies a directory and all it holds to the path `to`, or merges it into a directory that is
 * there. Nothing appears until everything is written, so a failure leaves the target as it was.
 * Links are copied as links, and modes are kept.
 *
 * @throws {DirError} `ALREADY_EXISTS` if a file exists and there is no `overwrite`;
 * `INSIDE_ITSELF` if `to` is inside `from`, by whatever path.
 */
export function copyTree(
  from: string,
  to: string,
  options: CopyTreeOptions = {},
): Promise<TreeTotals> {
  return runAsync(copySteps(from, to, options));
}

/** The blocking form of {@link copyTree}. */
export function copyTreeSync(from: string, to: string, options: CopyTreeOptions = {}): TreeTotals {
  return runSync(copySteps(from, to, options));
}
