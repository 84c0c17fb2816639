import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { utimesSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import type { Measurement } from '../benchmark.js';
import { peakMemoryOf } from '../memory.js';
import { Names } from '../names.js';
import { seededRandom } from '../random.js';
import { CLI } from './command.js';

const SORTS = ['name', 'path', 'type', 'size', 'modified'];
const FILTERS = ['', '', '&type=jpg', '&minSize=100', '&after=1600000000000'];
const PHRASES = 60;
const JUMPS = 500;

/** Each phrase is typed a letter at a time, in an order and with a filter of its own. */
function typing(mode: string): string[] {
  const names = new Names(3);
  return Array.from({ length: PHRASES }).flatMap(() => {
    const two = `${names.word()} ${names.word()}`;
    const phrase = names.pick([names.word(), names.word(), two, 'img_12', '.jpg']);
    const rest = `mode=${mode}&sort=${names.pick(SORTS)}${names.pick(FILTERS)}`;
    return [...phrase].map(
      (_, at) => `text=${encodeURIComponent(phrase.slice(0, at + 1))}&${rest}`,
    );
  });
}

/** Each is in another order than the last, so none is answered from the last one's matches. */
function jumps(count: number): string[] {
  const random = seededRandom(4);
  return Array.from({ length: JUMPS }, (_, jump) => {
    return `sort=${SORTS[jump % SORTS.length]}&offset=${Math.floor(random() * count)}`;
  });
}

async function timeAll(url: string, work: string, queries: string[]): Promise<Measurement> {
  const times: number[] = [];
  let answer = 0;
  for (const query of queries) {
    const start = performance.now();
    const response = await fetch(`${url}api/files?limit=50&${query}`);
    answer += ((await response.json()) as { total: number }).total;
    times.push(performance.now() - start);
  }
  const cost = times.sort((a, b) => a - b)[Math.floor(times.length * 0.95)];
  return { work: `${work}, 95th percentile, ms`, cost, answer };
}

async function reload(url: string, catalog: string): Promise<void> {
  utimesSync(catalog, new Date(), new Date());
  for (let generation = 1; generation === 1; await delay(200)) {
    const response = await fetch(`${url}api/summary`);
    ({ generation } = (await response.json()) as { generation: number });
  }
}

export async function measureServer(catalog: string, count: number): Promise<Measurement[]> {
  const start = performance.now();
  const args = [CLI, 'serve', '--port', '0', '--catalog', catalog];
  const server = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const [url] = /http:\S+/.exec(`${await once(server.stdout, 'data')}`) ?? [''];
    const measurements = [
      { work: 'Start the server, s', cost: (performance.now() - start) / 1000, answer: 0 },
      await timeAll(url, 'Search by part', typing('part')),
      await timeAll(url, 'Search by word', typing('word')),
      await timeAll(url, 'Search by sound', typing('sound')),
      await timeAll(url, 'Sort and jump', jumps(count)),
    ];
    measurements.push(peakMemoryOf(server.pid, "The server's peak memory, MB"));
    await reload(url, catalog);
    return [...measurements, peakMemoryOf(server.pid, 'The same after loading a rescan, MB')];
  } finally {
    server.kill();
  }
}
