import type { Column } from '../codec/column.js';
import type { StoredRow } from '../codec/row-builder.js';
import type { Segment } from '../codec/segment.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { compareCodePoints, contains, startsWith } from '../text/code-points.js';
import { soundsOf, wordsOf } from '../text/words.js';

export type Relation = 'gt' | 'gte' | 'lt' | 'lte';
export type Operator = Relation | 'eq' | 'prefix' | 'contains' | 'word' | 'soundsLike' | 'missing';

interface ComparisonParts {
  /** The column, and how its values compare. */
  segment: Segment;
  operator: Operator;
  /** Under the compare rules. `eq`, `word` and `soundsLike` have any number, and one must match. */
  terms: unknown[];
  /** The answer for a missing value, if there is one. */
  ifMissing: boolean | undefined;
  /** True if the terms come from another query, and so may differ in the next run. */
  isVariable?: boolean;
}

type Matcher = (term: unknown) => boolean;
type Comparable = string | number | bigint | boolean;

const OPPOSITES: Partial<Record<Operator, Relation>> = {
  gt: 'lte',
  gte: 'lt',
  lt: 'gte',
  lte: 'gt',
};

const RELATIONS: Record<Relation, (order: number) => boolean> = {
  gt: (order) => order > 0,
  gte: (order) => order >= 0,
  lt: (order) => order < 0,
  lte: (order) => order <= 0,
};

const COSTS: Partial<Record<Operator, number>> = { contains: 0.3, word: 2, soundsLike: 8 };
const PLAIN_COST = 0.1;
const COLLATION_COST = 4;

export function isRelation(operator: Operator): operator is Relation {
  return operator in RELATIONS;
}

/** One test of one column, which gives what a key on that column would. */
export class Comparison {
  readonly kind = 'comparison';
  readonly column: Column;
  readonly segment: Segment;
  readonly operator: Operator;
  readonly terms: unknown[];
  /** True if the values that do not match pass. A relation is turned round instead. */
  readonly isNegated: boolean;
  readonly passesMissing: boolean;
  readonly isVariable: boolean;
  readonly cost: number;
  readonly #matches: Matcher;

  constructor(parts: ComparisonParts, negated: boolean) {
    const { segment, operator, terms, ifMissing, isVariable = false } = parts;
    const opposite = negated ? OPPOSITES[operator] : undefined;
    this.column = segment.column;
    this.segment = segment;
    this.operator = opposite ?? operator;
    this.terms = terms;
    this.isNegated = negated && !opposite;
    this.passesMissing = ifMissing === !negated;
    this.isVariable = isVariable;
    this.cost = (COSTS[operator] ?? PLAIN_COST) + (segment.schema.language ? COLLATION_COST : 0);
    this.#matches = matcher(segment, this.operator, terms);
  }

  /** True if only rows with a value pass. */
  get needsValue(): boolean {
    return !this.passesMissing || !this.column.nullable;
  }

  passes(row: StoredRow): boolean {
    if (row[this.column.name] === null) {
      return this.passesMissing;
    }
    return this.#matches(termIn(row, this.segment)) !== this.isNegated;
  }
}

/** What a segment with one term takes from a row that was read. */
export function termIn(row: StoredRow, segment: Segment): unknown {
  const value = row[segment.column.name];
  return segment.termOf(value instanceof Date ? value.getTime() : value);
}

function matcher(segment: Segment, operator: Operator, terms: unknown[]): Matcher {
  const [wanted] = terms;
  const comparable = comparableForm(segment);
  const isWanted = memberTest(operator === 'missing' ? [] : terms, comparable);
  switch (operator) {
    case 'missing':
      return () => false;
    case 'eq':
      return isWanted;
    case 'word':
      return (term) => wordsOf(term as string).some(isWanted);
    case 'soundsLike':
      return (term) => soundsOf(term as string).some(isWanted);
    case 'contains':
      return (term) => contains(term as string, wanted as string);
    case 'prefix': {
      const start = (
        segment.schema.language ? startOf(segment, wanted) : comparable(wanted)
      ) as string;
      return (term) => startsWith(comparable(term) as string, start);
    }
    default: {
      const bound = comparable(wanted);
      const holds = RELATIONS[operator];
      return (term) => holds(compare(comparable(term), bound));
    }
  }
}

/** A `Set` takes -0 for 0 and NaN for NaN, as a key does. */
function memberTest(terms: unknown[], comparable: (term: unknown) => Comparable): Matcher {
  const members = new Set(terms.map(comparable));
  return (term) => members.has(comparable(term));
}

/** Turns terms into primitives that are equal, and sort, as they do. */
function comparableForm(segment: Segment): (term: unknown) => Comparable {
  if (segment.schema.language) {
    const key = new ByteWriter();
    return (term) => {
      segment.write(key.reset(), term, 'whole');
      return key.toLatin1();
    };
  }
  if (segment.column.type === 'binary') {
    return (term) => Buffer.from(term as Uint8Array).toString('latin1');
  }
  return (term) => term as Comparable;
}

function startOf(segment: Segment, term: unknown): string {
  const start = new ByteWriter();
  segment.writeStart(start, term, 'whole');
  return start.toLatin1();
}

function compare(a: Comparable, b: Comparable): number {
  if (typeof a === 'string') {
    return compareCodePoints(a, b as string);
  }
  if (a < b) {
    return -1;
  }
  // Neither is less only if they are equal or one is NaN, which sorts last.
  return a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}
