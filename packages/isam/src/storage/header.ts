import { damaged, IsamError } from '../errors.js';
import { getUint48, setUint48 } from './bytes.js';
import { type Chain, getChain, NO_CHAIN, setChain } from './chain.js';
import { HEADER_PAGES, PAGE_SIZE } from './page.js';
import { emptyRoot, encodeRoot, getRoot, type Root } from './root.js';
import { isSealed, seal } from './seal.js';
import { mayStartWith, readStart, type Storage } from './storage.js';

/** One checkpoint: a whole state of the database. */
export interface Header {
  /** Counts checkpoints. */
  generation: number;
  /** Names the log that may hold later commits, or is `NO_LOG`. */
  logId: number;
  pageCount: number;
  /** The tree that holds the root of every other. */
  directory: Root;
  usedPages: Chain;
}

export const NO_LOG = 0;

const FORMAT_VERSION = 1;
const MAGIC = Buffer.from('\x89KITDB\r\n', 'latin1');

const VERSION_AT = 8;
const PAGE_SIZE_AT = 12;
const FEATURES_AT = 16;
const PAGE_COUNT_AT = 20;
const GENERATION_AT = 24;
const LOG_ID_AT = 32;
const DIRECTORY_AT = 40;
const USED_PAGES_AT = 64;

export function encodeHeader(header: Header): Buffer {
  const block = Buffer.alloc(PAGE_SIZE);
  block.set(MAGIC);
  block.writeUInt32LE(FORMAT_VERSION, VERSION_AT);
  block.writeUInt32LE(PAGE_SIZE, PAGE_SIZE_AT);
  block.writeUInt32LE(header.pageCount, PAGE_COUNT_AT);
  setUint48(block, GENERATION_AT, header.generation);
  setUint48(block, LOG_ID_AT, header.logId);
  block.set(encodeRoot(header.directory), DIRECTORY_AT);
  setChain(block, USED_PAGES_AT, header.usedPages);
  seal(block);
  return block;
}

export function firstHeader(): Header {
  return {
    generation: 0,
    logId: NO_LOG,
    pageCount: HEADER_PAGES,
    directory: emptyRoot(),
    usedPages: NO_CHAIN,
  };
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
    const first = encodeHeader(firstHeader());
    return this.#blocks.every((block) => mayStartWith(block, first));
  }

  /** The pages that do not hold `header`. */
  slotsWithout(header: Header): number[] {
    const expected = encodeHeader(header);
    return [0, 1].filter((slot) => !this.#blocks[slot].equals(expected));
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
    const headers = intact.map((block) => ({
      generation: getUint48(block, GENERATION_AT),
      logId: getUint48(block, LOG_ID_AT),
      pageCount: block.readUInt32LE(PAGE_COUNT_AT),
      directory: getRoot(block, DIRECTORY_AT),
      usedPages: getChain(block, USED_PAGES_AT),
    }));
    return headers.sort((a, b) => b.generation - a.generation)[0];
  }

  #checkFormat(block: Buffer): void {
    if (block.length < PAGE_COUNT_AT) {
      return;
    }
    const version = block.readUInt32LE(VERSION_AT);
    const features = block.readUInt32LE(FEATURES_AT);
    const pageSize = block.readUInt32LE(PAGE_SIZE_AT);
    if (version !== FORMAT_VERSION || features !== 0 || pageSize !== PAGE_SIZE) {
      throw new IsamError(
        'UNSUPPORTED_FORMAT',
        `${this.#name} needs a newer @kit/isam: it has format version ${version}, ` +
          `feature bits ${features} and pages of ${pageSize} bytes`,
      );
    }
  }
}
