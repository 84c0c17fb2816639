import { printable } from '@kit/internal';
import { type Folder, pathOf, volumeLabelOf } from '../catalog/folder-tree.js';
import { formatBytes, formatCount, formatDuration } from '../format.js';
import type { Amount, Listener } from '../scan/listener.js';
import { warn } from './output.js';

const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 10;
const ERASE_LINE = '\r\x1b[K';
/** Opening and recording a file takes about as long as reading this many of its bytes. */
const FILE_WEIGHT = 50_000;
/** The rate is that of the last few seconds, so it follows a change from small files to large. */
const RATE_MILLISECONDS = 10_000;

interface Sample extends Amount {
  time: number;
}

function effortOf({ files, bytes }: Amount): number {
  return files * FILE_WEIGHT + bytes;
}

/** The progress line, from two samples and the whole. */
export function progressLine(earlier: Sample, now: Sample, total: Amount): string {
  const share = Math.min(effortOf(now) / effortOf(total), 1);
  const bar = '#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  const parts = [`${formatCount(now.files)} of ${formatCount(total.files, 'file')}`];
  const seconds = (now.time - earlier.time) / 1000;
  const effortSpent = effortOf(now) - effortOf(earlier);
  if (seconds > 0 && effortSpent > 0) {
    const left = (Math.max(effortOf(total) - effortOf(now), 0) * seconds) / effortSpent;
    parts.push(`${formatBytes((now.bytes - earlier.bytes) / seconds)}/s`);
    parts.push(`${formatDuration(left)} left`);
  }
  return `[${bar}] ${`${Math.floor(share * 100)}%`.padStart(4)}  ${parts.join(', ')}`;
}

export function describeSource(folder: Folder): string {
  const label = volumeLabelOf(folder);
  return printable(label === null ? pathOf(folder) : `${pathOf(folder)} (on ${label})`);
}

/** Reports what is skipped, and on a terminal draws a progress bar beneath that. */
export class Display implements Listener {
  readonly #isAnimated = process.stderr.isTTY && process.env.TERM !== 'dumb';
  #nextDraw = 0;
  #samples: Sample[] = [];

  listing(files: number): void {
    this.status(`Listing: ${formatCount(files, 'file')}`);
  }

  reading(done: Amount, total: Amount): void {
    if (total.files > 0) {
      const now = { ...done, time: performance.now() };
      const recent = this.#samples.filter(({ time }) => time > now.time - RATE_MILLISECONDS);
      this.#samples = [...recent, now];
      this.#draw(progressLine(this.#samples[0], now, total));
    }
  }

  skipped(message: string): void {
    this.erase();
    warn(`skipped: ${message}`);
  }

  kept(folder: Folder): void {
    this.erase();
    warn(`${describeSource(folder)} is not there now; its records are kept`);
  }

  /** May be called very often. */
  status(line: string): void {
    if (this.#isAnimated && performance.now() >= this.#nextDraw) {
      this.#nextDraw = performance.now() + REDRAW_MILLISECONDS;
      this.#draw(line);
    }
  }

  erase(): void {
    this.#draw('');
  }

  [Symbol.dispose](): void {
    this.erase();
  }

  #draw(line: string): void {
    if (this.#isAnimated) {
      // A line that wrapped could not be erased.
      process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    }
  }
}
