import { crc32, describeValue } from '@kit/internal';
import { Inflate } from 'fflate';
import { TouchError } from '../errors.js';

const MOST_FILES = 20_000;
const LARGEST_FILE = 32 * 2 ** 20;
export const LARGEST_BUNDLE = 256 * 2 ** 20;

const END_SIGNATURE = 0x06054b50;
const ENTRY_SIGNATURE = 0x02014b50;
const END_SIZE = 22;
const LONGEST_COMMENT = 0xffff;
const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED = 1;
/** Small enough that what one piece inflates to, a thousand times as much at most, is harmless. */
const PIECE = 8192;

interface Entry {
  name: string;
  flags: number;
  method: number;
  crc: number;
  packedSize: number;
  size: number;
  offset: number;
}

export function badBundle(reason: string): TouchError {
  return new TouchError('BAD_BUNDLE', `bad bundle: ${reason}`);
}

/** Keeps count of a bundle's files, and refuses it as soon as it passes a limit. */
export class Allowance {
  #count = 0;
  #total = 0;

  take(name: string, size: number): void {
    this.#count++;
    this.#total += size;
    const passed = [
      size > LARGEST_FILE && `${describeValue(name)} is larger than 32 MiB`,
      this.#total > LARGEST_BUNDLE && 'its files come to more than 256 MiB',
      this.#count > MOST_FILES && `it has more than ${MOST_FILES} files`,
    ].find(Boolean);
    if (passed) {
      throw new TouchError('TOO_LARGE', `the bundle is too large: ${passed}`);
    }
  }
}

function readDirectory(bytes: Uint8Array, view: DataView): Entry[] {
  let end = bytes.length - END_SIZE;
  const earliest = Math.max(0, end - LONGEST_COMMENT);
  while (end >= earliest && view.getUint32(end, true) !== END_SIGNATURE) {
    end--;
  }
  if (end < earliest) {
    throw badBundle('it is not a ZIP file, or its end is missing');
  }
  let at = view.getUint32(end + 16, true);
  return Array.from({ length: view.getUint16(end + 10, true) }, () => {
    const short = (offset: number): number => view.getUint16(at + offset, true);
    const long = (offset: number): number => view.getUint32(at + offset, true);
    if (long(0) !== ENTRY_SIGNATURE) {
      throw badBundle('its list of files is damaged');
    }
    const name = new TextDecoder().decode(bytes.subarray(at + 46, at + 46 + short(28)));
    const entry = {
      name,
      flags: short(8),
      method: short(10),
      crc: long(16),
      packedSize: long(20),
      size: long(24),
      offset: long(42),
    };
    at += 46 + short(28) + short(30) + short(32);
    return entry;
  });
}

/** It stops at the size that the entry declares, however much more the data holds. */
function inflate(packed: Uint8Array, size: number): Uint8Array {
  const content = new Uint8Array(size);
  let filled = 0;
  const inflater = new Inflate((piece) => {
    content.set(piece, filled);
    filled += piece.length;
  });
  for (let at = 0; at < packed.length; at += PIECE) {
    inflater.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
  }
  return content.subarray(0, filled);
}

function contentOf(entry: Entry, bytes: Uint8Array, view: DataView): Uint8Array {
  const { name, flags, method, offset } = entry;
  if (flags & ENCRYPTED || (method !== STORED && method !== DEFLATED)) {
    throw badBundle(
      `${describeValue(name)} is encrypted, or compressed with something other than deflate`,
    );
  }
  let content: Uint8Array | undefined;
  try {
    const start =
      offset + 30 + view.getUint16(offset + 26, true) + view.getUint16(offset + 28, true);
    const packed = bytes.subarray(start, start + entry.packedSize);
    content = method === STORED ? Uint8Array.from(packed) : inflate(packed, entry.size);
  } catch {
    // It is reported below, as any other damage is.
  }
  if (content?.length !== entry.size || crc32(content) !== entry.crc) {
    throw badBundle(`${describeValue(name)} is damaged`);
  }
  return content;
}

/** The files of a ZIP. Their names are as it has them, and not yet known to be safe. */
export function readZip(bytes: Uint8Array): [string, Uint8Array][] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let entries: Entry[];
  try {
    entries = readDirectory(bytes, view).filter(({ name }) => !/[/\\]$/.test(name));
  } catch (error) {
    throw error instanceof RangeError ? badBundle('its list of files is damaged') : error;
  }
  const allowance = new Allowance();
  for (const { name, size, packedSize } of entries) {
    allowance.take(name, Math.max(size, packedSize));
  }
  return entries.map((entry) => [entry.name, contentOf(entry, bytes, view)]);
}
