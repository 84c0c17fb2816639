import type { Database, Table } from '@kit/isam';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { IndexEntry } from '../dictionary/entries.js';
import { describeDefinition } from '../dictionary/fields.js';
import { XmlDbError } from '../errors.js';
import type { Shelf } from '../indexes/key-component.js';
import { IndexPlan } from '../indexes/plan.js';
import { IndexState } from '../indexes/state.js';
import type { StoredKey } from '../indexes/stored-key.js';
import type { IndexBuild, IndexStatus } from '../indexes/types.js';
import type { Document } from '../xml/tree.js';
import type { Ciphers } from './ciphers.js';
import { DocumentCodec } from './codec.js';
import { type DocumentRow, documentsTable } from './tables.js';
import type { Transactions } from './transactions.js';

/** After this many new documents in a transaction, their keys wait to be sorted and added together. */
const ADDS_BEFORE_DEFERRING = 32;

/** The table of documents, and the keys that the indexes keep on it. */
export class Documents {
  readonly table: Table;
  readonly #dictionary: Dictionary;
  readonly #transactions: Transactions;
  readonly #ciphers: Ciphers;
  readonly #codec: DocumentCodec;
  /** By the index's number. It is replaced and never changed, so a rollback is simple. */
  #plans: ReadonlyMap<number, IndexPlan>;
  #recentAdds = 0;
  /** Online indexes whose keys are suspended until the commit, or until one is read. */
  #deferred: readonly IndexPlan[] = [];

  constructor(db: Database, dictionary: Dictionary, transactions: Transactions, ciphers: Ciphers) {
    this.#dictionary = dictionary;
    this.#transactions = transactions;
    this.#ciphers = ciphers;
    this.#codec = new DocumentCodec(dictionary);
    this.#plans = new Map(dictionary.all('index').map((one) => [one.number, this.#planOf(one)]));
    const indexKeys = this.plans.flatMap(({ keys }) => [...keys]);
    const keys = { ...documentsTable.keys, ...Object.fromEntries(indexKeys) };
    this.table = db.table({ ...documentsTable, keys }) as unknown as Table;
    transactions.beforeCommit = () => this.catchUp();
  }

  get plans(): IndexPlan[] {
    return [...this.#plans.values()];
  }

  /** Of an index that is in the dictionary. */
  plan(number: number): IndexPlan {
    return this.#plans.get(number) as IndexPlan;
  }

  key(plan: IndexPlan, shelf: Shelf): StoredKey {
    return this.table.key(plan.keyName(shelf)) as unknown as StoredKey;
  }

  /** Call `catchUp` first, or a deferred index seems suspended. */
  stateOf(plan: IndexPlan): IndexState {
    return new IndexState(this.table, plan, this.#dictionary);
  }

  /** What its state will be after the commit. This builds nothing. */
  committedStateOf(plan: IndexPlan): IndexStatus['state'] {
    return this.#deferred.includes(plan) ? 'online' : this.stateOf(plan).status().state;
  }

  row(id: number): DocumentRow | undefined {
    return this.table.get(id) as DocumentRow | undefined;
  }

  /** By id, of one collection or of all. */
  rows(collection?: number): IterableIterator<DocumentRow> {
    const { table } = this;
    const rows = collection ? table.key('byCollection').range({ eq: [collection] }) : table.scan();
    return rows as IterableIterator<unknown> as IterableIterator<DocumentRow>;
  }

  ids(collection: number): number[] {
    return Array.from(this.table.key('byCollection').entries({ eq: [collection] }), ({ id }) => id);
  }

  count(collection?: number): number {
    const { table } = this;
    return collection ? table.key('byCollection').count({ eq: [collection] }) : table.count();
  }

  decode({ collection, content }: DocumentRow): Document {
    const { encryption } = this.#dictionary.stored('collection', collection);
    return this.#codec.decode(encryption ? this.#ciphers.decrypt(encryption, content) : content);
  }

  /** These take an admitted document. */
  add(document: Document, collection: number): number {
    const content = this.#encode(document, collection);
    if (++this.#recentAdds === ADDS_BEFORE_DEFERRING) {
      this.#defer();
    }
    return this.table.add({ collection, content });
  }

  replace({ id, collection }: DocumentRow, document: Document): void {
    this.table.update(id, { content: this.#encode(document, collection) });
  }

  /** Brings the indexes up to date. Whatever reads one calls this first. */
  catchUp(): void {
    this.#recentAdds = 0;
    if (this.#deferred.length > 0) {
      for (const plan of this.#deferred.filter((one) => this.#isCurrent(one))) {
        this.stateOf(plan).build();
      }
      this.#setDeferred([]);
    }
  }

  /** For a cursor or a loop, whose index may have changed since its last step. */
  prepareToRead(plan: IndexPlan): void {
    if (!this.#isCurrent(plan)) {
      const message = `${describeDefinition(plan.entry)} was removed or built again while it was read`;
      throw new XmlDbError('DEFINITION_NOT_FOUND', message);
    }
    this.catchUp();
    this.stateOf(plan).checkOnline();
  }

  /** Builds an index over the documents that are there, in place of any with its number. */
  buildIndex(entry: IndexEntry, build: IndexBuild): void {
    this.dropIndex(entry.number);
    const plan = this.#planOf(entry);
    for (const [name, key] of plan.keys) {
      this.table.addKey(name, key, { build });
    }
    this.#setPlans(new Map(this.#plans).set(entry.number, plan));
  }

  dropIndex(number: number): void {
    for (const name of this.#plans.get(number)?.keys.keys() ?? []) {
      this.table.dropKey(name);
    }
    this.#setPlans(new Map([...this.#plans].filter(([other]) => other !== number)));
  }

  #planOf(entry: IndexEntry): IndexPlan {
    return new IndexPlan(entry, this.#dictionary, (row) => this.decode(row));
  }

  #isCurrent(plan: IndexPlan): boolean {
    return this.#plans.get(plan.entry.number) === plan;
  }

  #encode(document: Document, collection: number): Uint8Array {
    // Now, so that a document with too many keys is refused by itself, and not at the commit.
    for (const plan of this.#plans.values()) {
      if (plan.collection === collection) {
        plan.check(document);
      }
    }
    const plain = this.#codec.encode(document);
    const { encryption } = this.#dictionary.stored('collection', collection);
    return encryption ? this.#ciphers.encrypt(encryption, plain) : plain;
  }

  #defer(): void {
    const online = this.plans.filter((plan) => this.stateOf(plan).isOnline);
    for (const plan of online) {
      this.stateOf(plan).suspend();
    }
    this.#setDeferred([...this.#deferred, ...online]);
    this.#transactions.onRollback(() => {
      this.#recentAdds = 0;
    });
  }

  #setDeferred(deferred: readonly IndexPlan[]): void {
    const before = this.#deferred;
    this.#deferred = deferred;
    this.#transactions.onRollback(() => {
      this.#deferred = before;
    });
  }

  #setPlans(plans: ReadonlyMap<number, IndexPlan>): void {
    const before = this.#plans;
    this.#plans = plans;
    this.#transactions.onRollback(() => {
      this.#plans = before;
    });
  }
}
