import type { LiveTable } from '../table/live-table.js';
import { RowOrdering } from '../table/ordering.js';
import { EVERY_ID, type IdRange, RowWalk } from '../table/row-walk.js';
import { keyOfId } from '../table/rows.js';
import { type Comparison, isRelation } from './comparison.js';
import type { Order } from './order.js';
import { RangeReader } from './range-reader.js';
import { type Candidate, COST, type Source } from './source.js';

/** Reads the rows' own tree: as much of it as the tests on the record number allow. */
export function idSource(table: LiveTable, tests: Comparison[], order: Order): Source {
  const { idColumn } = table.parts.rows;
  const usable = tests.filter(({ column, isNegated }) => column.name === idColumn && !isNegated);
  const list = usable.find(({ operator }) => operator === 'eq');
  const settles = list ? [list] : usable.filter(({ operator }) => isRelation(operator));
  const ranges = list ? rangesOf(list.terms as number[]) : [rangeWithin(settles)];
  const isBackward = order[order.length - 1].schema.descending;
  const reader = new RangeReader(
    new RowOrdering(table),
    ranges.map(({ first, last }) => ({ low: keyOfId(first), high: keyOfId(last + 1) })),
    { direction: isBackward ? 'backward' : 'forward', isWhole: false },
  );
  const candidates = reader.positions().count;
  return {
    description: { source: settles.length > 0 ? 'id' : 'scan', candidates },
    cost: ranges.length * COST.seek + candidates,
    rowCost: 0,
    settles,
    sortedTerms: order.length === 1 ? 1 : 0,
    repeats: false,
    seeks: ranges.length,
    candidates: () => rowsWithin(table, ranges, isBackward),
    positions: () => reader.positions(),
  };
}

function* rowsWithin(
  table: LiveTable,
  ranges: IdRange[],
  isBackward: boolean,
): Generator<Candidate> {
  for (const range of isBackward ? ranges.toReversed() : ranges) {
    const walk = new RowWalk(table.parts.rows.tree, range, isBackward);
    while (walk.step()) {
      yield { id: walk.id, row: walk.row(table.parts.rows) };
    }
  }
}

function rangesOf(ids: number[]): IdRange[] {
  const possible = [...new Set(ids)].filter((id) => id > 0);
  return possible.sort((a, b) => a - b).map((id) => ({ first: id, last: id }));
}

function rangeWithin(tests: Comparison[]): IdRange {
  let { first, last } = EVERY_ID;
  for (const { operator, terms } of tests) {
    const bound = terms[0] as number;
    if (operator === 'gt' || operator === 'gte') {
      first = Math.max(first, operator === 'gt' ? bound + 1 : bound);
    } else {
      last = Math.min(last, operator === 'lt' ? bound - 1 : bound);
    }
  }
  return { first, last };
}
