import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { createResultSet } from '@kit/resultset';
import { type Benchmark, fold, type Measurement, timed } from './benchmark.js';
import { ownPeakMemory, peakMemoryOf } from './memory.js';
import { seededRandom } from './random.js';

const ENTRIES = 2_000_000;
const SIZE = 100;
const CHUNK = 1000 * SIZE;
const WORK = 'Add, sort and read 2,000,000 entries of 100 bytes';
const KEPT = 'The same, with kit keeping them for random access';
const NEWLINE = 0x0a;

function prepare(folder: string): void {
  const random = seededRandom(1);
  const letter = (): number => 0x21 + Math.floor(random() * 94);
  for (let written = 0; written < ENTRIES * SIZE; written += CHUNK) {
    const lines = new Uint8Array(CHUNK).map((_zero, at) =>
      at % SIZE === SIZE - 1 ? NEWLINE : letter(),
    );
    appendFileSync(join(folder, 'lines'), lines);
  }
  execFileSync('sync');
}

function sortWithKit(folder: string, keeps: boolean): number {
  using set = createResultSet({
    memoryLimit: 64 * 2 ** 20,
    tempDir: folder,
    entrySize: SIZE,
    dropDuplicates: false,
  });
  const file = openSync(join(folder, 'lines'), 'r');
  const chunk = new Uint8Array(CHUNK);
  const lines = Array.from({ length: CHUNK / SIZE }, (_none, at) =>
    chunk.subarray(at * SIZE, (at + 1) * SIZE),
  );
  while (readSync(file, chunk) > 0) {
    for (const line of lines) {
      set.add(line);
    }
  }
  closeSync(file);
  if (keeps) {
    set.finalize();
  }
  let sum = 0;
  for (const entry of keeps ? set : set.drain()) {
    sum = fold(sum, entry[SIZE - 2]);
  }
  return sum;
}

/** It is timed with its output thrown away, and then runs again to show its answer and memory. */
async function sort(folder: string): Promise<Measurement[]> {
  const args = ['-S', '64M', '--parallel=1', '-T', folder, 'lines'];
  const options = { cwd: folder, env: { ...process.env, LC_ALL: 'C' } };
  const time = timed(WORK, 's', () => {
    execFileSync('sort', args, { ...options, stdio: 'ignore' });
    return 0;
  });
  const child = spawn('sort', args, options);
  let memory: Measurement | undefined;
  for await (const line of createInterface(child.stdout)) {
    memory ??= peakMemoryOf(child.pid);
    time.answer = fold(time.answer, line.charCodeAt(SIZE - 2));
  }
  return [time, { ...time, work: `${KEPT}, s` }, memory as Measurement];
}

export const resultset: Benchmark = {
  prepare,
  startsPrograms: true,
  rounds: 5,
  contenders: {
    kit: (folder) => {
      const drained = timed(WORK, 's', () => sortWithKit(folder, false));
      const memory = ownPeakMemory();
      return [drained, timed(KEPT, 's', () => sortWithKit(folder, true)), memory];
    },
    sort,
  },
};
