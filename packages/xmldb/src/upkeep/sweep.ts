// The states of elements and attributes, and the sweep that acts on them.
import type { SweepOptions, SweepReport } from '../api/types.js';
import type { ItemEntry } from '../dictionary/entries.js';
import { describeDefinition, fieldError } from '../dictionary/fields.js';
import { definitionOf } from '../dictionary/from-entry.js';
import type { Defined, ItemState } from '../dictionary/types.js';
import { XmlDbError } from '../errors.js';
import { problemOf } from '../store/admit.js';
import type { Store } from '../store/store.js';
import type { DocumentRow } from '../store/tables.js';
import {
  type Attribute,
  appendText,
  type Child,
  type Element,
  forEachElement,
  type Parent,
} from '../xml/tree.js';

const MOVES: Record<ItemState, ItemState[]> = {
  active: ['checking', 'purge'],
  checking: ['active'],
  unused: ['active', 'purge'],
  purge: ['active'],
};

const DOCUMENTS_IN_A_COMMIT = 500;

export function changeState({ dictionary }: Store, entry: ItemEntry, state: ItemState): void {
  const subject = describeDefinition(entry);
  if (state !== entry.state && !MOVES[entry.state].includes(state)) {
    const problem = `cannot go from ${entry.state} to ${state}, only to ${MOVES[entry.state].join(' or ')}`;
    throw fieldError(subject, 'state', problem, 'INVALID_STATE');
  }
  const [index] = dictionary.indexesUsing(entry);
  if (state === 'purge' && index) {
    const problem = `cannot be purge, since ${describeDefinition(index)} uses it`;
    throw fieldError(subject, 'state', problem, 'IN_USE');
  }
  dictionary.put({ ...entry, state });
}

class Sweep {
  readonly report: SweepReport = { active: [], unused: [], purged: [], changed: 0, deleted: 0 };
  readonly #store: Store;
  /**
   * Entries are replaced and never changed. So one that is no longer in the dictionary has had its
   * state changed in the meantime, and is left alone.
   */
  readonly #pending: Set<ItemEntry>;

  constructor(store: Store) {
    const items = [...store.dictionary.all('element'), ...store.dictionary.all('attribute')];
    this.#store = store;
    this.#pending = new Set(items.filter(({ state }) => state === 'checking' || state === 'purge'));
  }

  get hasWork(): boolean {
    return this.#pending.size > 0;
  }

  visit(row: DocumentRow): void {
    const { documents } = this.#store;
    const document = documents.decode(row);
    if (!this.#clean(document)) {
      return;
    }
    if (document.children.some(({ kind }) => kind === 'element')) {
      this.#checkValues(row, document);
      documents.replace(row, document);
      this.report.changed++;
    } else {
      documents.table.delete(row.id);
      this.report.deleted++;
    }
  }

  finish(): void {
    const { dictionary } = this.#store;
    for (const entry of this.#pending) {
      if (dictionary.numbered(entry.kind, entry.number) !== entry) {
        continue;
      }
      if (entry.state === 'purge') {
        this.report.purged.push(this.#describe(entry));
        dictionary.remove(entry);
      } else {
        this.#settle(entry, dictionary.indexesUsing(entry).length > 0 ? 'active' : 'unused');
      }
    }
  }

  /** An element's value includes the text of the children that it has just lost. */
  #checkValues({ id }: DocumentRow, document: Parent): void {
    forEachElement(document, (element) => {
      const problem = problemOf(element, this.#store.dictionary.stored('element', element.number));
      if (problem) {
        throw new XmlDbError('INVALID_DOCUMENT', `after the purge, in document ${id} ${problem}`);
      }
    });
  }

  #describe(entry: ItemEntry): Defined<'element' | 'attribute'> {
    return definitionOf(entry, this.#store.dictionary) as Defined<'element' | 'attribute'>;
  }

  #settle(entry: ItemEntry, state: 'active' | 'unused'): void {
    const settled = { ...entry, state };
    this.#store.dictionary.put(settled);
    this.#pending.delete(entry);
    this.report[state].push(this.#describe(settled));
  }

  #keeps(node: Element | Attribute): boolean {
    const entry = this.#store.dictionary.stored(node.kind, node.number);
    if (this.#pending.has(entry) && entry.state === 'checking') {
      this.#settle(entry, 'active');
    }
    return !this.#pending.has(entry);
  }

  /** Gives whether it removed anything. */
  #clean(parent: Parent): boolean {
    let isChanged = false;
    if (parent.kind === 'element') {
      const attributes = parent.attributes.filter((attribute) => this.#keeps(attribute));
      isChanged = attributes.length < parent.attributes.length;
      parent.attributes = attributes;
    }
    const children: Child[] = [];
    for (const child of parent.children) {
      if (child.kind === 'text') {
        appendText(children, child.value);
      } else if (child.kind !== 'element' || this.#keeps(child)) {
        isChanged = (child.kind === 'element' && this.#clean(child)) || isChanged;
        children.push(child);
      } else {
        isChanged = true;
      }
    }
    parent.children = children;
    return isChanged;
  }
}

/** An interrupted sweep keeps what it did, and can be run again. */
export function sweep(store: Store, { signal, onProgress }: SweepOptions): SweepReport {
  const run = new Sweep(store);
  const rows = store.documents.rows();
  const total = store.documents.count();
  let done = 0;
  let hasMore = true;
  while (hasMore && run.hasWork) {
    signal?.throwIfAborted();
    store.transactions.run(() => {
      for (let count = 0; hasMore && count < DOCUMENTS_IN_A_COMMIT; count++) {
        const next = rows.next();
        hasMore = !next.done;
        if (!next.done) {
          run.visit(next.value);
          done++;
        }
      }
    });
    onProgress?.({ done, total: Math.max(done, total) });
  }
  store.transactions.run(() => run.finish());
  return run.report;
}
