import { printable } from '@kit/internal';

const PIECE_LENGTH = 64 * 1024;

/** Joins short texts into pieces that are worth a write. */
export function* inPieces(texts: Iterable<string>): Generator<string> {
  let piece = '';
  for (const text of texts) {
    piece += text;
    if (piece.length >= PIECE_LENGTH) {
      yield piece;
      piece = '';
    }
  }
  yield piece;
}

/** Writes no faster than the reader reads, and stops if it leaves, as `head` does. */
export async function write(pieces: Iterable<string> | AsyncIterable<Uint8Array>): Promise<void> {
  const { stdout } = process;
  for await (const piece of pieces) {
    const error = await new Promise((resolve) => stdout.write(piece, resolve));
    if (error) {
      return;
    }
  }
}

export function print(lines: Iterable<string>): Promise<void> {
  function* ended(): Generator<string> {
    for (const line of lines) {
      yield `${line}\n`;
    }
  }
  return write(inPieces(ended()));
}

/** Prints items that are JSON already, as an array. */
export function printArray(items: Iterable<string>): Promise<void> {
  function* parts(): Generator<string> {
    let before = '[';
    for (const item of items) {
      yield before + item;
      before = ',';
    }
    yield before === '[' ? '[]\n' : ']\n';
  }
  return write(inPieces(parts()));
}

export function warn(message: string): void {
  process.stderr.write(`cabinet: ${printable(message)}\n`);
}
