import { checkId, guarded, guardedLoop } from '../errors.js';
import { ascending, idsOf } from '../indexes/lookup.js';
import type { Store } from '../store/store.js';
import type { DocumentRow } from '../store/tables.js';
import { Evaluator } from './evaluate.js';
import { matchOf } from './match.js';
import { type Need, needOf } from './needs.js';
import type { QueryNode } from './nodes.js';
import { probesFor } from './planner.js';
import type { Expression } from './syntax.js';
import type { QueryMatch, QueryPlan, XmlQuery } from './types.js';

export class Query implements XmlQuery {
  readonly #store: Store;
  readonly #expression: Expression;
  readonly #need: Need;
  readonly #collection: string | number | undefined;

  constructor(store: Store, expression: Expression, collection: string | number | undefined) {
    this.#store = store;
    this.#expression = expression;
    this.#need = needOf(expression, []);
    this.#collection = collection;
  }

  *[Symbol.iterator](): Generator<QueryMatch, void> {
    for (const [id, nodes] of guardedLoop(this.#results())) {
      for (const node of nodes) {
        yield matchOf(id, node);
      }
    }
  }

  ids(): number[] {
    return guarded(() => Array.from(this.#results(), ([id]) => id));
  }

  count(): number {
    const counts = guarded(() => Array.from(this.#results(), ([, nodes]) => nodes.length));
    return counts.reduce((sum, count) => sum + count, 0);
  }

  first(): QueryMatch | undefined {
    const [match] = this;
    return match;
  }

  evaluate(id: number): QueryMatch[] | string | number | boolean | undefined {
    checkId(id);
    return guarded(() => {
      const row = this.#store.documents.row(id);
      const value = row && this.#evaluatorOf(row).run(this.#expression);
      return Array.isArray(value) ? value.map((node) => matchOf(id, node)) : value;
    });
  }

  explain(): QueryPlan {
    const { ids, ...names } = guarded(() => this.#candidates());
    return { ...names, candidates: ids.length };
  }

  #evaluatorOf(row: DocumentRow): Evaluator {
    return new Evaluator(this.#store.documents.decode(row));
  }

  #candidates(): Omit<QueryPlan, 'candidates'> & { ids: number[] } {
    const { dictionary, documents } = this.#store;
    const wanted = this.#collection;
    const collections =
      wanted === undefined ? dictionary.all('collection') : [dictionary.get('collection', wanted)];
    const indexes = new Set<string>();
    const scanned: string[] = [];
    const lists: number[][] = [];
    documents.catchUp();
    for (const { name, number } of collections.filter((one) => documents.count(one.number) > 0)) {
      const probes = probesFor(this.#store, number, this.#need);
      if (!probes) {
        scanned.push(name);
        lists.push(documents.ids(number));
      }
      for (const probe of probes ?? []) {
        indexes.add(dictionary.stored('index', probe.plan.entry.number).name);
        lists.push(idsOf(documents, probe));
      }
    }
    return {
      indexes: [...indexes],
      scanned,
      ids: lists.length === 1 ? lists[0] : ascending(lists.flat()),
    };
  }

  /** The candidates are fixed at the start. Each is tested as it is when its turn comes. */
  *#results(): Generator<[id: number, nodes: QueryNode[]], void> {
    for (const id of this.#candidates().ids) {
      const row = this.#store.documents.row(id);
      if (!row) {
        continue;
      }
      const evaluator = this.#evaluatorOf(row);
      const value = evaluator.run(this.#expression);
      if (Array.isArray(value) ? value.length > 0 : value) {
        yield [id, Array.isArray(value) ? value : [evaluator.root]];
      }
    }
  }
}
