// Carries out a plan.
import { lastRecordNumber, writeRecordNumber } from '../codec/record-number.js';
import type { StoredRow } from '../codec/row-builder.js';
import { damaged } from '../errors.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { NumberSet } from '../storage/number-set.js';
import { Sorter } from '../table/sorter.js';
import { writeSortKey } from './order.js';
import { isPositioned, type Plan } from './planner.js';
import { type Candidate, idsAt, type Positions } from './source.js';

/** The results in order. Each has its row if the goal is rows. The table may change in between. */
export function results(plan: Plan): Iterable<Candidate> {
  const { request, sort } = plan;
  const { table, offset, limit } = request;
  table.use();
  if (limit === 0) {
    return [];
  }
  const positions = offset > 0 ? positionsOf(plan) : undefined;
  // Jumping takes a search for each result, and skipping a step for each that is skipped.
  if (positions && Math.min(positions.count - offset, limit) <= offset) {
    return listed(plan, [idsAt(positions, offset, offset + limit)], 0);
  }
  if (sort === 'none') {
    return matches(plan, request.goal === 'rows', offset, limit);
  }
  return listed(plan, plan.order.length === 1 ? [sortedById(plan)] : sortedRuns(plan), offset);
}

export function countResults(plan: Plan): number {
  const { offset, limit } = plan.request;
  const positions = positionsOf(plan);
  if (positions) {
    return Math.min(Math.max(positions.count - offset, 0), limit);
  }
  let count = 0;
  for (const _result of results(plan)) {
    count++;
  }
  return count;
}

function positionsOf(plan: Plan): Positions | undefined {
  return isPositioned(plan) ? plan.source.positions?.() : undefined;
}

/** The row of a candidate. A key lists only rows that exist, unless the table has changed since. */
export function rowOf(
  { request, source }: Plan,
  id: number,
  isStale = false,
): StoredRow | undefined {
  const row = request.table.parts.rows.get(id);
  if (!row && !isStale && source.description.source === 'key') {
    throw damaged(
      `${request.table.name}.${source.description.key} lists row ${id}, which does not exist`,
    );
  }
  return row;
}

/** The candidates that pass, each once, in the source's order. */
function* matches(
  plan: Plan,
  needsRows: boolean,
  offset = 0,
  limit = Number.POSITIVE_INFINITY,
): Generator<Candidate> {
  const { request, source, residue } = plan;
  const { table, condition } = request;
  const parts = table.use();
  const { tree } = parts.rows;
  const startVersion = tree.version;
  const isOwnSource = source.description.source !== 'predicate';
  let seen = source.repeats ? new NumberSet() : undefined;
  let count = 0;
  for (const candidate of source.candidates()) {
    const { id } = candidate;
    if (seen?.has(id)) {
      continue;
    }
    const { version } = tree;
    // What an application's source listed before a change may not hold after it.
    const test = isOwnSource || version === startVersion ? residue : condition;
    const mustRead = test !== undefined || (needsRows && count >= offset);
    if (mustRead) {
      candidate.row ??= rowOf(plan, id);
    }
    const isMatch =
      !mustRead || (candidate.row !== undefined && (test?.passes(candidate.row) ?? true));
    if (isMatch && count++ >= offset) {
      yield candidate;
      if (count - offset === limit) {
        return;
      }
    }
    table.resume(parts);
    // A row that was changed during its turn may have moved ahead.
    if (source.repeats || version !== tree.version) {
      seen ??= new NumberSet();
      seen.add(id);
    }
  }
}

/** Gives the rows of lists that were made earlier, as far as they still match. */
function* listed(
  plan: Plan,
  lists: Iterable<Iterable<number>>,
  offset: number,
): Generator<Candidate> {
  const { table, condition, goal, limit } = plan.request;
  const parts = table.use();
  const { tree } = parts.rows;
  const startVersion = tree.version;
  let given: NumberSet | undefined;
  let count = 0;
  for (const list of lists) {
    for (const id of list) {
      const { version } = tree;
      const isStale = version !== startVersion;
      const mustRead = isStale || (goal === 'rows' && count >= offset);
      const row = mustRead ? rowOf(plan, id, isStale) : undefined;
      const isStillIn =
        row !== undefined && (!isStale || (!given?.has(id) && condition.passes(row)));
      if ((!mustRead || isStillIn) && count++ >= offset) {
        yield { id, row };
        if (count - offset === limit) {
          return;
        }
        table.resume(parts);
        if (version !== tree.version) {
          given ??= new NumberSet();
          given.add(id);
        }
      }
    }
  }
}

function sortedById(plan: Plan): Float64Array {
  const ids = Float64Array.from(matches(plan, false), ({ id }) => id).sort();
  return plan.order[0].schema.descending ? ids.reverse() : ids;
}

/**
 * Sorts each run of rows that the source leaves tied, which may be all of them. A run is drained
 * into a list before it is given, so a loop that is abandoned leaves no file open.
 */
function* sortedRuns(plan: Plan): Generator<number[]> {
  const { request, source, order } = plan;
  const leading = order.slice(0, source.sortedTerms);
  const key = new ByteWriter();
  const runKey = new ByteWriter();
  const newSorter = (): Sorter =>
    new Sorter(request.table.home.spill, request.offset + request.limit);
  let sorter = newSorter();
  try {
    for (const { id, row } of matches(plan, true)) {
      if (writeSortKey(key, leading, row as StoredRow).compare(runKey) !== 0) {
        runKey.reset().appendAll(key.view());
        yield drain(sorter);
        sorter = newSorter();
      }
      sorter.add(writeRecordNumber(writeSortKey(key, order, row as StoredRow), id));
    }
    yield drain(sorter);
  } finally {
    sorter.close();
  }
}

function drain(sorter: Sorter): number[] {
  const ids = Array.from(sorter.sorted(), ({ bytes, length }) =>
    lastRecordNumber(bytes, 0, length),
  );
  sorter.close();
  return ids;
}
