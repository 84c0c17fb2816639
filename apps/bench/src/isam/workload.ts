import { statSync } from 'node:fs';
import { type Measurement, timed } from '../benchmark.js';
import type { Contender, OpenContender, Person } from './contender.js';
import { below, foldRow, shuffledPeople, times, word } from './people.js';

const CACHE_SIZE = 128 * 2 ** 20;
const SMALL_CACHE_SIZE = 4 * 2 ** 20;
const ROWS = 500_000;
const COMMITS = 5000;
const RANGES = 3000;
const RANGE_ROWS = 100;
const RANKS = 300;

function foldAll(produce: (visit: (row: Person) => void) => void): number {
  let sum = 0;
  produce((row) => {
    sum = foldRow(sum, row);
  });
  return sum;
}

/** Reads are run once untimed, to warm the cache and the compiler. */
function timedRead(store: Contender, work: string, count: number, run: () => number): Measurement {
  store.reading(run);
  return timed(work, 'µs', () => store.reading(run), count);
}

export function runWorkload(open: OpenContender, path: string): Measurement[] {
  const people = shuffledPeople(1, ROWS);
  const latecomers = shuffledPeople(ROWS + 1, COMMITS);
  const ids = times(ROWS, () => 1 + below(ROWS));
  const names = times(RANGES, word);
  const spans = times(RANKS, () => [word(), word()].sort());
  const results: Measurement[] = [];

  let store = open(path, CACHE_SIZE);
  const addAll = (batches: Person[][]): number => {
    for (const batch of batches) {
      store.add(batch);
    }
    // What was added is compared when it is read back.
    return 0;
  };
  const getAll = (): number => ids.reduce((sum, id) => foldRow(sum, store.get(id)), 0);
  const getRanges = (): number =>
    foldAll((visit) => {
      for (const name of names) {
        store.range(name, RANGE_ROWS, visit);
      }
    });

  results.push(timed('Add in one durable transaction', 'µs', () => addAll([people]), ROWS));
  results.push(timedRead(store, 'Random get', ROWS, getAll));
  results.push(timedRead(store, 'Full scan, a row', ROWS, () => foldAll(store.scan)));
  results.push(timedRead(store, 'Range of 100 rows by key', RANGES, getRanges));
  const { countBetween, at } = store;
  if (countBetween && at) {
    const counts = (): number => spans.reduce((sum, [a, b]) => sum + countBetween(a, b), 0);
    const ranks = (): number =>
      ids.slice(0, RANKS).reduce((sum, id) => foldRow(sum, at(id - 1)), 0);
    results.push(timedRead(store, 'Count of a range', RANKS, counts));
    results.push(timedRead(store, 'Row at a position', RANKS, ranks));
  }
  const { search } = store;
  if (search) {
    const searchFor = (part: string, limit: number) => (): number =>
      [...search(18, part, limit)].reduce(foldRow, 0);
    results.push(timedRead(store, 'Query with no key, top 20, a row', ROWS, searchFor('a', 20)));
    results.push(
      timedRead(store, 'Query with no key, all sorted, a row', ROWS, searchFor('', ROWS)),
    );
  }
  store.close();
  results.push({ work: 'File size, MB', cost: statSync(path).size / 1e6, answer: 0 });

  store = open(path, CACHE_SIZE);
  const singles = latecomers.map((person) => [person]);
  results.push(timed('One-row durable commit', 'µs', () => addAll(singles), COMMITS));
  store.close();

  store = open(path, SMALL_CACHE_SIZE);
  const smallCache = timedRead(store, 'Random get, 4 MiB cache', ROWS, getAll);
  // The last scan shows that every store kept the single commits too.
  results.push({ ...smallCache, answer: smallCache.answer ^ foldAll(store.scan) });
  store.close();

  store = open(`${path}.loaded`, CACHE_SIZE);
  const { load } = store;
  if (load) {
    const loading = timed('Bulk load, a row', 'µs', () => load(people) ?? 0, ROWS);
    results.push({ ...loading, answer: getRanges() });
  }
  store.close();
  return results;
}
