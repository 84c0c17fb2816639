import { ByteWriter } from '../storage/byte-writer.js';
import { TrackCursor } from '../table/cursor.js';
import type { LiveTable, TableParts } from '../table/live-table.js';
import { type Condition, invalidQuery } from './condition.js';
import { writeSortKey } from './order.js';
import type { Plan } from './planner.js';
import { results, rowOf } from './run.js';
import type { Positions } from './source.js';

/** Candidates in their final order, as they were at one version of the table. */
interface View {
  plan: Plan;
  positions: Positions;
  /** What is left to test. */
  residue: Condition | undefined;
  /** True if it is cheap to make again. Otherwise it is a list, which steps go on using. */
  isLive: boolean;
  parts: TableParts;
  tableVersion: number;
}

const MOST_LIVE_SEEKS = 64;

/** A cursor over what `newPlan` finds. It plans again whenever it needs to. */
export function resultCursor(newPlan: () => Plan): TrackCursor {
  const { request, order } = newPlan();
  const { table } = request;
  const parts = table.use();
  const seeker = new ResultSeeker(table, newPlan);
  return new TrackCursor({
    table,
    identity: JSON.stringify([table.name, order.map(({ schema }) => schema)]),
    seeker,
    canLag: true,
    id: () => seeker.id(),
    checkUsable: () => table.resume(parts),
  });
}

/** Moves among a query's results. Its keys are their sort keys, which no plan affects. */
class ResultSeeker {
  readonly #table: LiveTable;
  readonly #newPlan: () => Plan;
  readonly #probe = new ByteWriter();
  #view: View | undefined;
  #viewCount = 0;
  #index = 0;

  constructor(table: LiveTable, newPlan: () => Plan) {
    this.#table = table;
    this.#newPlan = newPlan;
  }

  /** How many candidates there are, which is at least the number of results. */
  get count(): number {
    return this.#currentView().positions.count;
  }

  get version(): number {
    const view = this.#view;
    const isInUse = view !== undefined && (!view.isLive || this.#isCurrent(view));
    return isInUse ? this.#viewCount : this.#viewCount + 1;
  }

  id(): number {
    return (this.#view as View).positions.at(this.#index);
  }

  seek(key: ByteWriter): boolean {
    const { positions } = this.#currentView();
    let low = 0;
    let high = positions.count;
    while (low < high) {
      this.#index = Math.floor((low + high) / 2);
      const isBefore = this.#keyHere(this.#probe).compare(key) < 0;
      [low, high] = isBefore ? [this.#index + 1, high] : [low, this.#index];
    }
    this.#index = low;
    return low < positions.count && this.#keyHere(this.#probe).compare(key) === 0 && this.#passes();
  }

  seekPosition(position: number): void {
    const { positions, residue } = this.#currentView();
    if (!residue || position >= positions.count) {
      this.#index = position;
      return;
    }
    this.#index = 0;
    for (let left = position; this.settle() && left > 0; left--) {
      this.#index++;
    }
  }

  position(): number {
    const end = this.#index;
    if (!this.#view?.residue) {
      return end;
    }
    let before = 0;
    for (this.#index = 0; this.#index < end; this.#index++) {
      before += Number(this.#passes());
    }
    return before;
  }

  settle(): boolean {
    return this.#moveToMatch(0, 1);
  }

  next(): boolean {
    return this.#moveToMatch(1, 1);
  }

  previous(): boolean {
    return this.#moveToMatch(-1, -1);
  }

  copyKey(target: ByteWriter): void {
    this.#keyHere(target);
  }

  #isCurrent({ parts, tableVersion }: View): boolean {
    return parts === this.#table.parts && tableVersion === parts.rows.tree.version;
  }

  #moveToMatch(firstStep: number, step: number): boolean {
    const { count } = (this.#view as View).positions;
    for (this.#index += firstStep; this.#index >= 0 && this.#index < count; this.#index += step) {
      if (this.#passes()) {
        return true;
      }
    }
    return false;
  }

  #passes(): boolean {
    const view = this.#view as View;
    const test = this.#isCurrent(view) ? view.residue : view.plan.request.condition;
    if (!test) {
      return true;
    }
    const row = this.#table.parts.rows.get(this.id());
    return row !== undefined && test.passes(row);
  }

  #keyHere(target: ByteWriter): ByteWriter {
    const { plan } = this.#view as View;
    const id = this.id();
    const row = rowOf(plan, id);
    if (!row) {
      throw invalidQuery(`a source with positions lists row ${id}, which does not exist`);
    }
    return writeSortKey(target, plan.order, row);
  }

  #currentView(): View {
    const old = this.#view;
    if (old && this.#isCurrent(old)) {
      return old;
    }
    const { parts } = this.#table;
    const tableVersion = parts.rows.tree.version;
    const plan = old?.isLive && old.parts === parts ? old.plan : this.#newPlan();
    const { source, sort, residue, request } = plan;
    const isWhole = request.offset === 0 && request.limit === Number.POSITIVE_INFINITY;
    if (source.positions && sort === 'none' && isWhole && source.seeks <= MOST_LIVE_SEEKS) {
      this.#view = {
        plan,
        positions: source.positions(),
        residue,
        isLive: true,
        parts,
        tableVersion,
      };
    } else {
      const ids = Array.from(results(plan), ({ id }) => id);
      const positions = { count: ids.length, at: (position: number): number => ids[position] };
      this.#view = { plan, positions, residue: undefined, isLive: false, parts, tableVersion };
    }
    this.#viewCount++;
    return this.#view;
  }
}
