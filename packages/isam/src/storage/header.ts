import { damaged, IsamError } from '../errors.js';
import { getUint48, setUint48 } from './bytes.js';
import { type Chain, getChain, NO_CHAIN, setChain } from './chain.js';
import { type Encryption, WRAPPED_KEY_SIZE } from './encryption.js';
import { HEADER_PAGES, PAGE_BODY_END, PAGE_SIZE } from './page.js';
import { emptyRoot, encodeRoot, getRoot, type Root } from './root.js';
import { isSealed, seal } from './seal.js';
import { mayStartWith, readStart, type Storage } from './storage.js';

/** One checkpoint: a whole state of the database. */
export interface Header {
  version: number;
  /** Counts checkpoints. */
  generation: number;
  /** Names the log that may hold later commits, or is `NO_LOG`. */
  logId: number;
  pageCount: number;
  /** The tree that holds the root of every other. */
  directory: Root;
  usedPages: Chain;
  /** The data key under the password, if the database is encrypted. */
  wrappedKey: Uint8Array | undefined;
}

export const NO_LOG = 0;

/** Version 2 only adds to version 1, so an older file needs just a new header. */
export const FORMAT_VERSION = 2;
const READABLE_VERSIONS = [1, FORMAT_VERSION];
const MAGIC = Buffer.from('\x89KITDB\r\n', 'latin1');
const ENCRYPTED = 1;

const VERSION_AT = 8;
const PAGE_SIZE_AT = 12;
const FEATURES_AT = 16;
const PAGE_COUNT_AT = 20;
const GENERATION_AT = 24;
const LOG_ID_AT = 32;
const DIRECTORY_AT = 40;
const USED_PAGES_AT = 64;
const WRAPPED_KEY_AT = 128;

export function encodeHeader(header: Header, encryption?: Encryption): Buffer {
  const block = Buffer.alloc(PAGE_SIZE);
  block.set(MAGIC);
  block.writeUInt32LE(header.version, VERSION_AT);
  block.writeUInt32LE(PAGE_SIZE, PAGE_SIZE_AT);
  block.writeUInt32LE(header.pageCount, PAGE_COUNT_AT);
  setUint48(block, GENERATION_AT, header.generation);
  setUint48(block, LOG_ID_AT, header.logId);
  block.set(encodeRoot(header.directory), DIRECTORY_AT);
  setChain(block, USED_PAGES_AT, header.usedPages);
  if (header.wrappedKey) {
    block.writeUInt32LE(ENCRYPTED, FEATURES_AT);
    block.set(header.wrappedKey, WRAPPED_KEY_AT);
  }
  // A header stays readable, and gets only a tag.
  encryption?.encrypt(block.subarray(PAGE_BODY_END), bodyOf(block));
  seal(block);
  return block;
}

function decodeHeader(block: Buffer): Header {
  return {
    version: block.readUInt32LE(VERSION_AT),
    generation: getUint48(block, GENERATION_AT),
    logId: getUint48(block, LOG_ID_AT),
    pageCount: block.readUInt32LE(PAGE_COUNT_AT),
    directory: getRoot(block, DIRECTORY_AT),
    usedPages: getChain(block, USED_PAGES_AT),
    wrappedKey: block.readUInt32LE(FEATURES_AT) & ENCRYPTED ? wrappedKeyIn(block) : undefined,
  };
}

export function firstHeader(): Header {
  return {
    version: FORMAT_VERSION,
    generation: 0,
    logId: NO_LOG,
    pageCount: HEADER_PAGES,
    directory: emptyRoot(),
    usedPages: NO_CHAIN,
    wrappedKey: undefined,
  };
}

function bodyOf(block: Buffer): Buffer {
  return block.subarray(0, PAGE_BODY_END);
}

function wrappedKeyIn(block: Buffer): Buffer {
  return block.subarray(WRAPPED_KEY_AT, WRAPPED_KEY_AT + WRAPPED_KEY_SIZE);
}

function hasMagic(block: Buffer): boolean {
  return block.subarray(0, MAGIC.length).equals(MAGIC);
}

function isIntact(block: Buffer): boolean {
  return block.length === PAGE_SIZE && hasMagic(block) && isSealed(block);
}

/** The file's two header pages, as they are on disk. */
export class HeaderPair {
  readonly #name: string;
  readonly #blocks: Buffer[];

  constructor(storage: Storage) {
    const start = readStart(storage.data, HEADER_PAGES * PAGE_SIZE);
    this.#name = storage.name;
    this.#blocks = [start.subarray(0, PAGE_SIZE), start.subarray(PAGE_SIZE)];
  }

  /** True if the file has never held data: each header is the first one, or a part of it. */
  isUnfinished(): boolean {
    const firsts = READABLE_VERSIONS.map((version) => encodeHeader({ ...firstHeader(), version }));
    return this.#blocks.every((block) => firsts.some((first) => mayStartWith(block, first)));
  }

  /** The pages that do not hold `header`. */
  slotsWithout(header: Header, encryption: Encryption | undefined): number[] {
    const expected = bodyOf(encodeHeader(header));
    const holds = (block: Buffer): boolean =>
      isIntact(block) &&
      bodyOf(block).equals(expected) &&
      (encryption?.decrypt(block.subarray(PAGE_BODY_END), expected) ?? true);
    return [0, 1].filter((slot) => !holds(this.#blocks[slot]));
  }

  /** What lies where the wrapped keys belong. Each has its own checksum, for a salvage. */
  wrappedKeys(): Buffer[] {
    return this.#blocks.map(wrappedKeyIn);
  }

  newest(): Header {
    const intact = this.#blocks.filter(isIntact);
    const recognised = intact.length > 0 ? intact : this.#blocks.filter(hasMagic);
    if (recognised.length === 0) {
      throw new IsamError('NOT_A_DATABASE', `${this.#name} is not a Kit database`);
    }
    for (const block of recognised) {
      this.#checkFormat(block);
    }
    if (intact.length === 0) {
      throw damaged(`both headers of ${this.#name} fail their checksums`);
    }
    return intact.map(decodeHeader).sort((a, b) => b.generation - a.generation)[0];
  }

  #checkFormat(block: Buffer): void {
    if (block.length < PAGE_COUNT_AT) {
      return;
    }
    const version = block.readUInt32LE(VERSION_AT);
    const features = block.readUInt32LE(FEATURES_AT);
    const pageSize = block.readUInt32LE(PAGE_SIZE_AT);
    if (!READABLE_VERSIONS.includes(version) || features > ENCRYPTED || pageSize !== PAGE_SIZE) {
      throw new IsamError(
        'UNSUPPORTED_FORMAT',
        `${this.#name} needs a newer @kit/isam: it has format version ${version}, ` +
          `feature bits ${features} and pages of ${pageSize} bytes`,
      );
    }
  }
}

/** Writes `header` to each page that lacks it. */
export function completeHeaders(
  storage: Storage,
  header: Header,
  encryption: Encryption | undefined,
): void {
  for (const slot of new HeaderPair(storage).slotsWithout(header, encryption)) {
    // A killed writer may have left the good header unsynced, and this one is its fallback.
    storage.data.sync();
    storage.data.write(encodeHeader(header, encryption), slot * PAGE_SIZE);
    storage.data.sync();
  }
}
