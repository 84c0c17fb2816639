import type { Password } from '@kit/crypt';
import { aFunction, oneOf, refusingAwait } from '@kit/internal';
import type { BackupOptions, CheckResult } from '@kit/isam';
import { checkDefinition, STATES } from '../dictionary/check.js';
import { DEFAULT_COLLECTION } from '../dictionary/dictionary.js';
import { KINDS } from '../dictionary/fields.js';
import { definitionOf } from '../dictionary/from-entry.js';
import { parseDefinition } from '../dictionary/from-xml.js';
import type {
  Defined,
  Definition,
  DefinitionKind,
  ItemState,
  Reference,
} from '../dictionary/types.js';
import {
  checkArgument,
  checkId,
  checkOptions,
  guarded,
  guardedLoop,
  XmlDbError,
} from '../errors.js';
import { IndexHandle } from '../indexes/handle.js';
import type { XmlIndex } from '../indexes/types.js';
import { parseQuery } from '../query/parse.js';
import { Query } from '../query/query.js';
import type { QueryOptions, XmlQuery } from '../query/types.js';
import { admit } from '../store/admit.js';
import { changePassword, type Store } from '../store/store.js';
import { define, undefine } from '../upkeep/define.js';
import { changeState, sweep } from '../upkeep/sweep.js';
import type { XmlSource } from '../xml/decode.js';
import { parseXml } from '../xml/parse.js';
import { toXml } from '../xml/serialize.js';
import type { Document } from '../xml/tree.js';
import { aNameOrNumber, RULES, someText } from './rules.js';
import type {
  AddOptions,
  DefineOptions,
  ReadXmlOptions,
  StoredDocument,
  SweepOptions,
  SweepReport,
  XmlDatabase,
} from './types.js';

const aKind = oneOf(KINDS);

export class OpenXmlDatabase implements XmlDatabase {
  readonly #store: Store;
  readonly #defineNames: boolean;

  constructor(store: Store, defineNames: boolean) {
    this.#store = store;
    this.#defineNames = defineNames;
  }

