import type { WriteStream } from 'node:tty';
import { printable } from '@kit/internal';
import type { ReadingProgress, ScanListener } from '../scan/tally.js';
import { formatBytes, formatCount } from './format.js';

const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 24;
const ERASE_LINE = '\r\x1b[K';
/** Opening and recording a file takes about as long as reading this many of its bytes. */
const FILE_WEIGHT = 50_000;

/** Reports skipped entries, and on a terminal draws a progress bar beneath them. */
export class ScanDisplay implements ScanListener {
  readonly #stream: WriteStream;
  readonly #isAnimated: boolean;
  #nextDraw = 0;
  #isReading = false;

  constructor(stream: WriteStream) {
    this.#stream = stream;
    this.#isAnimated = stream.isTTY && process.env.TERM !== 'dumb';
  }

  listing(files: number): void {
    if (this.#isDrawDue()) {
      this.#draw(`Listing: ${formatCount(files, 'file')}`);
    }
  }

  reading({ files, totalFiles, bytes, totalBytes }: ReadingProgress): void {
    if (!this.#isReading || files === totalFiles) {
      this.#isReading = true;
      this.#nextDraw = 0;
    }
    if (!this.#isDrawDue()) {
      return;
    }
    const done = Math.min(
      (files * FILE_WEIGHT + bytes) / (totalFiles * FILE_WEIGHT + totalBytes),
      1,
    );
    const bar = '#'.repeat(Math.floor(done * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    const percent = `${Math.floor(done * 100)}%`.padStart(4);
    const counts = `${formatCount(files)} of ${formatCount(totalFiles, 'file')}`;
    this.#draw(`[${bar}] ${percent}  ${counts}, ${formatBytes(bytes)}`);
  }

  skipped(error: Error): void {
    this.#draw('');
    this.#stream.write(`cabinet: skipped: ${printable(error.message)}\n`);
  }

  [Symbol.dispose](): void {
    this.#draw('');
  }

  #isDrawDue(): boolean {
    if (!this.#isAnimated || performance.now() < this.#nextDraw) {
      return false;
    }
    this.#nextDraw = performance.now() + REDRAW_MILLISECONDS;
    return true;
  }

  #draw(line: string): void {
    if (this.#isAnimated) {
      // A line that wrapped could not be erased.
      this.#stream.write(ERASE_LINE + line.slice(0, (this.#stream.columns || 80) - 1));
    }
  }
}
