import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TaskQueue, WorkerPool } from '@kit/async';
import { type Benchmark, fold, type Measurement, medianOf, timedAsync } from './benchmark.js';
import { installPeers, loadPeer } from './peers.js';

const CONCURRENCY = 8;
const THREADS = 2;

interface PQueue {
  add(task: () => Promise<number>): Promise<number>;
}

interface Piscina {
  run(argument: number): Promise<number>;
  destroy(): Promise<void>;
}

type Start = (number: number) => Promise<number>;

/** All the tasks are given at once. */
function timeAll(work: string, count: number, start: Start): Promise<Measurement> {
  async function runAll(): Promise<number> {
    const results = await Promise.all(Array.from({ length: count }, (_none, at) => start(at)));
    return results.reduce(fold, 0);
  }
  return medianOf(5, () => timedAsync(work, 'µs', runAll, count));
}

function timeQueue(start: Start): Promise<Measurement> {
  return timeAll('One of 200,000 trivial tasks, 8 at a time', 200_000, start);
}

function timePool(start: Start): Promise<Measurement> {
  return timeAll('One of 20,000 trivial tasks on 2 threads', 20_000, start);
}

export const async: Benchmark = {
  prepare(folder) {
    installPeers();
    writeFileSync(join(folder, 'double.mjs'), 'export default (number) => number * 2;');
  },
  contenders: {
    async kit(folder) {
      const queue = new TaskQueue({ concurrency: CONCURRENCY });
      await using pool = new WorkerPool<{ default(number: number): number }>(
        join(folder, 'double.mjs'),
        {
          threads: THREADS,
        },
      );
      return [
        await timeQueue((number) => queue.run(async () => number * 2)),
        await timePool((number) => pool.run('default', number)),
      ];
    },
    async 'p-queue'() {
      const { default: Queue } = loadPeer<{ default: new (options: object) => PQueue }>('p-queue');
      const queue = new Queue({ concurrency: CONCURRENCY });
      return [await timeQueue((number) => queue.add(async () => number * 2))];
    },
    async piscina(folder) {
      const Pool = loadPeer<new (options: object) => Piscina>('piscina');
      const filename = join(folder, 'double.mjs');
      // Its own way to send tasks ahead, as kit does.
      const options = { minThreads: THREADS, maxThreads: THREADS, concurrentTasksPerWorker: 64 };
      const pool = new Pool({ filename, ...options, recordTiming: false });
      const measurement = await timePool((number) => pool.run(number));
      await pool.destroy();
      return [measurement];
    },
  },
};
