import { forEach, runAsync, runSync, type Steps } from '@kit/internal';
import { checkOptions } from '../errors.js';
import { type AnyDirent, prefixOf, readDirents, toEntry } from '../listing.js';
import { type Ancestors, Inspector } from './inspector.js';
import { WALK_RULES, type WalkOptions } from './options.js';

/** A directory's paths, with a list of the same kind in the place of each subdirectory. */
type Found = (string | Found)[];

interface Visit {
  path: string;
  depth: number;
  ancestors: Ancestors;
  found: Found;
}

/** A listing holds no file open, and with fewer than this Node's threads keep falling asleep. */
const LISTED_AT_ONCE = 256;

/** The answer is held whole anyway, so unlike a walk this lists many directories at once. */
function* findSteps(root: string, options: WalkOptions): Steps<string[]> {
  checkOptions('findFiles', options, WALK_RULES);
  const inspector = new Inspector(options);
  const found: Found = [];
  let visits: Visit[] = [{ path: root, depth: 0, ancestors: undefined, found }];
  while (visits.length > 0) {
    const deeper: Visit[] = [];
    yield* forEach(
      visits,
      (visit) => {
        options.signal?.throwIfAborted();
        return search(visit, inspector, deeper);
      },
      LISTED_AT_ONCE,
    );
    if (options.maxDepth === 0) {
      return [];
    }
    visits = deeper;
  }
  return flatten(found, []);
}

function* search(visit: Visit, inspector: Inspector, deeper: Visit[]): Steps<void> {
  let ancestors: Ancestors;
  let dirents: AnyDirent[];
  try {
    ancestors = yield* inspector.enter(visit.path, visit.ancestors);
    dirents = yield* readDirents(visit.path);
  } catch (error) {
    if (visit.depth === 0) {
      throw error;
    }
    return inspector.report(error);
  }
  const prefix = prefixOf(visit.path);
  for (const dirent of dirents) {
    const entry = toEntry(dirent, prefix, visit.depth + 1);
    const isWanted = inspector.isWanted(entry.name);
    const isPlain = !inspector.needsExamining(entry, isWanted);
    if (!isPlain && !(yield* inspector.admits(entry, isWanted, ancestors))) {
      continue;
    }
    if (inspector.shouldEnter(entry)) {
      const found: Found = [];
      visit.found.push(found);
      deeper.push({ path: entry.path, depth: entry.depth, ancestors, found });
    } else if (isWanted && entry.type !== 'directory') {
      visit.found.push(entry.path);
    }
  }
}

function flatten(found: Found, paths: string[]): string[] {
  for (const item of found) {
    if (typeof item === 'string') {
      paths.push(item);
    } else {
      flatten(item, paths);
    }
  }
  return paths;
}

/** The path of everything below `root` that is not a directory. */
export function findFiles(root: string, options: WalkOptions = {}): Promise<string[]> {
  return runAsync(findSteps(root, options));
}

/** The blocking form of {@link findFiles}. */
export function findFilesSync(root: string, options: WalkOptions = {}): string[] {
  return runSync(findSteps(root, options));
}
