import { createHash } from 'node:crypto';
import { describeValue } from '@kit/internal';
import { badArgument } from '../arguments.js';
import { IsamError } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { firstCodePoints, nextCodePoint } from '../text/code-points.js';
import type { Collation } from '../text/collation.js';
import { type CompareRule, type Normalizer, normalizer } from '../text/rules.js';
import { soundsOf, wordsOf } from '../text/words.js';
import type { Column } from './column.js';
import { invertFrom, writeInteger } from './numbers.js';

/** What a segment takes from its column. */
export type IndexOn = 'value' | 'substring' | 'eachword' | 'metaphone' | 'presence';

/** An option that has its default is absent, so that equal segments are equal objects. */
export interface SegmentSchema {
  column: string;
  descending: boolean;
  on?: Exclude<IndexOn, 'value'>;
  missingHigh?: true;
  required?: true;
  limit?: number;
  language?: string;
  rules?: CompareRule[];
}

export type CollationSource = (language: string) => Collation;

/** A tree holds a long value cut to the segment's limit. It sorts as the whole one does. */
export type Form = 'stored' | 'whole';

const MISSING_LOW = 0;
const PRESENT = 1;
const MISSING_HIGH = 2;
/** Sorts after the end of a value that is exactly as long as the limit. */
const CUT = 0xff;
const DIGEST_SIZE = 16;
const NO_LIMIT = Number.POSITIVE_INFINITY;

function suffixesOf(text: string): string[] {
  const suffixes = [text];
  for (let at = nextCodePoint(text, 0); at < text.length; at = nextCodePoint(text, at)) {
    suffixes.push(text.slice(at));
  }
  return suffixes;
}

const SPLITTERS = { substring: suffixesOf, eachword: wordsOf, metaphone: soundsOf };

/** One part of a key. It takes terms from a column's value, and writes them as bytes that sort. */
export class Segment {
  readonly column: Column;
  readonly schema: SegmentSchema;
  /** True if one value can give several terms. */
  readonly isMulti: boolean;
  /** True if a term can be `null`. */
  readonly canBeMissing: boolean;
  readonly #split: ((text: string) => string[]) | undefined;
  readonly #normalise: Normalizer | undefined;
  readonly #collation: Collation | undefined;
  readonly #ignoresCase: boolean;

  constructor(column: Column, schema: SegmentSchema, collations: CollationSource) {
    const { on, language, rules } = schema;
    this.column = column;
    this.schema = schema;
    this.#split = on === undefined || on === 'presence' ? undefined : SPLITTERS[on];
    this.isMulti = this.#split !== undefined;
    this.canBeMissing = this.isMulti || (column.nullable && on !== 'presence');
    this.#collation = language === undefined ? undefined : collations(language);
    this.#ignoresCase = rules?.includes('caseinsensitive') ?? false;
    // A language knows its own cases, such as the two Turkish I's.
    const folding =
      language === undefined ? rules : rules?.filter((rule) => rule !== 'caseinsensitive');
    this.#normalise = folding && normalizer(folding);
  }

  /** The value under the compare rules. A segment that is not multi has this as its one term. */
  termOf(prepared: unknown): unknown {
    if (this.schema.on === 'presence') {
      return prepared !== null;
    }
    return this.#normalise && prepared !== null ? this.#normalise(prepared as string) : prepared;
  }

  /** Each different term of a value. One with none gives `null`, unless it is required. */
  termsOf(prepared: unknown): unknown[] {
    const term = this.termOf(prepared);
    if (prepared === null || !this.#split) {
      return prepared === null && this.schema.required ? [] : [term];
    }
    const parts = this.#split(term as string);
    if (parts.length === 0) {
      return this.schema.required ? [] : [null];
    }
    return this.schema.on === 'substring' ? parts : [...new Set(parts)];
  }

