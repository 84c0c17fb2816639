import { aFunction, anInteger, type Rule } from '@kit/internal';
import { badArgument, checkOptions, isIterable } from '../arguments.js';
import type { StoredRow } from '../codec/row-builder.js';

/** Gives `null` or `undefined` for unknown, which neither the test nor its `not` passes. */
export type RowTest<TableRow> = (row: TableRow) => boolean | null | undefined;

/** An application's own way to find the rows that pass its test. */
export interface RecordSource {
  /** The cost of listing them all, where reading one row in a scan costs 1. */
  cost: number;
  /** Every row that passes, in any order. It may list others too, unless it has `at`. */
  ids(): Iterable<number>;
  /** How many `ids` gives. */
  count?: number;
  /**
   * The record number at a position of `ids`. A source that has this and `count` promises exactly
   * the rows that pass, by rising record number, and so they are not tested.
   */
  at?(position: number): number;
}

/** The options of `predicate`. */
export interface PredicateOptions<TableRow> {
  test: RowTest<TableRow>;
  /** The cost of one test, where reading one row in a scan costs 1. Default: 1. */
  testCost?: number;
  /** Under a `not` it is asked for the rows that fail. It gives `undefined` if it has no way. */
  source?(request: { negated: boolean }): RecordSource | undefined;
}

declare const rowType: unique symbol;

/** A test that the planner can weigh and draw rows from. Make one with `predicate`. */
export interface Predicate<TableRow = Record<string, unknown>> {
  readonly [rowType]: RowTest<TableRow>;
}

const aCost: Rule = {
  expected: 'a number of at least 0',
  accepts: (value) => typeof value === 'number' && value >= 0 && Number.isFinite(value),
};

export class AppPredicate {
  readonly options: PredicateOptions<StoredRow>;

  constructor(options: PredicateOptions<StoredRow>) {
    this.options = options;
  }
}

/**
 * Makes a condition from a test, with its cost and perhaps a quicker way to find its rows.
 *
 * @example
 * const isStarred = predicate<Row<typeof people>>({
 *   test: (row) => starred.has(row.id),
 *   source: ({ negated }) => (negated ? undefined : { cost: starred.size, ids: () => starred }),
 * });
 */
export function predicate<TableRow = Record<string, unknown>>(
  options: PredicateOptions<TableRow>,
): Predicate<TableRow> {
  checkOptions('predicate', options, { test: aFunction, testCost: aCost, source: aFunction });
  if (!options.test) {
    throw badArgument('predicate: test', aFunction.expected, options.test);
  }
  return new AppPredicate(options as PredicateOptions<StoredRow>) as unknown as Predicate<TableRow>;
}

/** Checks a source now, and each thing that it gives later. It may have members of its own. */
export function checkedSource(source: RecordSource): RecordSource {
  const { cost, count, at, ids } = source ?? {};
  demand('cost', cost, aCost);
  demand('ids', ids, aFunction);
  if (count !== undefined || at !== undefined) {
    demand('count', count, anInteger(0));
  }
  if (at !== undefined) {
    demand('at', at, aFunction);
  }
  return {
    cost,
    count,
    ids: () => checkedIds(source.ids()),
    at: at && ((position) => checkedId(at.call(source, position))),
  };
}

function demand(name: string, value: unknown, rule: Rule): void {
  if (!rule.accepts(value)) {
    throw badArgument(`the ${name} of a predicate's source`, rule.expected, value);
  }
}

function checkedId(id: unknown): number {
  if (!Number.isSafeInteger(id)) {
    throw badArgument("each record number from a predicate's source", 'an integer', id);
  }
  return id as number;
}

function* checkedIds(ids: unknown): Generator<number> {
  if (!isIterable(ids)) {
    throw badArgument("the ids of a predicate's source", 'an array or other iterable', ids);
  }
  for (const id of ids) {
    yield checkedId(id);
  }
}
