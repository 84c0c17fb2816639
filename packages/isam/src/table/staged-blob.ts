import { isUint8Array } from 'node:util/types';
import { createScratchFileSync, type FileHandleSync } from '@kit/filehdl';
import { badArgument, isIterable } from '../arguments.js';
import { IsamError } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { Encryption, placeOf } from '../storage/encryption.js';
import { onFile } from '../storage/file-errors.js';
import { isSealed, SEAL_SIZE, seal } from '../storage/seal.js';
import { checkedPiece } from './blob-store.js';
import type { Spill } from './sorter.js';

/** A stream, or anything else that gives bytes piece by piece. */
export type BlobSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array> | Uint8Array;

/** The content of a stream, ready to be stored in a transaction, which cannot wait for one. */
export interface StagedBlob extends Iterable<Uint8Array>, Disposable {
  readonly size: number;
  /** Frees the temporary file. */
  close(): void;
}

const BLOCK_CAPACITY = 2 ** 20;
const BLOCK_SIZE = BLOCK_CAPACITY + SEAL_SIZE;

/** Full blocks go to a file with no name, and the rest stays in memory. */
class Stage implements StagedBlob {
  readonly #spill: Spill;
  readonly #rest = new ByteWriter();
  #file: FileHandleSync | undefined;
  #encryption: Encryption | undefined;
  #blocks = 0;
  #isClosed = false;

  constructor(spill: Spill) {
    this.#spill = spill;
  }

  get size(): number {
    return this.#blocks * BLOCK_CAPACITY + this.#rest.length;
  }

  append(piece: Uint8Array): void {
    for (let done = 0; done < piece.length; ) {
      const part = piece.subarray(done, done + BLOCK_CAPACITY - this.#rest.length);
      done += part.length;
      if (this.#rest.appendAll(part).length === BLOCK_CAPACITY) {
        this.#writeBlock();
      }
    }
  }

  *[Symbol.iterator](): Generator<Uint8Array> {
    for (let index = 0; index <= this.#blocks; index++) {
      if (this.#isClosed) {
        throw new IsamError('CLOSED', 'the staged blob is closed');
      }
      yield index < this.#blocks ? this.#readBlock(index) : new Uint8Array(this.#rest.view());
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#encryption?.close();
    onFile(() => this.#file?.close());
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #writeBlock(): void {
    const { tempDir, isEncrypted } = this.#spill;
    const block = this.#rest.appendAll(new Uint8Array(SEAL_SIZE)).view();
    this.#encryption ??= isEncrypted ? Encryption.create() : undefined;
    this.#encryption?.encrypt(block, placeOf(this.#blocks));
    seal(block);
    onFile(() => {
      this.#file ??= createScratchFileSync(tempDir);
      this.#file.write(block, this.#blocks * BLOCK_SIZE);
    });
    this.#blocks++;
    this.#rest.length = 0;
  }

  #readBlock(index: number): Uint8Array {
    const block = new Uint8Array(BLOCK_SIZE);
    onFile(() => this.#file?.read(block, index * BLOCK_SIZE));
    if (!isSealed(block) || this.#encryption?.decrypt(block, placeOf(index)) === false) {
      throw new IsamError('IO_ERROR', `a temporary file in ${this.#spill.tempDir} was damaged`);
    }
    return block.subarray(0, BLOCK_CAPACITY);
  }
}

export async function stageBlob(spill: Spill, source: BlobSource): Promise<StagedBlob> {
  if (!isIterable(source) && !(Symbol.asyncIterator in Object(source))) {
    throw badArgument('the source of a blob', 'a stream, or an iterable of Uint8Arrays', source);
  }
  const stage = new Stage(spill);
  try {
    for await (const piece of isUint8Array(source) ? [source] : source) {
      stage.append(checkedPiece('a blob', piece));
    }
    return stage;
  } catch (error) {
    stage.close();
    throw error;
  }
}
