import { valueFrom } from '../dictionary/values.js';
import type { Documents } from '../store/documents.js';
import type { DocumentRow } from '../store/tables.js';
import type { Term } from './key-component.js';
import type { IndexPlan } from './plan.js';
import type { StoredData } from './stored-key.js';
import type { IndexKey, KeyValue } from './types.js';

/** A walk keeps the keys of the documents that it has met, up to about this many. */
const MOST_REMEMBERED = 200_000;
const BYTES_FOR_A_KEY = 100;

/** Gives a stored key its values, from what it carries or else from its document. */
export class KeyReader {
  readonly #documents: Documents;
  readonly #plan: IndexPlan;
  readonly #recent = new Map<number, { content: Uint8Array; terms: Term[][] }>();
  #remembered = 0;

  constructor(documents: Documents, plan: IndexPlan) {
    this.#documents = documents;
    this.#plan = plan;
  }

  keyOf(id: number, { ordinal, terms: carried, data = [] }: StoredData): IndexKey {
    const { components, dataTypes } = this.#plan;
    const terms =
      carried?.map((text, at) => components[at].fromCarried(text)) ?? this.#termsOf(id)[ordinal];
    const shown = terms.map((term, at) => components[at].shown(term));
    return {
      id,
      values: shown.map(([value]) => value),
      truncated: shown.some(([, isCut]) => isCut),
      data: data.map(
        (text, at): KeyValue => (text ? (valueFrom(text, dataTypes[at]) ?? null) : null),
      ),
    };
  }

  #termsOf(id: number): Term[][] {
    const row = this.#documents.row(id) as DocumentRow;
    const known = this.#recent.get(id);
    if (known && Buffer.compare(known.content, row.content) === 0) {
      return known.terms;
    }
    const combinations = this.#plan.combinationsOf(this.#documents.decode(row));
    const terms = combinations.flatMap((combination) => this.#plan.termsOf(combination, 'listed'));
    if (this.#remembered > MOST_REMEMBERED) {
      this.#recent.clear();
      this.#remembered = 0;
    }
    this.#recent.set(id, { content: row.content, terms });
    this.#remembered += terms.length + row.content.length / BYTES_FOR_A_KEY;
    return terms;
  }
}
