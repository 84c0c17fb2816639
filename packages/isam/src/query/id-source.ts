import { narrow, type Relation, startingWith } from '../codec/bounds.js';
import type { LiveTable } from '../table/live-table.js';
import { RowOrdering } from '../table/ordering.js';
import { keyOfId } from '../table/rows.js';
import type { KeyRange } from '../tree/range.js';
import { type Comparison, isRelation } from './comparison.js';
import type { Order } from './order.js';
import { RangeReader } from './range-reader.js';
import { COST, type Source } from './source.js';

/** Reads the rows' own tree: as much of it as the tests on the record number allow. */
export function idSource(table: LiveTable, tests: Comparison[], order: Order): Source {
  const { idColumn } = table.parts.rows;
  const usable = tests.filter(({ column, isNegated }) => column.name === idColumn && !isNegated);
  const list = usable.find(({ operator }) => operator === 'eq');
  const settles = list ? [list] : usable.filter(({ operator }) => isRelation(operator));
  const ranges = list ? rangesOf(list.terms as number[]) : [rangeWithin(settles)];
  const isBackward = order[order.length - 1].schema.descending;
  const direction = isBackward ? 'backward' : 'forward';
  const reader = new RangeReader(new RowOrdering(table), ranges, { direction, isWhole: false });
  const candidates = reader.positions().count;
  return {
    description: { source: settles.length > 0 ? 'id' : 'scan', candidates },
    cost: ranges.length * COST.seek + candidates,
    rowCost: 0,
    settles,
    sortedTerms: order.length === 1 ? 1 : 0,
    repeats: false,
    seeks: ranges.length,
    candidates: () => reader.candidates(),
    positions: () => reader.positions(),
  };
}

function rangesOf(ids: number[]): KeyRange[] {
  const possible = [...new Set(ids)].filter((id) => id > 0);
  return possible.sort((a, b) => a - b).map((id) => startingWith(keyOfId(id)));
}

function rangeWithin(tests: Comparison[]): KeyRange {
  const range: KeyRange = { low: undefined, high: undefined };
  for (const { operator, terms } of tests) {
    narrow(range, operator as Relation, keyOfId(terms[0] as number));
  }
  return range;
}
