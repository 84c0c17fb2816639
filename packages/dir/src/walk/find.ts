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
  /** Where it comes among its parent's `files`. */
  place: number;
  /** Its own are from `start` up to `end`. Most visits share one array, which spares growing many. */
  files: string[];
  start: number;
  end: number;
  below: Visit[];
}

function newVisit(path: string, depth: number, ancestors: Ancestors, place: number): Visit {
  return { path, depth, ancestors, place, files: [], start: 0, end: 0, below: [] };
}

function addBelow(visit: Visit, path: string, ancestors: Ancestors): Visit {
  const inner = newVisit(path, visit.depth + 1, ancestors, visit.files.length);
  visit.below.push(inner);
  return inner;
}

/** The answer is held whole anyway, so unlike a walk this lists many directories at once. */
function* findSteps(root: string, options: WalkOptions): Steps<string[]> {
  checkOptions('findFiles', options, WALK_RULES);
  const { filter, stats, followLinks, signal, maxDepth = Number.POSITIVE_INFINITY } = options;
  const inspector = new Inspector(options);
  const needsOnlyNames = !filter && !stats && !followLinks;
  const shared: string[] = [];

  function takeNames(visit: Visit, dirents: Dirent[], pending: Visit[]): void {
    // Below the root, a path always ends in a name.
    const prefix = visit.depth === 0 ? prefixOf(visit.path) : visit.path + slash;
    visit.files = shared;
    visit.start = shared.length;
    for (const dirent of dirents) {
      if (dirent.isDirectory()) {
        if (visit.depth + 1 < maxDepth) {
          pending.push(addBelow(visit, prefix + dirent.name, undefined));
        }
      } else if (inspector.isWanted(dirent.name)) {
        shared.push(prefix + dirent.name);
      }
    }
    visit.end = shared.length;
  }

  const top = newVisit(root, 0, undefined, 0);
  for (let visits = [top]; visits.length > 0; visits = visits.flatMap(({ below }) => below)) {
    visits = needsOnlyNames ? yield* crawl(visits, takeNames, signal) : visits;
    yield* forEach(visits, (visit) => {
      signal?.throwIfAborted();
      return search(visit, inspector);
    });
  }
  if (maxDepth === 0) {
    return [];
  }
  // It grows if there are more than these.
  const paths = new Array<string>(shared.length);
  flatten(top, paths, 0);
  return paths;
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
      visit.end = visit.files.push(entry.path);
    }
  }
}

/** Writes depth first, whichever directory was listed first. Gives the index after the last. */
function flatten({ files, start, end, below }: Visit, paths: string[], from: number): number {
  let at = from;
  let place = start;
  for (const inner of below) {
    while (place < inner.place) {
      paths[at++] = files[place++];
    }
    at = flatten(inner, paths, at);
  }
  while (place < end) {
    paths[at++] = files[place++];
  }
  return at;
}

/** The path of everything below `root` that is not a directory. */
export function findFiles(root: string, options: WalkOptions = {}): Promise<string[]> {
  return runAsync(findSteps(root, options));
}

/** The blocking form of {@link findFiles}. */
export function findFilesSync(root: string, options: WalkOptions = {}): string[] {
  return runSync(findSteps(root, options));
}
