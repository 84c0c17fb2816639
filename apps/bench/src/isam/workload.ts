import { statSync } from 'node:fs';
import type { Measurement } from '../benchmark.js';
import { seededRandom } from '../random.js';
import type { Contender, OpenContender, Person } from './contender.js';

const CACHE_SIZE = 128 * 2 ** 20;
const SMALL_CACHE_SIZE = 4 * 2 ** 20;
const ROWS = 500_000;
const COMMITS = 5000;
const RANGES = 3000;
const RANGE_ROWS = 100;
const RANKS = 300;

const random = seededRandom(1);

function below(limit: number): number {
  return Math.floor(random() * limit);
}

function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function word(): string {
  return String.fromCharCode(...times(5 + below(8), () => 97 + below(26)));
}

function shuffledPeople(firstId: number, count: number): Person[] {
  const ids = times(count, (index) => firstId + index);
  for (let index = count - 1; index > 0; index--) {
    const other = below(index + 1);
    [ids[index], ids[other]] = [ids[other], ids[index]];
  }
  return ids.map((id) => ({ id, last: word(), first: word(), city: word(), age: below(100) }));
}

/** Folds every column of a row into a sum that also depends on the order of the rows. */
function fold(sum: number, { id, last, first, city, age }: Person): number {
  const texts = last.charCodeAt(0) + first.length + city.charCodeAt(city.length - 1);
  return (Math.imul(sum, 31) + id + age + texts) | 0;
}

function foldAll(produce: (visit: (row: Person) => void) => void): number {
  let sum = 0;
  produce((row) => {
    sum = fold(sum, row);
  });
  return sum;
}

function timed(work: string, operations: number, run: () => number): Measurement {
  const start = performance.now();
  const answer = run();
  return { work: `${work}, µs`, cost: ((performance.now() - start) * 1000) / operations, answer };
}

/** Reads are run once untimed, to warm the cache and the compiler. */
function timedRead(store: Contender, work: string, count: number, run: () => number): Measurement {
  store.reading(run);
  return timed(work, count, () => store.reading(run));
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
  const getAll = (): number => ids.reduce((sum, id) => fold(sum, store.get(id)), 0);
  const getRanges = (): number =>
    foldAll((visit) => {
      for (const name of names) {
        store.range(name, RANGE_ROWS, visit);
      }
    });

  results.push(timed('Add in one durable transaction', ROWS, () => addAll([people])));
  results.push(timedRead(store, 'Random get', ROWS, getAll));
  results.push(timedRead(store, 'Full scan, a row', ROWS, () => foldAll(store.scan)));
  results.push(timedRead(store, 'Range of 100 rows by key', RANGES, getRanges));
  const { countBetween, at } = store;
  if (countBetween && at) {
    const counts = (): number => spans.reduce((sum, [a, b]) => sum + countBetween(a, b), 0);
    const ranks = (): number => ids.slice(0, RANKS).reduce((sum, id) => fold(sum, at(id - 1)), 0);
    results.push(timedRead(store, 'Count of a range', RANKS, counts));
    results.push(timedRead(store, 'Row at a position', RANKS, ranks));
  }
  const { search } = store;
  if (search) {
    const searchFor = (part: string, limit: number) => (): number =>
      [...search(18, part, limit)].reduce(fold, 0);
    results.push(timedRead(store, 'Query with no key, top 20, a row', ROWS, searchFor('a', 20)));
    results.push(
      timedRead(store, 'Query with no key, all sorted, a row', ROWS, searchFor('', ROWS)),
    );
  }
  store.close();
  results.push({ work: 'File size, MB', cost: statSync(path).size / 1e6, answer: 0 });

  store = open(path, CACHE_SIZE);
  const singles = latecomers.map((person) => [person]);
  results.push(timed('One-row durable commit', COMMITS, () => addAll(singles)));
  store.close();

  store = open(path, SMALL_CACHE_SIZE);
  const smallCache = timedRead(store, 'Random get, 4 MiB cache', ROWS, getAll);
  // The last scan shows that every store kept the single commits too.
  results.push({ ...smallCache, answer: smallCache.answer ^ foldAll(store.scan) });
  store.close();

  store = open(`${path}.loaded`, CACHE_SIZE);
  const { load } = store;
  if (load) {
    const loading = timed('Bulk load, a row', ROWS, () => {
      load(people);
      return 0;
    });
    results.push({ ...loading, answer: getRanges() });
  }
  store.close();
  return results;
}