  define<Given extends Definition>(
    given: XmlSource | Given,
    options: DefineOptions = {},
  ): Defined<Given['kind']> {
    checkOptions('define', options, RULES.define);
    const { encoding, build, replace = false, defineNames = this.#defineNames } = options;
    const isXml = typeof given === 'string' || given instanceof Uint8Array;
    const definition = isXml ? parseDefinition(given, { encoding }) : checkDefinition(given);
    return this.#change((store) => {
      const entry = define(store, definition, { replace, defineNames, build });
      return definitionOf(entry, store.dictionary) as Defined<Given['kind']>;
    });
  }

  definition<Kind extends DefinitionKind>(
    kind: Kind,
    reference: Reference,
  ): Defined<Kind> | undefined {
    checkArgument('the kind', kind, aKind);
    return this.#read(({ dictionary }) => {
      const entry = dictionary.find(kind, reference);
      return entry && (definitionOf(entry, dictionary) as Defined<Kind>);
    });
  }

  definitions<Kind extends DefinitionKind>(kind?: Kind): Defined<Kind>[] {
    if (kind !== undefined) {
      checkArgument('the kind', kind, aKind);
    }
    return this.#read(({ dictionary }) => {
      const entries = (kind ? [kind] : KINDS).flatMap((one) => dictionary.all(one));
      return entries.map((entry) => definitionOf(entry, dictionary) as Defined<Kind>);
    });
  }

  undefine(kind: DefinitionKind, reference: Reference): boolean {
    checkArgument('the kind', kind, aKind);
    return this.#change((store) => {
      const entry = store.dictionary.find(kind, reference);
      if (entry) {
        undefine(store, entry);
      }
      return entry !== undefined;
    });
  }

  changeState(kind: 'element' | 'attribute', reference: Reference, state: ItemState): void {
    checkArgument('the kind', kind, oneOf(['element', 'attribute']));
    checkArgument('the state', state, oneOf(STATES));
    this.#change((store) => changeState(store, store.dictionary.get(kind, reference), state));
  }

  sweep(options: SweepOptions = {}): SweepReport {
    checkOptions('sweep', options, RULES.sweep);
    return this.#read((store) => sweep(store, options));
  }

  add(xml: XmlSource, options: AddOptions = {}): number {
    checkOptions('add', options, RULES.add);
    const { collection = DEFAULT_COLLECTION.number } = options;
    return this.#change(({ dictionary, documents }) => {
      const { number } = dictionary.get('collection', collection);
      return documents.add(this.#admitted(xml, options), number);
    });
  }

  get(id: number): string | undefined {
    checkId(id);
    return this.#read(({ documents }) => {
      const row = documents.row(id);
      return row && toXml(documents.decode(row));
    });
  }

  replace(id: number, xml: XmlSource, options: ReadXmlOptions = {}): void {
    checkId(id);
    checkOptions('replace', options, RULES.replace);
    this.#change(({ documents }) => {
      const row = documents.row(id);
      if (!row) {
        throw new XmlDbError('DOCUMENT_NOT_FOUND', `there is no document ${id}`);
      }
      documents.replace(row, this.#admitted(xml, options));
    });
  }

  delete(id: number): boolean {
    checkId(id);
    return this.#change(({ documents }) => documents.table.delete(id));
  }

  documents(options: { collection?: string | number } = {}): IterableIterator<StoredDocument> {
    checkOptions('documents', options, RULES.documents);
    return this.#read(() => guardedLoop(this.#walk(this.#numberOf(options.collection))));
  }

  count(options: { collection?: string | number } = {}): number {
    checkOptions('count', options, RULES.count);
    return this.#read(({ documents }) => documents.count(this.#numberOf(options.collection)));
  }

  index(reference: string | number): XmlIndex {
    checkArgument('an index', reference, aNameOrNumber);
    this.#read(({ dictionary }) => dictionary.get('index', reference));
    return new IndexHandle(this.#store, reference);
  }

  query(xpath: string, options: QueryOptions = {}): XmlQuery {
    checkArgument('a query', xpath, someText);
    checkOptions('query', options, RULES.query);
    this.#read(() => this.#numberOf(options.collection));
    return new Query(this.#store, parseQuery(xpath, options), options.collection);
  }

  transaction<Result>(work: () => Result): Result {
    checkArgument('a transaction', work, aFunction);
    return this.#store.transactions.run(refusingAwait(work, XmlDbError));
  }

  begin(): void {
    guarded(() => this.#store.transactions.begin());
  }

  commit(): void {
    guarded(() => this.#store.transactions.commit());
  }

  rollback(): void {
    guarded(() => this.#store.transactions.rollback());
  }

  get inTransaction(): boolean {
    return this.#store.transactions.isOpen;
  }

  flush(): void {
    this.#read(({ db }) => db.flush());
  }

  backup(path: string, options: BackupOptions = {}): void {
    checkOptions('backup', options, RULES.backup);
    this.#read(({ db }) => db.backup(path, options));
  }

  compact(): void {
    this.#read(({ db }) => db.compact());
  }

  check(): CheckResult {
    return this.#read(({ db }) => db.check());
  }

  changePassword(password: Password, options: { workFactor?: number } = {}): void {
    checkOptions('changePassword', options, RULES.changePassword);
    this.#read((store) => changePassword(store, password, options.workFactor));
  }

  close(): void {
    guarded(() => this.#store.db.close());
    this.#store.ciphers.close();
  }

  [Symbol.dispose](): void {
    guarded(() => this.#store.db[Symbol.dispose]());
    this.#store.ciphers.close();
  }

  #read<Result>(action: (store: Store) => Result): Result {
    return guarded(() => {
      // The dictionary is in memory, and would still answer once the store has closed.
      this.#store.documents.count();
      return action(this.#store);
    });
  }

  #change<Result>(action: (store: Store) => Result): Result {
    return guarded(() => this.#store.transactions.run(() => action(this.#store)));
  }

  #numberOf(collection: string | number | undefined): number | undefined {
    const { dictionary } = this.#store;
    return collection === undefined ? undefined : dictionary.get('collection', collection).number;
  }

  #admitted(
    xml: XmlSource,
    { encoding, defineNames = this.#defineNames }: ReadXmlOptions,
  ): Document {
    const document = parseXml(xml, encoding);
    admit(document, this.#store.dictionary, defineNames);
    return document;
  }

  *#walk(collection: number | undefined): Generator<StoredDocument, void> {
    const { dictionary, documents } = this.#store;
    for (const row of documents.rows(collection)) {
      const { name } = dictionary.stored('collection', row.collection);
      yield { id: row.id, collection: name, xml: toXml(documents.decode(row)) };
    }
  }
}
