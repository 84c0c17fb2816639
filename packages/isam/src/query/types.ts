// What a query looks like to an application.
import type {
  AnyDefinition,
  IdName,
  KeyableName,
  Row,
  RowChanges,
  TextComparison,
} from '../table/definition-types.js';
import type { Predicate, RowTest } from './predicate.js';

/** A place among rows. It stays correct while the table changes, and holds nothing open. */
export interface Cursor<Definition extends AnyDefinition = AnyDefinition> {
  /** The current row as it is now: `undefined` if there is none, or it has been deleted. */
  readonly row: Row<Definition> | undefined;
  readonly id: number | undefined;
  /** How many come before the current row, if it is still where the cursor found it. */
  readonly position: number | undefined;
  first(): boolean;
  last(): boolean;
  /** From nowhere, goes to the first row. Past the last, `previous` comes back to it. */
  next(): boolean;
  previous(): boolean;
  /** Goes to the row with `position` rows before it. */
  moveTo(position: number): boolean;
  /**
   * Changes the current row. The cursor keeps its place even if the row moves, and does not meet
   * the row again while it goes on in one direction.
   *
   * @throws {IsamError} `NO_CURRENT_ROW`
   */
  update(changes: RowChanges<Definition>): void;
  /** @throws {IsamError} `NO_CURRENT_ROW` */
  delete(): void;
  /** The place as text that is safe in a URL. It contains the sort values, unencrypted. */
  save(): string;
  /** Goes to a saved place. If its row has left, gives `false` and waits where that was. */
  restore(saved: string): boolean;
}

/** Tests on one column. All that are given must hold. */
export interface Operators<Value> {
  /** `null` asks whether the value is missing. */
  eq?: Value | null;
  ne?: Value | null;
  gt?: Value;
  gte?: Value;
  lt?: Value;
  lte?: Value;
  /** A query stands for the record numbers of its rows. */
  in?: Iterable<Value | null> | (Value extends number ? AnyQuery : never);
  /** The answer for a missing value. Default: unknown, which neither a test nor its `not` passes. */
  ifMissing?: boolean;
}

export interface TextOperators extends Operators<string>, TextComparison {
  prefix?: string;
  contains?: string;
  /** Each word of this is a word of the value. */
  word?: string;
  /** Each word of this sounds like a word of the value. */
  soundsLike?: string;
}

type OperatorsOf<Value> = [Value] extends [string]
  ? TextOperators
  : [Value] extends [Uint8Array]
    ? Operators<Uint8Array> & { prefix?: Uint8Array }
    : Operators<Value>;

type OrderedName<Definition extends AnyDefinition> =
  KeyableName<Definition['columns']> | IdName<Definition>;

type ColumnTests<Definition extends AnyDefinition> = {
  [Name in keyof Row<Definition>]?: Name extends OrderedName<Definition>
    ? Row<Definition>[Name] | OperatorsOf<NonNullable<Row<Definition>[Name]>>
    : null | { eq?: null; ne?: null };
};

interface Logic<Definition extends AnyDefinition> {
  and?: readonly Where<Definition>[];
  or?: readonly Where<Definition>[];
  not?: Where<Definition>;
}

/** A condition. In an object, every entry must hold. A column named `and`, `or` or `not` wins. */
export type Where<Definition extends AnyDefinition = AnyDefinition> =
  | (string extends keyof Definition['columns']
      ? { [name: string]: unknown }
      : ColumnTests<Definition> & Omit<Logic<Definition>, keyof Definition['columns']>)
  | RowTest<Row<Definition>>
  | Predicate<Row<Definition>>
  | Query<Definition>;

/** One column of a query's order, and how it compares. */
export interface OrderOptions<Name extends string = string> extends TextComparison {
  column: Name;
  descending?: boolean;
  /** Count `null` as above every value, not below. Default: `false`. */
  missingHigh?: boolean;
}

type OrderTerm<Name extends string> = Name | OrderOptions<Name>;

/** The options of `query`. */
export interface QueryOptions<Definition extends AnyDefinition = AnyDefinition> {
  where?: Where<Definition>;
  /** Ties, and all rows if this is left out, come by record number. */
  orderBy?: OrderTerm<OrderedName<Definition>> | readonly OrderTerm<OrderedName<Definition>>[];
  limit?: number;
  offset?: number;
}

/** Where a plan gets the rows that may match. */
export interface PlanSource {
  source: 'scan' | 'id' | 'key' | 'union' | 'predicate';
  /** The name of the key, if the source is one. */
  key?: string;
  /** How many rows or entries it lists. Exact, except for a predicate with no `count`. */
  candidates: number;
  /** For a union, the source of each side of the `or`. */
  branches?: PlanSource[];
}

/** How a query would run, as `explain` gives it. */
export interface QueryPlan extends PlanSource {
  /** Whether the candidates must be read and tested. */
  recheck: boolean;
  /** `'runs'` means that a key gives the leading part of the order, and only ties are sorted. */
  sort: 'none' | 'runs' | 'all';
  /** An estimate, where reading one row in a scan costs 1. */
  cost: number;
}

interface AnyQuery {
  count(): number;
  /** The record numbers alone, which a key can often give without reading a row. */
  ids(): IterableIterator<number>;
  explain(): QueryPlan;
}

/** A question about a table. Each use answers it afresh, with the plan that is cheapest then. */
export interface Query<Definition extends AnyDefinition = AnyDefinition>
  extends AnyQuery,
    Iterable<Row<Definition>> {
  first(): Row<Definition> | undefined;
  cursor(): Cursor<Definition>;
}
