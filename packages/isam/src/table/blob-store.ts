import { isUint8Array } from 'node:util/types';
import { describeValue } from '@kit/internal';
import { BlobHandle, CHUNK_SIZE, type ChunkSource } from '../codec/blob.js';
import type { Column } from '../codec/column.js';
import { writeRecordNumber } from '../codec/record-number.js';
import type { Values } from '../codec/row.js';
import { damaged, IsamError } from '../errors.js';
import { ByteReader } from '../storage/byte-reader.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { type Forest, seeking } from '../tree/forest.js';
import type { Tree } from '../tree/tree.js';

function chunkKey(number: number, index: number): ByteWriter {
  return writeRecordNumber(writeRecordNumber(new ByteWriter(), number), index);
}

export function chunkCount({ size }: BlobHandle): number {
  return Math.ceil(size / CHUNK_SIZE);
}

export function checkedPiece(label: string, piece: unknown): Uint8Array {
  if (!isUint8Array(piece)) {
    const message = `each piece of ${label} must be a Uint8Array, got ${describeValue(piece)}`;
    throw new IsamError('INVALID_VALUE', message);
  }
  return piece;
}

export function blobsIn(values: Values | undefined): BlobHandle[] {
  return values?.filter((value) => value instanceof BlobHandle) ?? [];
}

/** The tree of a table's blobs, each cut into chunks. A blob never changes; it is replaced. */
export class BlobStore implements ChunkSource {
  readonly tree: Tree;
  readonly #forest: Forest;
  readonly #checkUsable: () => void;
  /** Outlasts a rollback, so that a handle from before one can never see another blob. */
  #lastNumber = 0;

  constructor(forest: Forest, tree: Tree, checkUsable: () => void) {
    this.tree = tree;
    this.#forest = forest;
    this.#checkUsable = checkUsable;
  }

  chunk(number: number, index: number): Uint8Array {
    this.#checkUsable();
    const cursor = seeking(this.tree, chunkKey(number, index));
    if (!cursor.found) {
      throw new IsamError(
        'BLOB_NOT_FOUND',
        'the blob has been replaced or deleted since its row was read',
      );
    }
    return cursor.openValue(new ByteReader()).rest();
  }

  /** True if every chunk of a blob is here, with its right length. */
  isWhole(blob: BlobHandle): boolean {
    const number = BlobHandle.numberOf(blob);
    for (let index = 0; index < chunkCount(blob); index++) {
      const cursor = seeking(this.tree, chunkKey(number, index));
      const length = Math.min(CHUNK_SIZE, blob.size - index * CHUNK_SIZE);
      if (!cursor.found || cursor.openValue(new ByteReader()).rest().length !== length) {
        return false;
      }
    }
    return true;
  }

  /** Stores the new blobs among `after`, and gives its values with a handle for each. */
  store(columns: readonly Column[], before: Values | undefined, after: Values): Values {
    return after.map((value, index) => {
      const { type, label } = columns[index];
      const isNew =
        type === 'blob' && value !== null && !BlobHandle.areSame(value, before?.[index]);
      return isNew ? this.#write(label, value as Iterable<unknown>) : value;
    });
  }

  /** Removes the blobs that a row had and no longer has. */
  release(before: Values | undefined, after: Values | undefined): void {
    const kept = blobsIn(after);
    for (const blob of blobsIn(before)) {
      if (!kept.some((other) => BlobHandle.areSame(blob, other))) {
        this.#remove(blob);
      }
    }
  }

  #write(label: string, pieces: Iterable<unknown>): BlobHandle {
    const number = Math.max(this.#lastNumber, this.tree.root.sequence) + 1;
    this.#lastNumber = number;
    this.#forest.setSequence(this.tree, number);
    const chunk = new ByteWriter();
    let size = 0;
    const flush = (): void => {
      const key = chunkKey(number, size / CHUNK_SIZE);
      this.#forest.put(seeking(this.tree, key), key, chunk);
      size += chunk.length;
      chunk.reset();
    };
    for (const piece of pieces) {
      let rest = checkedPiece(label, piece);
      while (chunk.length + rest.length >= CHUNK_SIZE) {
        const room = CHUNK_SIZE - chunk.length;
        chunk.appendAll(rest.subarray(0, room));
        rest = rest.subarray(room);
        flush();
      }
      chunk.appendAll(rest);
    }
    if (chunk.length > 0) {
      flush();
    }
    return new BlobHandle(this, number, size);
  }

  #remove(blob: BlobHandle): void {
    for (let index = 0; index < chunkCount(blob); index++) {
      const key = chunkKey(BlobHandle.numberOf(blob), index);
      const cursor = seeking(this.tree, key);
      if (!cursor.found) {
        throw damaged(`blob ${BlobHandle.numberOf(blob)} lacks part ${index}`);
      }
      this.#forest.remove(cursor, key);
    }
  }
}
