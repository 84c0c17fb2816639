import { describeValue } from '@kit/internal';
import { IsamError } from '../errors.js';
import { countCodePoints } from '../text/code-points.js';
import { blobCodec, type ChunkSource } from './blob.js';
import { TYPE_CODECS, type TypeCodec } from './column-types.js';

export interface ColumnSchema {
  name: string;
  type: keyof typeof TYPE_CODECS | 'blob';
  nullable: boolean;
  length?: number;
}

export function hasOrder({ type }: ColumnSchema): boolean {
  return type !== 'json' && type !== 'blob';
}

/** One column of an open table. It turns the caller's values into prepared ones, or `null`. */
export class Column {
  readonly name: string;
  readonly type: ColumnSchema['type'];
  readonly index: number;
  readonly nullable: boolean;
  readonly codec: TypeCodec;
  /** `table.column`, for messages. */
  readonly label: string;
  readonly #maxLength: number | undefined;
  /** Every object seems to have a `constructor` or a `toString`; only its own one counts. */
  readonly #isInherited: boolean;

  constructor(table: string, schema: ColumnSchema, index: number, blobs?: ChunkSource) {
    this.name = schema.name;
    this.type = schema.type;
    this.index = index;
    this.nullable = schema.nullable;
    this.codec =
      schema.type === 'blob' ? blobCodec(blobs as ChunkSource) : TYPE_CODECS[schema.type];
    this.label = `${table}.${schema.name}`;
    this.#maxLength = schema.length;
    this.#isInherited = schema.name in Object.prototype;
  }

  valueIn(row: Record<string, unknown>): unknown {
    return this.#isInherited && !Object.hasOwn(row, this.name) ? undefined : row[this.name];
  }

  /** Checks the type alone, which is all that a search needs. */
  prepareToFind(value: unknown): unknown {
    if (value === null && this.nullable) {
      return null;
    }
    const prepared = this.codec.prepare(value);
    if (prepared === undefined) {
      throw this.#wrongType(value);
    }
    return prepared;
  }

  prepareToStore(value: unknown): unknown {
    const prepared = this.prepareToFind(value === undefined && this.nullable ? null : value);
    if (this.#maxLength !== undefined && prepared !== null) {
      this.#checkLength(prepared as string | Uint8Array, this.#maxLength);
    }
    return prepared;
  }

  #wrongType(value: unknown): IsamError {
    const { expected, describe = describeValue } = this.codec;
    const found = value === undefined ? 'but it is missing' : `got ${describe(value)}`;
    return new IsamError('INVALID_VALUE', `${this.label} must be ${expected}, ${found}`);
  }

  #checkLength(value: string | Uint8Array, limit: number): void {
    if (value.length <= limit) {
      return;
    }
    const isText = typeof value === 'string';
    const length = isText ? countCodePoints(value) : value.length;
    if (length > limit) {
      const message = `${this.label} holds at most ${limit} ${isText ? 'characters' : 'bytes'}`;
      throw new IsamError('VALUE_TOO_LONG', `${message}, got ${length}`);
    }
  }
}
