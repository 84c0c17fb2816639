import type { Dirent } from 'node:fs';
import { forEach, runAsync, runSync, type Steps } from '@kit/internal';
import { slash } from '@kit/path';
import { checkOptions } from '../errors.js';
import { type DirEntry, listDirectory, prefixOf } from '../listing.js';
import { crawl } from './crawl.js';
import { type Ancestors, Inspector } from './inspector.js';
import { WALK_RULES, type WalkOptions } from './options.js';

interface Visit {
  path: string;
  depth: number;
  ancestors: Ancestors;
  /** How many of its parent's files come before it. */
  place: number;
  files: string[];
  below: Visit[];
}

function addBelow(visit: Visit, path: string, ancestors: Ancestors): Visit {
  const place = visit.files.length;
  const inner: Visit = { path, depth: visit.depth + 1, ancestors, place, files: [], below: [] };
  visit.below.push(inner);
  return inner;
}

/** The answer is held whole anyway, so unlike a walk this lists many directories at once. */
function* findSteps(root: string, options: WalkOptions): Steps<string[]> {
  checkOptions('findFiles', options, WALK_RULES);
  const { filter, stats, followLinks, signal, maxDepth = Number.POSITIVE_INFINITY } = options;
  const inspector = new Inspector(options);
  const needsOnlyNames = !filter && !stats && !followLinks;

  function takeNames(visit: Visit, dirents: Dirent[], pending: Visit[]): void {
    // Below the root, a path always ends in a name.
    const prefix = visit.depth === 0 ? prefixOf(visit.path) : visit.path + slash;
    for (const dirent of dirents) {
      if (dirent.isDirectory()) {
        if (visit.depth + 1 < maxDepth) {
          pending.push(addBelow(visit, prefix + dirent.name, undefined));
        }
      } else if (inspector.isWanted(dirent.name)) {
        visit.files.push(prefix + dirent.name);
      }
    }
  }

  const top: Visit = { path: root, depth: 0, ancestors: undefined, place: 0, files: [], below: [] };
  for (let visits = [top]; visits.length > 0; visits = visits.flatMap(({ below }) => below)) {
    visits = needsOnlyNames ? yield* crawl(visits, takeNames, signal) : visits;
    yield* forEach(visits, (visit) => {
      signal?.throwIfAborted();
      return search(visit, inspector);
    });
  }
  return maxDepth === 0 ? [] : flatten(top, []);
}

function* search(visit: Visit, inspector: Inspector): Steps<void> {
  let ancestors: Ancestors;
  let entries: DirEntry[];
  try {
    ancestors = yield* inspector.enter(visit.path, visit.ancestors);
    entries = yield* listDirectory(visit.path, visit.depth + 1);
  } catch (error) {
    if (visit.depth === 0) {
      throw error;
    }
    return inspector.report(error);
  }
  for (const entry of entries) {
    const isWanted = inspector.isWanted(entry.name);
    const isPlain = !inspector.needsExamining(entry, isWanted);
    if (!isPlain && !(yield* inspector.admits(entry, isWanted, ancestors))) {
      continue;
    }
    if (inspector.shouldEnter(entry)) {
      addBelow(visit, entry.path, ancestors);
    } else if (isWanted && entry.type !== 'directory') {
      visit.files.push(entry.path);
    }
  }
}

/** Depth first, whichever directory was listed first. */
function flatten({ files, below }: Visit, paths: string[]): string[] {
  let next = 0;
  for (let place = 0; place <= files.length; place++) {
    for (; next < below.length && below[next].place === place; next++) {
      flatten(below[next], paths);
    }
    if (place < files.length) {
      paths.push(files[place]);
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
