import { describeValue, quietly, type Steps, twin } from '@kit/internal';
import { FileError } from '../errors.js';
import type { Descriptor } from '../handle/descriptor.js';
import { checkWellFormed, type EncodeTextOptions, encodeText } from '../text/encode.js';

type Piece = string | Uint8Array;

/** Text, bytes, or pieces of either. A piece's buffer may be reused for the next. */
export type FileContentSync = Piece | Iterable<Piece>;

/** The same, or pieces that arrive over time, as from a stream. */
export type FileContent = FileContentSync | AsyncIterable<Piece>;

type Pieces = Iterator<unknown> | AsyncIterator<unknown>;

const BATCH = 256 * 1024;
const ENDS_IN_HALF_A_PAIR = /[\ud800-\udbff]$/;

const nextOf = twin(
  (pieces: Pieces) => pieces.next() as IteratorResult<unknown>,
  async (pieces: Pieces) => pieces.next(),
);

const release = twin<[Pieces], unknown>(
  (pieces) => pieces.return?.(),
  async (pieces) => pieces.return?.(),
);

function refusal(value: unknown): FileError {
  const message = `content must be text, bytes or an iterable of them, got ${describeValue(value)}`;
  return new FileError('INVALID_ARGUMENT', message);
}

function blockingPieces(content: unknown): Pieces {
  if (typeof content === 'string' || content instanceof Uint8Array) {
    return [content].values();
  }
  if (Symbol.iterator in Object(content)) {
    return (content as Iterable<unknown>)[Symbol.iterator]();
  }
  throw refusal(content);
}

const piecesOf = twin(blockingPieces, async (content) =>
  Symbol.asyncIterator in Object(content)
    ? (content as AsyncIterable<unknown>)[Symbol.asyncIterator]()
    : blockingPieces(content),
);

/** What the caller's iterable throws is passed on as it is. */
export function* writeContent(
  file: Descriptor,
  content: FileContent,
  { encoding, bom, signal }: EncodeTextOptions & { signal?: AbortSignal },
): Steps<void> {
  const pieces = yield* piecesOf(content);
  const writer = new BatchWriter(file);
  // A character that is split between two pieces waits here for its second half.
  let held = '';
  try {
    yield* writer.write(encodeText('', { encoding, bom }));
    for (let next = yield* nextOf(pieces); !next.done; next = yield* nextOf(pieces)) {
      signal?.throwIfAborted();
      if (typeof next.value === 'string') {
        const text = held + next.value;
        held = ENDS_IN_HALF_A_PAIR.test(text.slice(-1)) ? text.slice(-1) : '';
        yield* writer.write(encodeText(text.slice(0, text.length - held.length), { encoding }));
      } else if (next.value instanceof Uint8Array) {
        checkWellFormed(held);
        yield* writer.write(next.value);
      } else {
        throw refusal(next.value);
      }
    }
  } catch (error) {
    yield* quietly(release(pieces));
    throw error;
  }
  checkWellFormed(held);
  yield* writer.drain();
}

/** Gathers small pieces, so that a file of many lines does not cost a system call for each. */
class BatchWriter {
  readonly #file: Descriptor;
  readonly #batch = Buffer.allocUnsafe(BATCH);
  #length = 0;

  constructor(file: Descriptor) {
    this.#file = file;
  }

  *write(bytes: Uint8Array): Steps<void> {
    if (this.#length + bytes.length > BATCH) {
      yield* this.drain();
    }
    if (bytes.length > BATCH) {
      yield* this.#file.transferSteps('write', bytes);
    } else {
      this.#batch.set(bytes, this.#length);
      this.#length += bytes.length;
    }
  }

  *drain(): Steps<void> {
    yield* this.#file.transferSteps('write', this.#batch.subarray(0, this.#length));
    this.#length = 0;
  }
}
