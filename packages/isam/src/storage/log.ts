import { damaged, IsamError } from '../errors.js';
import { getUint48, setUint48 } from './bytes.js';
import type { Encryption } from './encryption.js';
import type { Header } from './header.js';
import { isSealed, SEAL_SIZE, seal } from './seal.js';
import { mayStartWith, readStart, type Storage, type StorageFile } from './storage.js';

/** Each record has whole disk blocks to itself, so a torn write cannot reach an earlier one. */
const BLOCK_SIZE = 4096;
const MAX_LOG_SIZE = 2 ** 23;
/** The file grows ahead of need, since a sync that also changes its length costs much more. */
const GROWTH = 2 ** 18;

const MAGIC = Buffer.from('KLG1', 'latin1');
const LENGTH_AT = 4;
const LOG_ID_AT = 8;
const GENERATION_AT = 16;
const NUMBER_AT = 24;
const SYNCED_AT = 28;
const CHANGES_AT = 32;

interface LogRecord {
  logId: number;
  generation: number;
  /** Counts from 1 after each checkpoint. */
  number: number;
  /** The highest record that was known to be on disk when this one was written. */
  synced: number;
  changes: Buffer;
  /** The whole record, which `changes` is a part of. */
  block: Buffer;
}

function recordSize(changesLength: number): number {
  return Math.ceil((CHANGES_AT + changesLength + SEAL_SIZE) / BLOCK_SIZE) * BLOCK_SIZE;
}

/** Appends the commits that follow a checkpoint. */
export class LogWriter {
  readonly id: number;
  readonly #file: StorageFile;
  readonly #encryption: Encryption | undefined;
  #generation = 0;
  #count = 0;
  #synced = 0;
  #position = 0;
  #fileSize = 0;
  #scratch = Buffer.alloc(BLOCK_SIZE);

  constructor(id: number, file: StorageFile, encryption: Encryption | undefined) {
    this.id = id;
    this.#file = file;
    this.#encryption = encryption;
  }

  /** Starts again at the top; the generation tells new records from those beneath them. */
  restart(generation: number): void {
    this.#generation = generation;
    this.#count = 0;
    this.#synced = 0;
    this.#position = 0;
  }

  hasRoomFor(changesLength: number): boolean {
    return this.#position + recordSize(changesLength) <= MAX_LOG_SIZE;
  }

  sync(): void {
    if (this.#synced < this.#count) {
      this.#file.sync();
      this.#synced = this.#count;
    }
  }

  append(changes: Buffer): void {
    const size = recordSize(changes.length);
    this.#grow(this.#position + size);
    if (this.#scratch.length < size) {
      this.#scratch = Buffer.alloc(size);
    }
    const record = this.#scratch.subarray(0, size).fill(0);
    record.set(MAGIC);
    record.writeUInt32LE(changes.length, LENGTH_AT);
    setUint48(record, LOG_ID_AT, this.id);
    setUint48(record, GENERATION_AT, this.#generation);
    record.writeUInt32LE(this.#count + 1, NUMBER_AT);
    record.writeUInt32LE(this.#synced, SYNCED_AT);
    record.set(changes, CHANGES_AT);
    this.#encryption?.encrypt(record.subarray(CHANGES_AT), record.subarray(0, CHANGES_AT));
    seal(record);
    this.#file.write(record, this.#position);
    this.#position += size;
    this.#count++;
  }

  #grow(needed: number): void {
    if (needed > this.#fileSize) {
      const size = Math.ceil(needed / GROWTH) * GROWTH;
      this.#file.write(new Uint8Array(size - this.#fileSize), this.#fileSize);
      this.#fileSize = size;
    }
  }
}

function intactRecordAt(log: Buffer, position: number): LogRecord | undefined {
  const rest = log.subarray(position);
  if (rest.length < BLOCK_SIZE || !rest.subarray(0, MAGIC.length).equals(MAGIC)) {
    return undefined;
  }
  const length = rest.readUInt32LE(LENGTH_AT);
  if (recordSize(length) > rest.length || !isSealed(rest.subarray(0, recordSize(length)))) {
    return undefined;
  }
  return {
    logId: getUint48(rest, LOG_ID_AT),
    generation: getUint48(rest, GENERATION_AT),
    number: rest.readUInt32LE(NUMBER_AT),
    synced: rest.readUInt32LE(SYNCED_AT),
    changes: rest.subarray(CHANGES_AT, CHANGES_AT + length),
    block: rest.subarray(0, recordSize(length)),
  };
}

/** The changes of each commit since `header`, in order. */
export function* readLog(
  storage: Storage,
  header: Header,
  encryption: Encryption | undefined,
): Generator<Buffer> {
  const file = storage.openLog();
  if (!file) {
    throw new IsamError(
      'LOG_MISSING',
      `${storage.name} was not closed, and ${storage.logName}, which may hold its last commits, ` +
        'is missing. Put it back, or create an empty file of that name to go on without them',
    );
  }
  const log = readStart(file, MAX_LOG_SIZE);
  const first = intactRecordAt(log, 0);
  if (first && (first.logId !== header.logId || first.generation > header.generation)) {
    const message = `${storage.logName} belongs to another database, or a later copy of this one`;
    throw new IsamError('LOG_MISMATCH', message);
  }

  let count = 0;
  let position = 0;
  while (position < log.length) {
    const record = intactRecordAt(log, position);
    if (record?.logId !== header.logId || record.generation !== header.generation) {
      position += BLOCK_SIZE;
      continue;
    }
    const { block } = record;
    if (encryption?.decrypt(block.subarray(CHANGES_AT), block.subarray(0, CHANGES_AT)) === false) {
      throw damaged(`commit ${record.number} in ${storage.logName} has been changed`);
    }
    if (record.number === count + 1) {
      count++;
      yield record.changes;
    } else if (record.synced > count) {
      // A crash tears only unsynced records. This gap was on disk once, and has been lost since.
      throw damaged(`commit ${count + 1} in ${storage.logName} fails its checksum`);
    }
    position += block.length;
  }
}

/** Removes a log that the header does not name, but never a stranger's file of the same name. */
export function removeStaleLog(storage: Storage): void {
  const file = storage.openLog();
  if (!file) {
    return;
  }
  if (!mayStartWith(readStart(file, MAGIC.length), MAGIC)) {
    const message = `${storage.name} needs the name ${storage.logName}, which another file has`;
    throw new IsamError('LOG_MISMATCH', message);
  }
  storage.removeLog();
}
