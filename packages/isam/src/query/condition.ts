// A condition with every `not` pushed down to its tests. Only "true" selects a row, so from there
// up, "unknown" can count as "false" and two-valued logic gives the three-valued answer.
import { describeValue } from '@kit/internal';
import type { StoredRow } from '../codec/row-builder.js';
import { IsamError } from '../errors.js';
import type { Comparison } from './comparison.js';
import { checkedSource, type PredicateOptions, type RecordSource } from './predicate.js';

export interface Test {
  /** For one row, where reading a row in a scan costs 1. */
  readonly cost: number;
  passes(row: StoredRow): boolean;
}

export interface Junction extends Test {
  readonly kind: 'and' | 'or';
  readonly parts: Condition[];
}

export interface AppTest extends Test {
  readonly kind: 'predicate';
  source(): RecordSource | undefined;
}

export type Condition = Junction | Comparison | AppTest;

/** Makes a condition, or its negation, for one run of a query. */
export type Filter = (negated: boolean) => Condition;

export function invalidQuery(problem: string): IsamError {
  return new IsamError('INVALID_QUERY', problem);
}

/** Cheap tests go first, so that they may spare the dear ones. */
export function junction(kind: 'and' | 'or', given: Condition[]): Condition {
  const parts = given.flatMap((part) => (part.kind === kind ? (part as Junction).parts : [part]));
  if (parts.length === 1) {
    return parts[0];
  }
  parts.sort((a, b) => a.cost - b.cost);
  const decisive = kind === 'or';
  return {
    kind,
    parts,
    cost: parts.reduce((sum, { cost }) => sum + cost, 0),
    passes(row) {
      for (const part of parts) {
        if (part.passes(row) === decisive) {
          return decisive;
        }
      }
      return !decisive;
    },
  };
}

export function combined(kind: 'and' | 'or', filters: Filter[]): Filter {
  const opposite = kind === 'and' ? 'or' : 'and';
  return (negated) =>
    junction(
      negated ? opposite : kind,
      filters.map((filter) => filter(negated)),
    );
}

/** The parts that must all hold. */
export function conjunctsOf(condition: Condition): Condition[] {
  return condition.kind === 'and' ? condition.parts : [condition];
}

export function appTest(options: PredicateOptions<StoredRow>, negated: boolean): AppTest {
  return {
    kind: 'predicate',
    cost: options.testCost ?? 1,
    passes(row) {
      const answer = options.test(row) ?? null;
      if (answer !== null && typeof answer !== 'boolean') {
        const expected = 'true, false, or null or undefined for unknown';
        throw invalidQuery(`a test must give ${expected}, got ${describeValue(answer)}`);
      }
      return answer === !negated;
    },
    source() {
      const source = options.source?.({ negated });
      return source === undefined ? undefined : checkedSource(source);
    },
  };
}

/** Anything else, such as a Map or a RegExp, has no entries and so would select every row. */
export function hasEntries(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}
