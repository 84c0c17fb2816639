// Between the lines of a dump and the bytes of a file or pipe.
import { constants } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { TextDecoder } from 'node:util';
import { codeOf, runSync, sleep } from '@kit/internal';
import { IsamError } from '../errors.js';

const PIECE_SIZE = 2 ** 16;
const STANDARD_INPUT = 0;
const LINE_END = /\r\n?|\n/;
const RETRY_MILLISECONDS = 5;

/** Joins short lines, since a write for each would be slow. */
export function* batches(lines: Iterable<string>): Generator<string> {
  let batch = '';
  for (const line of lines) {
    batch += `${line}\n`;
    if (batch.length >= PIECE_SIZE) {
      yield batch;
      batch = '';
    }
  }
  yield batch;
}

/** Fills `piece`, unless the input ends first. */
function readPiece(descriptor: number, piece: Buffer): Buffer {
  let length = 0;
  for (let count = -1; count !== 0 && length < piece.length; ) {
    try {
      count = readSync(descriptor, piece, length, piece.length - length, null);
      length += count;
    } catch (error) {
      // A pipe that another program has set not to block.
      if (codeOf(error) !== 'EAGAIN') {
        throw error;
      }
      runSync(sleep(RETRY_MILLISECONDS));
    }
  }
  return piece.subarray(0, length);
}

/** A dump starts with an ASCII character, so UTF-16 shows even without a byte order mark. */
function encodingOf([first, second]: Buffer): string {
  if (first === 0 || (first === 0xfe && second === 0xff)) {
    return 'utf-16be';
  }
  return second === 0 || (first === 0xff && second === 0xfe) ? 'utf-16le' : 'utf-8';
}

function* textOf(descriptor: number, name: string): Generator<string> {
  const buffer = Buffer.alloc(PIECE_SIZE);
  let piece = readPiece(descriptor, buffer);
  const decoder = new TextDecoder(encodingOf(piece), { fatal: true });
  for (; ; piece = readPiece(descriptor, buffer)) {
    const isLast = piece.length < PIECE_SIZE;
    let text: string;
    try {
      text = decoder.decode(piece, { stream: !isLast });
    } catch (cause) {
      const problem = `${name} is not ${decoder.encoding.toUpperCase()} text`;
      const advice =
        'A legacy code page cannot be told from its bytes, so save such a dump as UTF-8';
      throw new IsamError('INVALID_DUMP', `${problem}. ${advice}`, { cause });
    }
    yield text;
    if (isLast) {
      return;
    }
  }
}

/** The lines of a file, or with `-` of the standard input. */
export function* linesOf(file: string): Generator<string> {
  const name = file === '-' ? 'the input' : file;
  const descriptor = file === '-' ? STANDARD_INPUT : openSync(file, 'r');
  try {
    let line = '';
    let endedInReturn = false;
    for (const text of textOf(descriptor, name)) {
      const [first, ...others] = text
        .slice(endedInReturn && text[0] === '\n' ? 1 : 0)
        .split(LINE_END);
      endedInReturn = text.endsWith('\r');
      if (line.length + first.length > constants.MAX_STRING_LENGTH) {
        throw new IsamError(
          'INVALID_DUMP',
          `${name} has a line of over ${constants.MAX_STRING_LENGTH} characters`,
        );
      }
      line += first;
      for (const next of others) {
        yield line;
        line = next;
      }
    }
    yield line;
  } finally {
    if (descriptor !== STANDARD_INPUT) {
      closeSync(descriptor);
    }
  }
}
