import { isDeepStrictEqual } from 'node:util';
import { aBoolean, aString, optionsProblem } from '@kit/internal';
import { hasOrder } from '../codec/column.js';
import type { StoredRow } from '../codec/row-builder.js';
import type { Segment } from '../codec/segment.js';
import type { ByteWriter } from '../storage/byte-writer.js';
import { TEXT_RULES } from '../table/definition-rules.js';
import type { LiveTable } from '../table/live-table.js';
import { looseSegment } from './column-filter.js';
import { termIn } from './comparison.js';
import { type Condition, invalidQuery } from './condition.js';
import type { OrderOptions } from './types.js';

/** What to sort by. The last term is always the record number, so no two rows tie. */
export type Order = Segment[];

const TERM_RULES = { column: aString, descending: aBoolean, missingHigh: aBoolean, ...TEXT_RULES };

export function parseOrder(table: LiveTable, orderBy: unknown = []): Order {
  const { idColumn } = table.parts.rows;
  const given = Array.isArray(orderBy) ? orderBy : [orderBy];
  const terms = [...given, idColumn].map((term) => parseTerm(table, term));
  return terms.slice(0, terms.findIndex(({ column }) => column.name === idColumn) + 1);
}

function parseTerm(table: LiveTable, term: unknown): Segment {
  const options = (typeof term === 'string' ? { column: term } : term) as OrderOptions;
  const problem = optionsProblem(options, TERM_RULES);
  if (problem || options.column === undefined) {
    throw invalidQuery(`orderBy: ${problem ?? 'column is missing'}`);
  }
  const column = table.parts.rows.codec.column(options.column);
  if (!hasOrder(column)) {
    throw invalidQuery(`orderBy: ${column.label} is of type ${column.type}, which has no order`);
  }
  return looseSegment(table, column, options);
}

export function isPlain({ schema }: Segment): boolean {
  return !schema.rules && !schema.language;
}

export function comparesAlike({ schema: a }: Segment, { schema: b }: Segment): boolean {
  return a.language === b.language && isDeepStrictEqual(a.rules, b.rules);
}

/** Without the terms on which all matching rows agree. It is the same in every run of a query. */
export function essentialOrder(order: Order, conjuncts: Condition[]): Order {
  const fixes = (test: Condition, term: Segment): boolean => {
    if (test.kind !== 'comparison' || test.column.name !== term.column.name || test.isNegated) {
      return false;
    }
    const isOneValue =
      test.operator === 'eq' && test.terms.length === 1 && test.needsValue && !test.isVariable;
    return (
      test.operator === 'missing' ||
      (isOneValue && (isPlain(test.segment) || comparesAlike(test.segment, term)))
    );
  };
  return order.filter(
    (term, index) => index === order.length - 1 || !conjuncts.some((test) => fixes(test, term)),
  );
}

export function writeSortKey(out: ByteWriter, terms: Order, row: StoredRow): ByteWriter {
  out.reset();
  for (const term of terms) {
    term.write(out, termIn(row, term), 'whole');
  }
  return out;
}
