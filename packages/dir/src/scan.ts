import { oneOf, type Rule, runAsync, runSync, type Steps } from '@kit/internal';
import { compareNames, compareVersions } from '@kit/path';
import { checkOptions } from './errors.js';
import { type DirEntry, listDirectory } from './listing.js';
import { LIST_RULES, type ListOptions } from './selection.js';
import * as system from './system.js';
import { Inspector } from './walk/inspector.js';

/** The options of `scanDir`. */
export interface ScanOptions extends ListOptions {
  /**
   * - `name`: by bytes, the same on every machine. The default.
   * - `alphabetical`: as a dictionary in the user's language does.
   * - `version`: `v9` before `v10`.
   */
  sort?: 'name' | 'alphabetical' | 'version' | ((first: DirEntry, second: DirEntry) => number);
}

type EntryOrder = (first: DirEntry, second: DirEntry) => number;

const AN_ORDER = oneOf(['name', 'alphabetical', 'version']);
const A_SORT: Rule = {
  expected: `${AN_ORDER.expected}, or a function`,
  accepts: (value) => typeof value === 'function' || AN_ORDER.accepts(value),
};

const RULES = { ...LIST_RULES, sort: A_SORT };

const BATCH = 256;

function byName(compare: (first: string, second: string) => number): EntryOrder {
  return (first, second) => compare(first.name, second.name);
}

function* admitted(listed: DirEntry[], inspector: Inspector): Steps<DirEntry[]> {
  const entries: DirEntry[] = [];
  for (const entry of listed) {
    if (entry.stats || (yield* inspector.admits(entry, true, undefined))) {
      entries.push(entry);
    }
  }
  return entries;
}

function* scanSteps(path: string, options: ScanOptions): Steps<DirEntry[]> {
  checkOptions('scanDir', options, RULES);
  const inspector = new Inspector(options);
  const listed = (yield* listDirectory(path, 1)).filter(({ name }) => inspector.isWanted(name));
  if (options.stats && !options.filter) {
    // Far quicker than one at a time. A failure is met again, and reported, by `admits`.
    for (let start = 0; start < listed.length; start += BATCH) {
      yield* system.examineEach(listed.slice(start, start + BATCH));
    }
  }
  const entries = listed.every(({ stats }) => stats) ? listed : yield* admitted(listed, inspector);
  // By name first, so that entries which another order finds equal do not depend on the disk.
  entries.sort(byName(compareNames));
  const { sort = 'name' } = options;
  if (sort === 'name') {
    return entries;
  }
  if (typeof sort === 'function') {
    return entries.sort(sort);
  }
  return entries.sort(byName(sort === 'version' ? compareVersions : new Intl.Collator().compare));
}

/** A directory's entries, filtered and sorted. */
export function scanDir(path: string, options: ScanOptions = {}): Promise<DirEntry[]> {
  return runAsync(scanSteps(path, options));
}

/** The blocking form of {@link scanDir}. */
export function scanDirSync(path: string, options: ScanOptions = {}): DirEntry[] {
  return runSync(scanSteps(path, options));
}
