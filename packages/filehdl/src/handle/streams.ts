import { Readable, Writable } from 'node:stream';
import { aBoolean, anInteger } from '@kit/internal';
import { checkOptions } from '../errors.js';
import type { FileHandle } from './handle.js';

/** The options of `readStream`. */
export interface ReadStreamOptions {
  /** Where to begin. Default: at the handle's cursor, which then moves. */
  start?: number;
  /** The most bytes to give. Default: to the end of the file. */
  length?: number;
  /** Close the handle when the stream ends, fails or is destroyed. Default: `false`. */
  close?: boolean;
}

/** The options of `writeStream`. */
export interface WriteStreamOptions extends Omit<ReadStreamOptions, 'length'> {
  /** Put the data on disk before the stream finishes. Default: `false`. */
  flush?: boolean;
}

type Done = (error?: Error | null) => void;

const CHUNK = 256 * 1024;
const SHARED_RULES = { start: anInteger(0), close: aBoolean };

export function readStream(file: FileHandle, options: ReadStreamOptions = {}): Readable {
  checkOptions('readStream', options, { ...SHARED_RULES, length: anInteger(0) });
  const { start, length = Number.POSITIVE_INFINITY } = options;
  let done = 0;

  async function nextChunk(): Promise<Buffer | null> {
    const chunk = Buffer.alloc(Math.min(CHUNK, length - done));
    const count = await file.read(chunk, start === undefined ? undefined : start + done);
    done += count;
    // A copy, so that a short chunk does not hold on to a long buffer.
    const filled = count < chunk.length ? Buffer.from(chunk.subarray(0, count)) : chunk;
    return count === 0 ? null : filled;
  }

  return new Readable({
    highWaterMark: CHUNK,
    read() {
      nextChunk()
        .then((chunk) => this.push(chunk))
        .catch((error) => this.destroy(error));
    },
    destroy: destroyer(file, options.close),
  });
}

export function writeStream(file: FileHandle, options: WriteStreamOptions = {}): Writable {
  checkOptions('writeStream', options, { ...SHARED_RULES, flush: aBoolean });
  let position = options.start;

  function write(bytes: Uint8Array, done: Done): void {
    file.write(bytes, position).then(() => done(), done);
    if (position !== undefined) {
      position += bytes.length;
    }
  }

  return new Writable({
    highWaterMark: CHUNK,
    write: (chunk, _encoding, done) => write(chunk, done),
    writev: (queued, done) => write(Buffer.concat(queued.map(({ chunk }) => chunk)), done),
    final: (done) => (options.flush ? file.flush().then(() => done(), done) : done()),
    destroy: destroyer(file, options.close),
  });
}

function destroyer(file: FileHandle, close = false): (error: Error | null, done: Done) => void {
  return (error, done) => {
    const closing = close ? file.close() : Promise.resolve();
    closing.then(
      () => done(error),
      (closeError) => done(error ?? closeError),
    );
  };
}
