import { aLimit, anInteger, type Rule } from '@kit/internal';
import { checkOptions } from '../arguments.js';
import type { StoredRow } from '../codec/row-builder.js';
import type { TrackCursor } from '../table/cursor.js';
import type { LiveTable, TableParts } from '../table/live-table.js';
import { type Order, parseOrder } from './order.js';
import { explain, type Plan, plansFor, type Request } from './planner.js';
import { resultCursor } from './result-cursor.js';
import { countResults, results } from './run.js';
import type { QueryPlan } from './types.js';
import { type InnerQuery, type ParsedWhere, parseWhere } from './where.js';

export interface GivenQuery {
  where?: unknown;
  orderBy?: unknown;
  limit?: number;
  offset?: number;
}

const checkedLater: Rule = { expected: 'anything', accepts: () => true };
const RULES = {
  where: checkedLater,
  orderBy: checkedLater,
  limit: aLimit(0),
  offset: anInteger(0),
};
const NO_LIMIT = Number.POSITIVE_INFINITY;

/** Implements `Query`. It reads the caller's options once, so later changes to them do nothing. */
export class OpenQuery {
  readonly #table: LiveTable;
  readonly #parts: TableParts;
  readonly #where: ParsedWhere;
  readonly #order: Order;
  readonly #offset: number;
  readonly #limit: number;

  constructor(table: LiveTable, options: GivenQuery) {
    checkOptions('query', options, RULES);
    const { where = {}, orderBy, offset = 0, limit = NO_LIMIT } = options;
    this.#table = table;
    this.#parts = table.use();
    this.#where = parseWhere(table, where, OpenQuery.#innerOf);
    this.#order = parseOrder(table, orderBy);
    this.#offset = offset;
    this.#limit = limit;
  }

  /** Every way to answer a query, the cheapest first. */
  static plans(query: OpenQuery, goal: Request['goal'], most = NO_LIMIT): Plan[] {
    const table = query.#table;
    table.resume(query.#parts);
    const condition = query.#where.filter(false);
    const limit = Math.min(query.#limit, most);
    return plansFor({ table, condition, order: query.#order, offset: query.#offset, limit, goal });
  }

  static #innerOf(given: unknown): InnerQuery | undefined {
    if (!(given instanceof OpenQuery)) {
      return undefined;
    }
    const isWindowed = given.#offset > 0 || given.#limit < NO_LIMIT;
    return { table: given.#table, where: given.#where, isWindowed, ids: () => [...given.ids()] };
  }

  *[Symbol.iterator](): Generator<StoredRow, undefined> {
    for (const { row } of results(this.#plan('rows'))) {
      yield row as StoredRow;
    }
  }

  *ids(): Generator<number, undefined> {
    for (const { id } of results(this.#plan('ids'))) {
      yield id;
    }
  }

  first(): StoredRow | undefined {
    const [result] = results(OpenQuery.plans(this, 'rows', 1)[0]);
    return result?.row;
  }

  count(): number {
    return countResults(this.#plan('count'));
  }

  explain(): QueryPlan {
    return explain(this.#plan('rows'));
  }

  cursor(): TrackCursor {
    return resultCursor(() => this.#plan('ids'));
  }

  #plan(goal: Request['goal']): Plan {
    return OpenQuery.plans(this, goal)[0];
  }
}
