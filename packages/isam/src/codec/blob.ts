import { Readable } from 'node:stream';
import { isUint8Array } from 'node:util/types';
import { anInteger, someBytes } from '@kit/internal';
import { checkArgument, checkOptions, isIterable } from '../arguments.js';
import { damaged, IsamError } from '../errors.js';
import { CHAIN_PAGE_CAPACITY } from '../storage/chain.js';
import type { TypeCodec } from './column-types.js';

/** Part of a blob: from `start` up to but not including `end`. Default: all of it. */
export interface BlobRange {
  start?: number;
  end?: number;
}

/**
 * The value of a `blob` column. Its bytes stay in the database until they are asked for. Once the
 * row has lost this blob, reading gives `BLOB_NOT_FOUND`; a blob from a snapshot lasts with it.
 */
export interface StoredBlob extends Iterable<Uint8Array> {
  readonly size: number;
  /** All in one piece. */
  bytes(range?: BlobRange): Uint8Array;
  /** Fills `target` from `position`, and gives the count, which is short only at the end. */
  read(target: Uint8Array, position: number): number;
  /** In pieces of about 64 kB. Iterating over the blob itself does the same. */
  chunks(range?: BlobRange): IterableIterator<Uint8Array>;
  stream(range?: BlobRange): Readable;
}

/** A whole number of pages, so that none is part empty. */
export const CHUNK_SIZE = 16 * CHAIN_PAGE_CAPACITY;
const LARGEST_PIECE = 2 ** 31 - 1;
const RANGE_RULES = { start: anInteger(0), end: anInteger(0) };

export interface ChunkSource {
  /** Chunk `index` of a blob, good until the next call. */
  chunk(number: number, index: number): Uint8Array;
}

export class BlobHandle implements StoredBlob {
  readonly size: number;
  readonly #source: ChunkSource;
  readonly #number: number;

  constructor(source: ChunkSource, number: number, size: number) {
    this.size = size;
    this.#source = source;
    this.#number = number;
  }

  static numberOf(blob: BlobHandle): number {
    return blob.#number;
  }

  static areSame(a: unknown, b: unknown): boolean {
    const bothBlobs = a instanceof BlobHandle && b instanceof BlobHandle;
    return bothBlobs && a.#source === b.#source && a.#number === b.#number;
  }

  bytes(range: BlobRange = {}): Uint8Array {
    const { start, end } = this.#clipped(range);
    if (end - start > LARGEST_PIECE) {
      const message = `${end - start} bytes are too many for one piece; use stream() or chunks()`;
      throw new IsamError('VALUE_TOO_LONG', message);
    }
    const bytes = new Uint8Array(end - start);
    this.read(bytes, start);
    return bytes;
  }

  read(target: Uint8Array, position: number): number {
    checkArgument('target', target, someBytes);
    checkArgument('position', position, RANGE_RULES.start);
    let done = 0;
    for (const piece of this.#pieces(position, Math.min(position + target.length, this.size))) {
      target.set(piece, done);
      done += piece.length;
    }
    return done;
  }

  chunks(range: BlobRange = {}): IterableIterator<Uint8Array> {
    const { start, end } = this.#clipped(range);
    return copiesOf(this.#pieces(start, end));
  }

  stream(range?: BlobRange): Readable {
    return Readable.from(this.chunks(range), { objectMode: false });
  }

  [Symbol.iterator](): IterableIterator<Uint8Array> {
    return this.chunks();
  }

  #clipped(range: BlobRange): Required<BlobRange> {
    checkOptions('a part of a blob', range, RANGE_RULES);
    const end = Math.min(range.end ?? this.size, this.size);
    return { start: Math.min(range.start ?? 0, end), end };
  }

  *#pieces(start: number, end: number): Generator<Uint8Array> {
    for (let position = start; position < end; ) {
      const index = Math.floor(position / CHUNK_SIZE);
      const chunkStart = index * CHUNK_SIZE;
      const chunk = this.#source.chunk(this.#number, index);
      if (chunk.length !== Math.min(CHUNK_SIZE, this.size - chunkStart)) {
        throw damaged(`part ${index} of blob ${this.#number} has the wrong length`);
      }
      yield chunk.subarray(position - chunkStart, end - chunkStart);
      position = chunkStart + CHUNK_SIZE;
    }
  }
}

function* copiesOf(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  for (const piece of pieces) {
    yield new Uint8Array(piece);
  }
}

/** A row holds a blob's number and size. Its chunks must be stored first, to give a handle. */
export function blobCodec(source: ChunkSource): TypeCodec<Iterable<unknown>> {
  return {
    expected: 'a Uint8Array or an iterable of them (for a stream, use writeBlob or stageBlob)',
    prepare(value) {
      if (isUint8Array(value)) {
        return [value];
      }
      return isIterable(value) ? value : undefined;
    },
    write(out, blob: BlobHandle) {
      out.varint(BlobHandle.numberOf(blob));
      out.varint(blob.size);
    },
    read: (reader) => new BlobHandle(source, reader.varint(), reader.varint()),
  };
}