  /** The term that a caller looks for by giving `value`. */
  searchTerm(value: unknown): unknown {
    if (this.schema.on === 'presence') {
      if (typeof value !== 'boolean') {
        throw badArgument(`the presence of ${this.column.label}`, 'true or false', value);
      }
      return value;
    }
    if (value === null && this.canBeMissing) {
      return null;
    }
    const term = this.termOf(this.column.prepareToFind(value));
    if (this.schema.on !== 'metaphone') {
      return term;
    }
    const [sound = '', ...more] = soundsOf(term as string);
    if (more.length > 0) {
      const message = `a key holds the sound of each word alone, and ${describeValue(value)} has several`;
      throw new IsamError(
        'INVALID_ARGUMENT',
        `${message}; query with soundsLike to match them all`,
      );
    }
    return sound;
  }

  /** A term as a caller sees it. */
  valueOf(term: unknown): unknown {
    return this.column.type === 'date' && typeof term === 'number' ? new Date(term) : term;
  }

  /** If the term had to be cut, gives the end of the bytes that it shares with others. Else 0. */
  write(out: ByteWriter, term: unknown, form: Form): number {
    const start = out.length;
    let cutAt = 0;
    if (this.canBeMissing) {
      const missing = this.schema.missingHigh ? MISSING_HIGH : MISSING_LOW;
      out.byte(term === null ? missing : PRESENT);
    }
    if (term !== null && !this.#writeTerm(out, term, this.#limitOf(form))) {
      cutAt = out.length;
      out.byte(CUT);
      this.#writeDistinction(out, term);
    }
    this.#orient(out, start);
    return cutAt;
  }

  /** Writes what every term that is not missing starts with. */
  writePresent(out: ByteWriter): void {
    if (this.canBeMissing) {
      out.byte(PRESENT);
      this.#orient(out, out.length - 1);
    }
  }

  get hasStarts(): boolean {
    const { on } = this.schema;
    return ['text', 'binary'].includes(this.column.type) && on !== 'presence' && on !== 'metaphone';
  }

  /** Writes what every term that begins with `term` starts with. `false` if that had to be cut. */
  writeStart(out: ByteWriter, term: unknown, form: Form): boolean {
    this.writePresent(out);
    const start = out.length;
    const limit = this.#limitOf(form);
    const isWhole = this.#collation
      ? this.#collation.writeStart(out, term as string, limit)
      : this.#writeOpenEnded(out, term, limit);
    this.#orient(out, start);
    return isWhole;
  }

  #limitOf(form: Form): number {
    return form === 'stored' ? (this.schema.limit ?? NO_LIMIT) : NO_LIMIT;
  }

  #orient(out: ByteWriter, start: number): void {
    if (this.schema.descending) {
      invertFrom(out, start);
    }
  }

  /** Gives `false` if the limit cut the term. */
  #writeTerm(out: ByteWriter, term: unknown, limit: number): boolean {
    if (this.#collation) {
      return this.#collation.write(out, term as string, this.#ignoresCase, limit);
    }
    if (this.schema.on === 'presence') {
      out.byte(term ? 1 : 0);
    } else if (limit === NO_LIMIT) {
      this.column.codec.writeKey?.(out, term);
    } else if (this.#writeOpenEnded(out, term, limit)) {
      out.byte(0);
    } else {
      return false;
    }
    return true;
  }

  /** Writes text or bytes without the zero that ends them. */
  #writeOpenEnded(out: ByteWriter, term: unknown, limit: number): boolean {
    const whole = term as string | Uint8Array;
    const head =
      typeof whole === 'string' ? firstCodePoints(whole, limit) : whole.subarray(0, limit);
    this.column.codec.writeKey?.(out, head);
    out.length--;
    return head.length === whole.length;
  }

  /** Keeps equal terms together and different ones apart, though the cut has made them alike. */
  #writeDistinction(out: ByteWriter, term: unknown): void {
    if (this.schema.on === 'substring') {
      // A digest of every suffix would take quadratic time. This tells one row's suffixes apart.
      writeInteger(out, (term as string).length);
      return;
    }
    const whole = new ByteWriter();
    this.#writeTerm(whole, term, NO_LIMIT);
    out.append(createHash('sha256').update(whole.view()).digest(), 0, DIGEST_SIZE);
  }
}
