// The ways to list the rows that may match.
import type { StoredRow } from '../codec/row-builder.js';
import type { AppTest, Condition } from './condition.js';
import type { Order } from './order.js';
import type { RecordSource } from './predicate.js';
import type { PlanSource } from './types.js';

/** Costs, where reading one row in a scan costs 1. */
export const COST = { entry: 0.4, seek: 4, fetch: 3, sortId: 0.3, sortRow: 3 };

export interface Candidate {
  id: number;
  /** Only from a source that has it at hand. */
  row?: StoredRow;
}

/** A source's candidates by position. Good until the table changes. */
export interface Positions {
  count: number;
  at(position: number): number;
}

export interface Source {
  description: PlanSource;
  /** Of listing every candidate. */
  cost: number;
  /** Of getting one candidate's row. */
  rowCost: number;
  /** The conditions that every candidate is known to pass. */
  settles: Condition[];
  /** How many leading terms of the order the candidates come sorted by. */
  sortedTerms: number;
  /** True if a row may come more than once. */
  repeats: boolean;
  /** How many searches it takes to start. */
  seeks: number;
  candidates(): Iterable<Candidate>;
  /** Absent if it repeats, or cannot jump. */
  positions: (() => Positions) | undefined;
}

export function unionSource(branches: Source[]): Source {
  const sum = (measure: (branch: Source) => number): number =>
    branches.reduce((total, branch) => total + measure(branch), 0);
  return {
    description: {
      source: 'union',
      candidates: sum(({ description }) => description.candidates),
      branches: branches.map(({ description }) => description),
    },
    cost: sum(({ cost }) => cost),
    rowCost: COST.fetch,
    settles: [],
    sortedTerms: 0,
    repeats: true,
    seeks: sum(({ seeks }) => seeks),
    *candidates() {
      for (const branch of branches) {
        yield* branch.candidates();
      }
    },
    positions: undefined,
  };
}

export function predicateSource(test: AppTest, order: Order): Source | undefined {
  const source = test.source();
  if (!source) {
    return undefined;
  }
  const isExact = source.at !== undefined;
  const isBackward = isExact && order.length === 1 && order[0].schema.descending;
  return {
    description: { source: 'predicate', candidates: source.count ?? Math.ceil(source.cost) },
    cost: source.cost,
    rowCost: COST.fetch,
    settles: isExact ? [test] : [],
    sortedTerms: isExact && order.length === 1 ? 1 : 0,
    repeats: !isExact,
    seeks: 1,
    *candidates() {
      for (const id of isBackward ? idsAt(positionsOf(source, true)) : source.ids()) {
        yield { id };
      }
    },
    // Asked again, since its count may be out of date by then.
    positions: isExact ? () => positionsOf(test.source() ?? source, isBackward) : undefined,
  };
}

function positionsOf({ count = 0, at }: RecordSource, isBackward: boolean): Positions {
  return { count, at: (position) => at?.(isBackward ? count - 1 - position : position) as number };
}

/** The record numbers from one position up to another, all taken before any row can change. */
export function idsAt({ count, at }: Positions, start = 0, end = count): number[] {
  const length = Math.max(Math.min(end, count) - start, 0);
  return Array.from({ length }, (_, offset) => at(start + offset));
}
