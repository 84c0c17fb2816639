import type { Failure } from './failure.js';
import { type Fingerprint, unpackFingerprints } from './fingerprint.js';
import type { Amount, Listener } from './listener.js';
import type { Workers } from './workers.js';

export interface Reading<File extends { size: number }> {
  files: Iterator<File>;
  total: Amount;
  pathOf(file: File): string;
  /** The files were listed just now, so only one whose size has changed needs a new stamp. */
  areListed: boolean;
  /** Gets one task's files, and what became of each. */
  take(files: File[], results: (Fingerprint | Failure)[]): void;
}

// A task is long enough to pay for its messages, and short enough that a kill loses little.
const TASK: Amount = { files: 512, bytes: 16 * 2 ** 20 };
const REPORT_MILLISECONDS = 100;

function nextBatch<File extends { size: number }>(files: Iterator<File>): File[] {
  const batch: File[] = [];
  let bytes = 0;
  while (batch.length < TASK.files && bytes < TASK.bytes) {
    const { done, value } = files.next();
    if (done) {
      break;
    }
    batch.push(value);
    bytes += value.size;
  }
  return batch;
}

/** Has the workers read and hash files, and reports their progress. */
export async function readFiles<File extends { size: number }>(
  workers: Workers,
  listener: Listener,
  { files, total, pathOf, areListed, take }: Reading<File>,
): Promise<void> {
  const bytesRead = new BigInt64Array(new SharedArrayBuffer(8));
  let filesRead = 0;

  function report(): void {
    listener.reading({ files: filesRead, bytes: Number(Atomics.load(bytesRead, 0)) }, total);
  }

  async function read(batch: File[]): Promise<void> {
    const sizes = areListed ? batch.map(({ size }) => size) : undefined;
    const task = { paths: batch.map(pathOf), sizes, bytesRead };
    take(batch, unpackFingerprints(await workers.pool.run('fingerprintFiles', task)));
    filesRead += batch.length;
  }

  report();
  const timer = setInterval(report, REPORT_MILLISECONDS);
  try {
    await workers.keepBusy(() => {
      const batch = nextBatch(files);
      return batch.length > 0 ? read(batch) : undefined;
    });
    report();
  } finally {
    clearInterval(timer);
  }
}
