import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { findFiles, findFilesSync } from '@kit/dir';
import { type Benchmark, type Measurement, medianOf, timedAsync } from './benchmark.js';
import { installPeers, loadPeer } from './peers.js';
import { makeTree } from './tree.js';

interface Crawler {
  withBasePath(): Crawler;
  crawl(root: string): { sync(): string[]; withPromise(): Promise<string[]> };
}

type Find = () => string[] | Promise<string[]>;

async function timeFinding(work: string, find: Find): Promise<Measurement> {
  const measurement = await medianOf(9, () =>
    timedAsync(work, 'ms', async () => (await find()).length),
  );
  return { ...measurement, answer: crc32((await find()).sort().join()) };
}

async function measure(promised: Find, blocking: Find): Promise<Measurement[]> {
  return [
    await timeFinding('Find 100,000 files', promised),
    await timeFinding('The same, blocking', blocking),
  ];
}

export const dir: Benchmark = {
  prepare(folder) {
    installPeers();
    makeTree(join(folder, 'tree'), 100_000, 0);
  },
  rounds: 5,
  contenders: {
    kit(folder) {
      const root = join(folder, 'tree');
      return measure(
        () => findFiles(root),
        () => findFilesSync(root),
      );
    },
    fdir(folder) {
      const { fdir } = loadPeer<{ fdir: new () => Crawler }>('fdir');
      const crawl = () => new fdir().withBasePath().crawl(join(folder, 'tree'));
      return measure(
        () => crawl().withPromise(),
        () => crawl().sync(),
      );
    },
  },
};
