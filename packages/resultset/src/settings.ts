import { tmpdir } from 'node:os';
import { aBoolean, aFunction, aLimit, anIntegerBetween, aString } from '@kit/internal';
import type { ResultSetOptions } from './api.js';
import { aCodec } from './entries/codecs.js';
import { EntryFormat, LARGEST_ENTRY } from './entries/format.js';
import { byteOrder, callersOrder, type Order } from './entries/order.js';

/** The options, with their defaults. */
export interface Settings<Entry = unknown> {
  format: EntryFormat<Entry>;
  order: Order;
  memoryLimit: number;
  tempDir: string;
  encryptTemp: boolean;
  dropDuplicates: boolean;
  inOrder: boolean;
  /** 0 if entries may have any length. */
  entrySize: number;
}

const DEFAULT_MEMORY_LIMIT = 64 * 2 ** 20;

// Offsets into an arena must fit a signed 32-bit integer, with the largest entry on top.
const MOST_MEMORY_USED = 2 ** 30;

const anEntrySize = anIntegerBetween(1, LARGEST_ENTRY);

export const OPEN_RULES = {
  codec: aCodec,
  compare: aFunction,
  memoryLimit: aLimit(1),
  tempDir: aString,
  encryptTemp: aBoolean,
};

export const CREATE_RULES = {
  ...OPEN_RULES,
  dropDuplicates: aBoolean,
  inOrder: aBoolean,
  entrySize: anEntrySize,
};

export function settingsOf<Entry>(options: ResultSetOptions<Entry>): Settings<Entry> {
  const entrySize = options.entrySize ?? 0;
  const format = new EntryFormat(options.codec, entrySize);
  return {
    format,
    order: options.compare ? callersOrder(options.compare, format) : byteOrder,
    memoryLimit: Math.min(options.memoryLimit ?? DEFAULT_MEMORY_LIMIT, MOST_MEMORY_USED),
    tempDir: options.tempDir ?? tmpdir(),
    encryptTemp: options.encryptTemp ?? false,
    dropDuplicates: options.dropDuplicates ?? true,
    inOrder: options.inOrder ?? false,
    entrySize,
  };
}
