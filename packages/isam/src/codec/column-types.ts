import { isDate, isUint8Array } from 'node:util/types';
import { describeValue, jsonFlaw } from '@kit/internal';
import type { ByteWriter } from '../storage/byte-writer.js';
import { parseStoredJson } from './json.js';
import {
  readBigint,
  readFloat,
  readInteger,
  writeBigint,
  writeFloat,
  writeFloatKey,
  writeInteger,
} from './numbers.js';
import {
  type RowReader,
  readBinary,
  writeBinary,
  writeBinaryKey,
  writeText,
  writeTextKey,
} from './strings.js';

/**
 * How one column type is checked and stored. `Prepared` is a value that has been checked, and
 * that can be written without running any of the caller's code, such as a getter.
 */
export interface TypeCodec<Prepared = unknown> {
  expected: string;
  /** Gives `undefined` for a value of another type. */
  prepare(value: unknown): Prepared | undefined;
  /** Says what a refused value is, where `describeValue` would not be enough. */
  describe?(value: unknown): string;
  write(out: ByteWriter, value: Prepared): void;
  read(reader: RowReader): unknown;
  /** Writes bytes that sort as the values do, and never begin another value's bytes. */
  writeKey?(out: ByteWriter, value: Prepared): void;
}

const BIGINT_LIMIT = 2n ** 512n;

function writeBoolean(out: ByteWriter, value: boolean): void {
  out.byte(value ? 1 : 0);
}

const integer: TypeCodec<number> = {
  expected: 'an integer between -(2^53 - 1) and 2^53 - 1',
  prepare: (value) => (Number.isSafeInteger(value) ? (value as number) : undefined),
  write: writeInteger,
  read: readInteger,
  writeKey: writeInteger,
};

const bigint: TypeCodec<bigint> = {
  expected: 'a bigint of at most 512 bits',
  prepare: (value) =>
    typeof value === 'bigint' && -BIGINT_LIMIT < value && value < BIGINT_LIMIT ? value : undefined,
  write: writeBigint,
  read: readBigint,
  writeKey: writeBigint,
};

const float: TypeCodec<number> = {
  expected: 'a number',
  prepare: (value) => (typeof value === 'number' ? value : undefined),
  write: writeFloat,
  read: readFloat,
  writeKey: writeFloatKey,
};

const boolean: TypeCodec<boolean> = {
  expected: 'true or false',
  prepare: (value) => (typeof value === 'boolean' ? value : undefined),
  write: writeBoolean,
  read: (reader) => reader.byte() !== 0,
  writeKey: writeBoolean,
};

const text: TypeCodec<string> = {
  expected: 'a string',
  prepare: (value) => (typeof value === 'string' ? value : undefined),
  write: writeText,
  read: (reader) => reader.text(),
  writeKey: writeTextKey,
};

const binary: TypeCodec<Uint8Array> = {
  expected: 'a Uint8Array',
  prepare: (value) => (isUint8Array(value) ? value : undefined),
  write: writeBinary,
  read: readBinary,
  writeKey: writeBinaryKey,
};

const date: TypeCodec<number> = {
  expected: 'a valid Date',
  prepare: (value) => (isDate(value) ? integer.prepare(value.getTime()) : undefined),
  write: writeInteger,
  read: (reader) => new Date(readInteger(reader)),
  writeKey: writeInteger,
};

const json: TypeCodec<string> = {
  expected: 'a value that JSON can hold',
  prepare: (value) => (jsonFlaw(value) ? undefined : JSON.stringify(value)),
  describe: (value) => jsonFlaw(value) ?? describeValue(value),
  write: writeText,
  read: (reader) => parseStoredJson(reader.text()),
};

export const TYPE_CODECS = { integer, bigint, float, boolean, text, binary, date, json };
