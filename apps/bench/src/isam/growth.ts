import { type Measurement, timed } from '../benchmark.js';
import type { OpenContender } from './contender.js';
import { below, foldRow, shuffledPeople, times } from './people.js';

/** Enough for all the rows, so that the depth of the trees is what differs. */
const CACHE_SIZE = 2 ** 30;
const GETS = 500_000;

function measureAt(rows: number, open: OpenContender, path: string): Measurement[] {
  const people = shuffledPeople(1, rows);
  const ids = times(GETS, () => 1 + below(rows));
  const store = open(`${path}-${rows}`, CACHE_SIZE);
  const size = `${rows.toLocaleString('en')} rows`;
  const getAll = (): number =>
    store.reading(() => ids.reduce((sum, id) => foldRow(sum, store.get(id)), 0));
  const add = timed(`Add, ${size}`, 'µs', () => store.add(people) ?? 0, rows);
  getAll();
  const get = timed(`Random get, ${size}`, 'µs', getAll, GETS);
  store.close();
  return [add, get];
}

export function runGrowth(open: OpenContender, path: string): Measurement[] {
  const [small, large] = [500_000, 5_000_000].map((rows) => measureAt(rows, open, path));
  const growth = ['Add', 'Random get'].map((work, at) => {
    return {
      work: `${work}, the larger ÷ the smaller`,
      cost: large[at].cost / small[at].cost,
      answer: 0,
    };
  });
  return [...small, ...large, ...growth];
}
