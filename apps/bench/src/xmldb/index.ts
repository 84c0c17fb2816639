import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Benchmark, type Measurement, timed } from '../benchmark.js';
import { Names } from '../names.js';
import { installPeers } from '../peers.js';
import { type DiscStore, openKit, openSqlite } from './contenders.js';

const FEW = 10_000;
const MANY = 100_000;
const SEARCHES = 500;

function titleOf(number: number): string {
  const names = new Names(number);
  return `${names.word()} ${names.word()} / ${names.word()} ${number}`;
}

/** Shaped like XFLAIM's sample discs. */
function* discs(count: number): Generator<string> {
  const names = new Names(1);
  for (let number = 0; number < count; number++) {
    const tracks = Array.from({ length: names.pick([8, 10, 12, 14]) }, (_none, at) => {
      const words = Array.from({ length: names.pick([1, 2, 2, 3]) }, () => names.word());
      const offset = at * 15_000 + (number % 9000);
      return `<track index="${at + 1}" offset="${offset}">${words.join(' ')}</track>\n`;
    });
    const head = `<id>${number}</id>\n<title>${titleOf(number)}</title>\n<genre>jazz</genre>\n`;
    yield `<?xml version="1.0"?>\n<disc>\n${head}${tracks.join('')}</disc>\n`;
  }
}

function sumOfIds(searches: string[], find: (text: string) => number[]): number {
  return searches.flatMap(find).reduce((sum, id) => sum + id, 0);
}

function measure(folder: string, open: (path: string) => DiscStore): Measurement[] {
  const path = join(folder, 'discs');
  function load(count: number): [DiscStore, Measurement] {
    rmSync(path, { force: true });
    const store = open(path);
    const all = [...discs(count)];
    const work = `Load ${count.toLocaleString('en')} discs under two indexes`;
    return [store, timed(work, 's', () => store.load(all) ?? count)];
  }
  const [small, few] = load(FEW);
  small.close();
  const [store, many] = load(MANY);
  const names = new Names(2);
  const titles = Array.from({ length: SEARCHES }, (_none, at) => titleOf(at * 97));
  const parts = titles.map(() => `${names.word()} ${names.word()}`.slice(1, -1));
  const reads = [
    timed('Find a title', 'µs', () => sumOfIds(titles, store.withTitle), SEARCHES),
    timed('Find part of a track', 'µs', () => sumOfIds(parts, store.withTrackContaining), SEARCHES),
    timed('A query that reads every disc', 's', () => store.countLateTracks(150_000)),
  ];
  store.close();
  return [
    few,
    many,
    { work: 'The second ÷ the first', cost: many.cost / few.cost, answer: 0 },
    ...reads,
    { work: 'File size, MB', cost: statSync(path).size / 1e6, answer: 0 },
  ];
}

export const xmldb: Benchmark = {
  prepare: installPeers,
  contenders: {
    kit: (folder) => measure(folder, openKit),
    'better-sqlite3': (folder) => measure(folder, openSqlite),
  },
};
