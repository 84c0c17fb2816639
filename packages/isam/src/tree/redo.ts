import { damaged } from '../errors.js';
import { ByteReader } from '../storage/byte-reader.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { MAX_KEY_LENGTH } from './cell.js';

const PUT = 1;
const REMOVE = 2;
const SET_SEQUENCE = 3;

/** A transaction with more changes than this is cheaper to commit as a checkpoint. */
const MAX_RECORDED = 2 ** 20;

export interface RedoTarget {
  put(treeId: number, key: ByteWriter, value: ByteWriter): void;
  remove(treeId: number, key: ByteWriter): void;
  setSequence(treeId: number, sequence: number): void;
}

/**
 * The changes of the open transaction, as its log record will hold them. They are changes to
 * trees, not rows, so recovery needs no table definition and none of the application's code.
 */
export class Redo implements RedoTarget {
  readonly #changes = new ByteWriter();
  /** Goes on counting past `MAX_RECORDED`, where recording stops. */
  #size = 0;

  /** A mark for `rewind`. Zero when nothing has changed. */
  get size(): number {
    return this.#size;
  }

  /** The recorded changes, or `undefined` if there were too many. */
  changes(): Buffer | undefined {
    return this.#size > MAX_RECORDED ? undefined : this.#changes.view();
  }

  rewind(size: number): void {
    this.#size = size;
    if (size <= MAX_RECORDED) {
      this.#changes.length = size;
    }
  }

  /** For a change that has no record. The commit will be a checkpoint. */
  stopRecording(): void {
    this.#size += MAX_RECORDED + 1;
  }

  put(treeId: number, key: ByteWriter, value: ByteWriter): void {
    if (this.#start(PUT, treeId, value.length)) {
      this.#addBytes(key);
      this.#addBytes(value);
    }
  }

  remove(treeId: number, key: ByteWriter): void {
    if (this.#start(REMOVE, treeId, 0)) {
      this.#addBytes(key);
    }
  }

  setSequence(treeId: number, sequence: number): void {
    if (this.#start(SET_SEQUENCE, treeId, 0)) {
      this.#changes.varint(sequence);
      this.#size = this.#changes.length;
    }
  }

  #start(operation: number, treeId: number, valueLength: number): boolean {
    if (this.#size + valueLength > MAX_RECORDED) {
      this.#size += valueLength + 1;
      return false;
    }
    this.#changes.byte(operation);
    this.#changes.varint(treeId);
    return true;
  }

  #addBytes(run: ByteWriter): void {
    this.#changes.varint(run.length);
    this.#size = this.#changes.append(run.bytes, 0, run.length).length;
  }
}

export function replay(changes: Buffer, target: RedoTarget): void {
  const reader = new ByteReader().open(changes, 0, changes.length);
  const key = new ByteWriter();
  const value = new ByteWriter();
  const read = (run: ByteWriter, limit: number): ByteWriter => {
    if (run.reset().appendAll(reader.view(reader.varint())).length > limit) {
      throw damaged('the log holds a key or value that is too long');
    }
    return run;
  };
  while (reader.position < reader.end) {
    const operation = reader.byte();
    const treeId = reader.varint();
    if (operation === PUT) {
      target.put(treeId, read(key, MAX_KEY_LENGTH), read(value, MAX_RECORDED));
    } else if (operation === REMOVE) {
      target.remove(treeId, read(key, MAX_KEY_LENGTH));
    } else if (operation === SET_SEQUENCE) {
      target.setSequence(treeId, reader.varint());
    } else {
      throw damaged(`the log holds an unknown operation, ${operation}`);
    }
  }
}
