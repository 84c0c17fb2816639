import type { LiveTable } from '../table/live-table.js';
import type { Comparison } from './comparison.js';
import { type Condition, conjunctsOf, junction } from './condition.js';
import { idSource } from './id-source.js';
import { keySources } from './key-source.js';
import { essentialOrder, type Order } from './order.js';
import { COST, predicateSource, type Source, unionSource } from './source.js';
import type { QueryPlan } from './types.js';

/** What one run of a query has to find. */
export interface Request {
  table: LiveTable;
  condition: Condition;
  order: Order;
  offset: number;
  limit: number;
  /** A count needs no order, and neither it nor a list of record numbers needs the rows. */
  goal: 'rows' | 'ids' | 'count';
}

export interface Plan {
  request: Request;
  source: Source;
  /** The terms of the order that can tell matching rows apart. */
  order: Order;
  /** What the source leaves to be tested, if anything. */
  residue: Condition | undefined;
  sort: QueryPlan['sort'];
  cost: number;
}

/** The share of its candidates that a source is guessed to lose to its residue. */
const GUESSED_LOSS = 0.75;
/** Each side of an `or` is planned with the tests around it, unless there are very many. */
const MOST_OUTER_TESTS = 32;

/** Every way to answer a request, the cheapest first. A full scan is always one of them. */
export function plansFor(request: Request): Plan[] {
  const { table, condition } = request;
  const conjuncts = conjunctsOf(condition);
  const order = essentialOrder(request.order, conjuncts);
  const sources = [...sourcesFor(table, conjuncts, [], order), idSource(table, [], order)];
  const plans = sources.map((source): Plan => {
    const settled = new Set(source.settles);
    const open = conjuncts.filter((part) => !settled.has(part));
    const residue = open.length > 0 ? junction('and', open) : undefined;
    return { request, source, order, residue, sort: sortFor(request, source, order), cost: 0 };
  });
  // Each source lists every match, so the smallest says most about how many there are.
  const matches = plans.reduce(
    (fewest, { source, residue }) =>
      Math.min(fewest, source.description.candidates * (residue ? 1 - GUESSED_LOSS : 1)),
    Number.POSITIVE_INFINITY,
  );
  for (const plan of plans) {
    plan.cost = costOf(plan, matches);
  }
  return plans.sort((a, b) => a.cost - b.cost);
}

/** True if a plan's candidates are its results, in order, and can be had by position. */
export function isPositioned({ source, residue, sort }: Plan): boolean {
  return source.positions !== undefined && !residue && sort === 'none';
}

export function explain({ source, residue, sort, cost }: Plan): QueryPlan {
  return { ...source.description, recheck: residue !== undefined, sort, cost: Math.ceil(cost) };
}

function sortFor({ goal }: Request, { sortedTerms }: Source, order: Order): Plan['sort'] {
  if (goal === 'count' || sortedTerms === order.length) {
    return 'none';
  }
  return sortedTerms > 0 ? 'runs' : 'all';
}

function sourcesFor(
  table: LiveTable,
  conjuncts: Condition[],
  outer: Comparison[],
  order: Order,
): Source[] {
  const tests = [...conjuncts.filter((part) => part.kind === 'comparison'), ...outer];
  const byId = idSource(table, tests, order);
  const sources = [
    byId.settles.length > 0 ? byId : undefined,
    ...table.parts.online.flatMap((index) => keySources(index, tests, order)),
  ];
  for (const part of conjuncts) {
    if (part.kind === 'predicate') {
      sources.push(predicateSource(part, order));
    } else if (part.kind === 'or') {
      sources.push(unionOf(table, part.parts, tests.slice(0, MOST_OUTER_TESTS), order.slice(-1)));
    }
  }
  return sources.filter((source) => source !== undefined);
}

/** Gives `undefined` if one side needs a scan, which would then serve them all. */
function unionOf(
  table: LiveTable,
  sides: Condition[],
  outer: Comparison[],
  order: Order,
): Source | undefined {
  const withRows = ({ cost, rowCost, description }: Source): number =>
    cost + rowCost * description.candidates;
  const branches: Source[] = [];
  for (const side of sides) {
    const [cheapest] = sourcesFor(table, conjunctsOf(side), outer, order).sort(
      (a, b) => withRows(a) - withRows(b),
    );
    if (!cheapest) {
      return undefined;
    }
    branches.push(cheapest);
  }
  return unionSource(branches);
}

function costOf(plan: Plan, matches: number): number {
  const { request, source, order, residue, sort } = plan;
  const { goal, offset, limit } = request;
  const { candidates } = source.description;
  const given = Math.min(Math.max(matches - offset, 0), limit);
  if (isPositioned(plan) && (goal === 'count' || given <= offset)) {
    return source.seeks * COST.seek + (goal === 'count' ? 0 : given * (COST.seek + source.rowCost));
  }
  const sortsRows = sort !== 'none' && order.length > 1;
  const readsAll = residue !== undefined || sortsRows;
  const listing =
    source.cost + (readsAll ? candidates * (source.rowCost + (residue?.cost ?? 0)) : 0);
  const sorting = sort === 'none' ? 0 : matches * (sortsRows ? COST.sortRow : COST.sortId);
  // Only a sort of everything has to see every candidate before it can give the first row.
  const share = sort === 'all' ? 1 : Math.min((offset + limit) / Math.max(matches, 1), 1);
  const rowCost = sort === 'none' ? (readsAll ? 0 : source.rowCost) : COST.fetch;
  return (listing + sorting) * share + (goal === 'rows' ? given * rowCost : 0);
}
