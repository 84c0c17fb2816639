import { describeValue } from '@kit/internal';
import type { StoredRow } from '../codec/row-builder.js';
import type { LiveTable } from '../table/live-table.js';
import { columnFilter } from './column-filter.js';
import { appTest, combined, type Filter, hasEntries, invalidQuery } from './condition.js';
import { AppPredicate, type RowTest } from './predicate.js';

const MAX_DEPTH = 100;
const MAX_SIZE = 100_000;

/** A `where` that has been read, and how much of the limits it uses. */
export interface ParsedWhere {
  filter: Filter;
  depth: number;
  size: number;
}

/** What one query needs to know of another that it contains. */
export interface InnerQuery {
  table: LiveTable;
  where: ParsedWhere;
  /** True if it has a limit or an offset, so that its condition alone does not say what it gives. */
  isWindowed: boolean;
  ids(): number[];
}

export type InnerQueries = (given: unknown) => InnerQuery | undefined;

export function parseWhere(table: LiveTable, where: unknown, innerOf: InnerQueries): ParsedWhere {
  const parser = new WhereParser(table, innerOf);
  const filter = parser.parse(where, 1);
  return { filter, depth: parser.depth, size: parser.size };
}

class WhereParser {
  depth = 0;
  size = 0;
  readonly #table: LiveTable;
  readonly #innerOf: InnerQueries;

  constructor(table: LiveTable, innerOf: InnerQueries) {
    this.#table = table;
    this.#innerOf = innerOf;
  }

  parse(where: unknown, depth: number): Filter {
    this.#count(depth, 1);
    if (typeof where === 'function' || where instanceof AppPredicate) {
      const options =
        where instanceof AppPredicate ? where.options : { test: where as RowTest<StoredRow> };
      return (negated) => appTest(options, negated);
    }
    const inner = this.#inner(where, depth);
    if (inner) {
      return this.#fromQuery(inner);
    }
    if (!hasEntries(where)) {
      const expected = 'an object, a function, a predicate or a query';
      throw invalidQuery(`a condition must be ${expected}, got ${describeValue(where)}`);
    }
    const filters = Object.entries(where).map(([name, given]) =>
      this.#fromEntry(name, given, depth),
    );
    return combined('and', filters);
  }

  #fromEntry(name: string, given: unknown, depth: number): Filter {
    const { codec } = this.#table.parts.rows;
    const isLogic = (name === 'and' || name === 'or' || name === 'not') && !codec.has(name);
    if (!isLogic) {
      return columnFilter(
        this.#table,
        codec.column(name),
        given,
        (list) => this.#inner(list, depth)?.ids,
      );
    }
    if (name === 'not') {
      const filter = this.parse(given, depth + 1);
      return (negated) => filter(!negated);
    }
    if (!Array.isArray(given)) {
      throw invalidQuery(`${name} must be an array of conditions, got ${describeValue(given)}`);
    }
    return combined(
      name,
      Array.from(given, (part) => this.parse(part, depth + 1)),
    );
  }

  #fromQuery({ table, where, isWindowed, ids }: InnerQuery): Filter {
    if (table !== this.#table) {
      const problem = `a query of ${table.name} cannot test the rows of ${this.#table.name}`;
      throw invalidQuery(`${problem}; to match its record numbers, use { column: { in: query } }`);
    }
    if (!isWindowed) {
      return where.filter;
    }
    const { codec, idColumn } = table.parts.rows;
    return columnFilter(table, codec.column(idColumn), { in: ids }, () => ids);
  }

  #inner(given: unknown, depth: number): InnerQuery | undefined {
    const inner = this.#innerOf(given);
    if (inner) {
      this.#count(depth + inner.where.depth, inner.where.size);
    }
    return inner;
  }

  #count(depth: number, size: number): void {
    this.depth = Math.max(this.depth, depth);
    this.size += size;
    if (this.depth > MAX_DEPTH) {
      throw invalidQuery(`conditions can nest at most ${MAX_DEPTH} deep`);
    }
    if (this.size > MAX_SIZE) {
      throw invalidQuery(
        `a query can have at most ${MAX_SIZE} conditions; "in" takes any number of values`,
      );
    }
  }
}
