// The `.frs` format, which the README describes.
import { type FileHandleSync, openFileSync, writeFileAtomicSync } from '@kit/filehdl';
import { LONGEST_CODEC_NAME } from '../entries/codecs.js';
import { LARGEST_ENTRY } from '../entries/format.js';
import type { Sequence } from '../entries/sequence.js';
import { damaged, onDisk, ResultSetError } from '../errors.js';
import type { Settings } from '../settings.js';
import { BlockBuilder, END_SIZE } from './block.js';
import { BlockFile } from './block-file.js';
import { Run } from './run.js';
import { checksum } from './seals.js';

const MAGIC = Buffer.from('\x89KITRS\r\n', 'latin1');
const VERSION = 1;
const VERSION_AT = 8;
const FLAGS_AT = 12;
const ENTRY_SIZE_AT = 16;
const CODEC_AT = 20;
const HEADER_SIZE = CODEC_AT + LONGEST_CODEC_NAME + checksum.size;

const DROPS_DUPLICATES = 1;
const HAS_COMPARE = 2;

const INDEX_ROW_SIZE = 8;
const FOOTER_SIZE = 4 + checksum.size;
const LARGEST_BLOCK = LARGEST_ENTRY + END_SIZE + checksum.size;

export interface SavedSet {
  run: Run;
  codecName: string;
  hasCompare: boolean;
  dropDuplicates: boolean;
}

export function save(path: string, entries: Sequence, settings: Settings): void {
  onDisk(() => writeFileAtomicSync(path, sealed(parts(entries, settings))));
}

function* sealed(blocks: Iterable<Buffer>): Generator<Buffer> {
  let offset = 0;
  for (const block of blocks) {
    checksum.close(block, offset);
    offset += block.length;
    yield block;
  }
}

function* parts(entries: Sequence, settings: Settings): Generator<Buffer> {
  yield headerOf(settings);
  const builder = new BlockBuilder(settings.entrySize, checksum.size);
  const rows: number[] = [];
  for (let position = 0; position < entries.size; ) {
    while (position < entries.size && builder.hasRoom(entries.at(position))) {
      builder.add(entries.at(position++));
    }
    const { count } = builder;
    const block = builder.take();
    rows.push(block.length, count);
    yield block;
  }
  yield blockOfNumbers(rows);
  yield blockOfNumbers([rows.length / 2]);
}

function headerOf({ dropDuplicates, order, entrySize, format }: Settings): Buffer {
  const header = Buffer.alloc(HEADER_SIZE);
  const flags = (dropDuplicates ? DROPS_DUPLICATES : 0) | (order.isBytewise ? 0 : HAS_COMPARE);
  header.set(MAGIC);
  header.writeUInt32LE(VERSION, VERSION_AT);
  header.writeUInt32LE(flags, FLAGS_AT);
  header.writeUInt32LE(entrySize, ENTRY_SIZE_AT);
  header.write(format.name, CODEC_AT);
  return header;
}

function blockOfNumbers(numbers: number[]): Buffer {
  const block = Buffer.alloc(4 * numbers.length + checksum.size);
  for (const [index, number] of numbers.entries()) {
    block.writeUInt32LE(number, 4 * index);
  }
  return block;
}

/** Checks the header and the index. Each block is checked when it is read. */
export function openSaved(path: string): SavedSet {
  const handle = onDisk(() => openFileSync(path));
  const file = new BlockFile(handle, checksum);
  try {
    onDisk(() => checkKind(handle));
    const header = readPart(file, 0, HEADER_SIZE);
    const flags = header.readUInt32LE(FLAGS_AT);
    const run = new Run(file, HEADER_SIZE, header.readUInt32LE(ENTRY_SIZE_AT));
    readIndex(run, onDisk(handle.size));
    return {
      run,
      codecName: header
        .toString('utf8', CODEC_AT, CODEC_AT + LONGEST_CODEC_NAME)
        .replace(/\0+$/, ''),
      hasCompare: (flags & HAS_COMPARE) !== 0,
      dropDuplicates: (flags & DROPS_DUPLICATES) !== 0,
    };
  } catch (error) {
    file.close();
    throw error;
  }
}

function checkKind(handle: FileHandleSync): void {
  const start = Buffer.alloc(FLAGS_AT);
  const length = handle.read(start, 0);
  if (!start.subarray(0, MAGIC.length).equals(MAGIC)) {
    const message = `${handle.path} is not a Kit result set, or was changed by being saved as text`;
    throw new ResultSetError('NOT_A_RESULT_SET', message);
  }
  const version = start.readUInt32LE(VERSION_AT);
  if (length === start.length && version !== VERSION) {
    const message = `${handle.path} has format version ${version}; only ${VERSION} is known`;
    throw new ResultSetError('UNSUPPORTED_FORMAT', message);
  }
}

function readPart(file: BlockFile, offset: number, size: number): Buffer {
  const part = Buffer.alloc(size);
  file.read(part, offset);
  return part;
}

function readIndex(run: Run, fileSize: number): void {
  const { file } = run;
  const footerAt = fileSize - FOOTER_SIZE;
  const footer = Buffer.alloc(FOOTER_SIZE);
  try {
    file.read(footer, footerAt);
  } catch (error) {
    const isDamage = error instanceof ResultSetError && error.code === 'CORRUPT';
    throw isDamage ? damaged(file.name, 'it is cut short, or its end has been changed') : error;
  }
  const blockCount = footer.readUInt32LE(0);
  const indexAt = footerAt - blockCount * INDEX_ROW_SIZE - checksum.size;
  if (indexAt < HEADER_SIZE) {
    throw damaged(file.name, 'its index is larger than the file');
  }
  const index = readPart(file, indexAt, footerAt - indexAt);
  for (let at = 0; at < blockCount * INDEX_ROW_SIZE; at += INDEX_ROW_SIZE) {
    const size = index.readUInt32LE(at);
    const count = index.readUInt32LE(at + 4);
    if (count === 0 || size < count + checksum.size || size > LARGEST_BLOCK) {
      throw damaged(file.name, `its index has a block of ${size} bytes and ${count} entries`);
    }
    run.noteBlock(size, count);
  }
  if (run.endOffset !== indexAt) {
    throw damaged(file.name, 'its index does not match its length');
  }
}
