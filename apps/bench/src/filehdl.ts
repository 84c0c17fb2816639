import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { openFile, openFileSync } from '@kit/filehdl';
import {
  type Benchmark,
  fold,
  type Measurement,
  medianOf,
  timed,
  timedAsync,
} from './benchmark.js';
import { seededRandom } from './random.js';

const PAGE = 4096;
const PAGES = 16_384;

const page = new Uint8Array(PAGE);

function positions(count: number): number[] {
  const random = seededRandom(1);
  return Array.from({ length: count }, () => Math.floor(random() * PAGES) * PAGE);
}

async function measure(
  blocking: (position: number) => unknown,
  promised: (position: number) => Promise<unknown>,
): Promise<Measurement[]> {
  const [many, few] = [positions(200_000), positions(10_000)];
  function readMany(): number {
    let sum = 0;
    for (const position of many) {
      blocking(position);
      sum = fold(sum, page[PAGE - 1]);
    }
    return sum;
  }
  async function readFew(): Promise<number> {
    let sum = 0;
    for (const position of few) {
      await promised(position);
      sum = fold(sum, page[PAGE - 1]);
    }
    return sum;
  }
  return [
    await medianOf(5, () =>
      timed('Read 4 kB at a position, blocking', 'µs', readMany, many.length),
    ),
    await medianOf(5, () => timedAsync('The same, promised', 'µs', readFew, few.length)),
  ];
}

export const filehdl: Benchmark = {
  prepare: (folder) =>
    fs.writeFileSync(join(folder, 'pages'), randomBytes(PAGE * PAGES), { flush: true }),
  rounds: 5,
  contenders: {
    async kit(folder) {
      using blocking = openFileSync(join(folder, 'pages'));
      await using promised = await openFile(join(folder, 'pages'));
      return await measure(
        (position) => blocking.read(page, position),
        (position) => promised.read(page, position),
      );
    },
    async 'node:fs'(folder) {
      await using file = await fs.promises.open(join(folder, 'pages'));
      const { fd } = file;
      return await measure(
        (position) => fs.readSync(fd, page, 0, PAGE, position),
        (position) => file.read(page, 0, PAGE, position),
      );
    },
  },
};
