import { describeValue, isRecord } from '@kit/internal';
import type { Table } from '@kit/isam';
import { XmlDbError } from '../errors.js';
import { formatLimit, LIMITS } from '../limits.js';
import type { dictionaryTable } from '../store/tables.js';
import type { Transactions } from '../store/transactions.js';
import { allComponents, type Entries, type Entry, type ItemEntry } from './entries.js';
import { KINDS } from './fields.js';
import type { DefinitionKind, Reference } from './types.js';

/** Every database has it, under XFLAIM's name and number. */
export const DEFAULT_COLLECTION = { kind: 'collection', name: 'Data', number: 65_534 } as const;

class Shelf {
  readonly byNumber = new Map<number, Entry>();
  readonly byName = new Map<string, Entry>();
  /** No number below this is free, unless it was once in use. */
  lowestFree = 1;
}

/** Only elements and attributes have namespaces, and their names have no spaces. */
function nameKey(name: string, namespace: string): string {
  return namespace === '' ? name : `${name} ${namespace}`;
}

function nameKeyOf(entry: Entry): string {
  return nameKey(entry.name, 'namespace' in entry ? entry.namespace : '');
}

/** Every definition, held in memory and kept in step with its table, through rollbacks too. */
export class Dictionary {
  readonly #table: Table<typeof dictionaryTable>;
  readonly #transactions: Transactions;
  readonly #shelves = Object.fromEntries(KINDS.map((kind) => [kind, new Shelf()]));

  constructor(table: Table<typeof dictionaryTable>, transactions: Transactions) {
    this.#table = table;
    this.#transactions = transactions;
    for (const { kind, number, fields } of table.scan()) {
      this.#shelve({ kind, number, ...(fields as object) } as Entry);
    }
  }

  numbered<Kind extends DefinitionKind>(kind: Kind, number: number): Entries[Kind] | undefined {
    return this.#shelves[kind].byNumber.get(number) as Entries[Kind] | undefined;
  }

  named<Kind extends DefinitionKind>(
    kind: Kind,
    name: string,
    namespace = '',
  ): Entries[Kind] | undefined {
    return this.#shelves[kind].byName.get(nameKey(name, namespace)) as Entries[Kind] | undefined;
  }

  /** For a number that the database itself holds. */
  stored<Kind extends DefinitionKind>(kind: Kind, number: number): Entries[Kind] {
    const entry = this.numbered(kind, number);
    if (!entry) {
      throw new XmlDbError(
        'CORRUPT',
        `the database uses ${kind} ${number}, which it does not define`,
      );
    }
    return entry;
  }

  find<Kind extends DefinitionKind>(kind: Kind, reference: Reference): Entries[Kind] | undefined {
    if (typeof reference === 'number') {
      return this.numbered(kind, reference);
    }
    const { name, namespace = '' } = isRecord(reference) ? reference : { name: reference };
    if (typeof name !== 'string' || typeof namespace !== 'string') {
      const message = `expected a name or a number, got ${describeValue(reference)}`;
      throw new XmlDbError('INVALID_ARGUMENT', message);
    }
    return this.named(kind, name, namespace);
  }

  get<Kind extends DefinitionKind>(kind: Kind, reference: Reference): Entries[Kind] {
    const entry = this.find(kind, reference);
    if (!entry) {
      const message = `there is no ${kind} ${JSON.stringify(reference)}`;
      throw new XmlDbError('DEFINITION_NOT_FOUND', message);
    }
    return entry;
  }

  /** By number. */
  all<Kind extends DefinitionKind>(kind: Kind): Entries[Kind][] {
    const entries = [...this.#shelves[kind].byNumber.values()] as Entries[Kind][];
    return entries.sort((a, b) => a.number - b.number);
  }

  indexesUsing({ kind, number }: ItemEntry): Entries['index'][] {
    return this.all('index').filter((index) =>
      allComponents(index).some((one) => one.kind === kind && one.number === number),
    );
  }

  freeNumber(kind: DefinitionKind): number {
    const shelf = this.#shelves[kind];
    while (shelf.byNumber.has(shelf.lowestFree)) {
      shelf.lowestFree++;
    }
    return shelf.lowestFree;
  }

  /** Adds an entry, or replaces the one with its number. It needs a transaction. */
  put(entry: Entry): void {
    const { kind, number, ...fields } = entry;
    const old = this.numbered(kind, number);
    const most = kind === 'index' ? LIMITS.indexes : LIMITS.definitionsOfAKind;
    if (old) {
      this.remove(old);
    } else if (this.#shelves[kind].byNumber.size >= most) {
      const message = `a database can have at most ${formatLimit(most)} ${kind} definitions`;
      throw new XmlDbError('LIMIT_REACHED', message);
    }
    this.#table.add({ kind, number, fields: fields as never });
    this.#shelve(entry);
    this.#transactions.onRollback(() => this.#unshelve(entry));
  }

  remove(entry: Entry): void {
    const row = this.#table.key('byNumber').get([entry.kind, entry.number]);
    this.#table.delete(row?.id as number);
    this.#unshelve(entry);
    this.#transactions.onRollback(() => this.#shelve(entry));
  }

  #shelve(entry: Entry): void {
    const shelf = this.#shelves[entry.kind];
    shelf.byNumber.set(entry.number, entry);
    shelf.byName.set(nameKeyOf(entry), entry);
  }

  #unshelve(entry: Entry): void {
    const shelf = this.#shelves[entry.kind];
    shelf.byNumber.delete(entry.number);
    shelf.byName.delete(nameKeyOf(entry));
    shelf.lowestFree = Math.min(shelf.lowestFree, entry.number);
  }
}
