import { messageOf } from '@kit/internal';
import { useContext, useMemo, useReducer, useRef } from 'preact/hooks';
import type { Page } from '../../server/answers.js';
import { ask, Generation } from './server.js';

const PAGE_ROWS = 50;
const MOST_PAGES = 40;

/** The answer to one question, of any length, fetched a page at a time as it is looked at. */
export class Rows<Row> {
  readonly question: string;
  total: number | undefined;
  problem: string | undefined;
  readonly #onChange: () => void;
  readonly #pages = new Map<number, Row[]>();
  #wanted = { first: 0, last: 0 };
  #isFetching = false;

  constructor(question: string, onChange: () => void) {
    this.question = question;
    this.#onChange = onChange;
  }

  at(position: number): Row | undefined {
    return this.#pages.get(Math.floor(position / PAGE_ROWS))?.[position % PAGE_ROWS];
  }

  /** Says which rows are in sight. Those that a fast scroll has passed are never fetched. */
  want(first: number, last: number): void {
    this.#wanted = { first: Math.floor(first / PAGE_ROWS), last: Math.floor(last / PAGE_ROWS) };
    if (!this.#isFetching) {
      this.#fetchWanted();
    }
  }

  #missingPage(): number | undefined {
    let page = this.#wanted.first;
    while (this.#pages.has(page)) {
      page++;
    }
    return page <= this.#wanted.last ? page : undefined;
  }

  async #fetchWanted(): Promise<void> {
    this.#isFetching = true;
    try {
      for (let page = this.#missingPage(); page !== undefined; page = this.#missingPage()) {
        const window = `offset=${page * PAGE_ROWS}&limit=${PAGE_ROWS}`;
        const { total, rows } = await ask<Page<Row>>(`${this.question}&${window}`);
        if (this.#pages.size >= MOST_PAGES) {
          this.#pages.delete(this.#pages.keys().next().value as number);
        }
        this.#pages.set(page, rows);
        this.total = total;
        this.problem = undefined;
        this.#onChange();
      }
    } catch (error) {
      this.problem = messageOf(error);
      this.#onChange();
    } finally {
      this.#isFetching = false;
    }
  }
}

/** Until a new question has an answer, this gives the last one's rows, so nothing flickers. */
export function useRows<Row>(question: string): Rows<Row> {
  const generation = useContext(Generation);
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const latest = useMemo(() => {
    const rows = new Rows<Row>(question, redraw);
    rows.want(0, 0);
    return rows;
  }, [question, generation]);
  const shown = useRef(latest);
  if (latest.total !== undefined || latest.problem !== undefined) {
    shown.current = latest;
  }
  return shown.current;
}
