import type { ComputedKeyDefinition } from '@kit/isam';
import type { Dictionary } from '../dictionary/dictionary.js';
import {
  allComponents,
  type ComponentEntry,
  type IndexEntry,
  type KeyPart,
} from '../dictionary/entries.js';
import { describeDefinition } from '../dictionary/fields.js';
import { languageTag } from '../dictionary/languages.js';
import type { DataType } from '../dictionary/types.js';
import { XmlDbError } from '../errors.js';
import { formatLimit, LIMITS } from '../limits.js';
import type { DocumentRow } from '../store/tables.js';
import { type Attribute, type Document, type Element, textOf } from '../xml/tree.js';
import { KeyComponent, type Shelf, type Term } from './key-component.js';
import { matchesOf } from './matches.js';

/** The values of nodes that go together. Each choice of one term from each value is a key. */
export interface Combination {
  values: Term[];
  /** As the document has them. */
  data: (string | null)[];
}

/** Of the store's 1,300 bytes for a key, and what each component takes beside its value. */
const KEY_ROOM = 1260;
const COMPONENT_OVERHEAD = 20;

/**
 * A stored key sorts, but cannot be read back. The terms of a small document's key are worked out
 * again when they are wanted. That would be too slow for a larger one, so its keys carry theirs.
 */
const SMALL_DOCUMENT = { bytes: 8192, keys: 2000 };

function product(lists: Term[][]): Term[][] {
  const count = lists.reduce((total, { length }) => total * length, 1);
  const all: Term[][] = [];
  for (let number = 0; number < count; number++) {
    const terms = new Array<Term>(lists.length);
    for (let at = lists.length - 1, rest = number; at >= 0; at--) {
      terms[at] = lists[at][rest % lists[at].length];
      rest = Math.floor(rest / lists[at].length);
    }
    all.push(terms);
  }
  return all;
}

/** How one index turns documents into keys of the store. Stored keys depend on every detail of it. */
export class IndexPlan {
  readonly entry: IndexEntry;
  readonly collection: number;
  readonly components: KeyComponent[];
  readonly dataTypes: DataType[];
  /** The store's keys, by name. */
  readonly keys = new Map<string, ComputedKeyDefinition>();
  readonly #decode: (row: DocumentRow) => Document;

  constructor(entry: IndexEntry, dictionary: Dictionary, decode: (row: DocumentRow) => Document) {
    const all = allComponents(entry);
    const itemOf = ({ kind, number }: ComponentEntry) => dictionary.stored(kind, number);
    const keyed = all
      .filter(({ key }) => key)
      .sort((a, b) => Number(a.key?.place) - Number(b.key?.place));
    const carried = all.filter(({ data }) => data).sort((a, b) => Number(a.data) - Number(b.data));
    const room = KEY_ROOM / keyed.length - COMPONENT_OVERHEAD;
    const language = languageTag(entry.language);
    this.entry = entry;
    this.collection = entry.collection;
    this.components = keyed.map(
      (one) => new KeyComponent(one.key as KeyPart, itemOf(one), language, room),
    );
    this.dataTypes = carried.map((one) => itemOf(one).type);
    this.#decode = decode;
    const hasUnlisted = this.components.some(({ part }) =>
      ['substring', 'eachword'].includes(part.on),
    );
    for (const shelf of hasUnlisted ? (['listed', 'unlisted'] as const) : (['listed'] as const)) {
      this.keys.set(this.keyName(shelf), this.#keyDefinition(shelf));
    }
  }

  keyName(shelf: Shelf): string {
    return `index ${this.entry.number} ${shelf}`;
  }

  /** Throws if the document would have too many keys. */
  check(document: Document): void {
    this.combinationsOf(document);
  }

  combinationsOf(document: Document): Combination[] {
    const combinations: Combination[] = [];
    const total = { keys: 0, characters: 0 };
    for (const match of matchesOf(this.entry.components, document, (keys) =>
      this.#limit(keys, 0),
    )) {
      const keyNodes: (Element | Attribute | undefined)[] = [];
      const data: Combination['data'] = this.dataTypes.map(() => null);
      for (let link = match; link; link = link.rest) {
        const { component, node } = link;
        if (component.key) {
          keyNodes[component.key.place - 1] = node;
        }
        if (component.data) {
          data[component.data - 1] = textOf(node);
        }
      }
      if (
        keyNodes.length > 0 &&
        this.components.every(({ part }, at) => keyNodes[at] || !part.required)
      ) {
        const values = this.components.map((component, at) => {
          const node = keyNodes[at];
          return node
            ? component.valueOf(component.part.on === 'presence' ? '' : textOf(node))
            : null;
        });
        this.#charge(total, { values, data });
        combinations.push({ values, data });
      }
    }
    return combinations;
  }

  /** The terms of a combination's keys. An unlisted key is one with any unlisted term. */
  termsOf({ values }: Combination, shelf: Shelf): Term[][] {
    const termsAt = (at: number, kind: Shelf): Term[] =>
      this.components[at].termsOf(values[at], kind);
    if (shelf === 'listed') {
      return product(values.map((_value, at) => termsAt(at, 'listed')));
    }
    // By the first component whose term is unlisted, so that no key comes twice.
    return values.flatMap((_value, first) => {
      const own = termsAt(first, 'unlisted');
      const choices = (_other: Term, at: number): Term[] =>
        at === first
          ? own
          : [...termsAt(at, 'listed'), ...(at > first ? termsAt(at, 'unlisted') : [])];
      return own.length > 0 ? product(values.map(choices)) : [];
    });
  }

  #charge(total: { keys: number; characters: number }, { values, data }: Combination): void {
    const sizes = this.components.map((component, at) => component.sizeOf(values[at]));
    const keys = sizes.reduce((count, size) => count * size.keys, 1);
    const carried = data.reduce((sum, text) => sum + (text?.length ?? 0), 0);
    const own = sizes.reduce((sum, size) => sum + size.characters / size.keys, 0);
    total.keys += keys;
    total.characters += keys * (own + carried);
    this.#limit(total.keys, total.characters);
  }

  #limit(keys: number, characters: number): void {
    if (keys > LIMITS.keys || characters > LIMITS.keyCharacters) {
      const most = `${formatLimit(LIMITS.keys)} keys, of ${formatLimit(LIMITS.keyCharacters)} characters`;
      const message = `a document can give ${describeDefinition(this.entry)} at most ${most} in all`;
      throw new XmlDbError('LIMIT_REACHED', message);
    }
  }

  /** Equal keys go by document, and within one by `ordinal`, their place among all its keys. */
  #keyDefinition(shelf: Shelf): ComputedKeyDefinition {
    const names = this.components.map((_component, at) => `key${at + 1}`);
    const hasData = shelf === 'listed' && this.dataTypes.length > 0;
    return {
      columns: {
        ...Object.fromEntries(this.components.map(({ column }, at) => [names[at], column])),
        id: 'integer',
        ordinal: 'integer',
        terms: { type: 'json', nullable: true },
        ...(hasData && { data: 'json' }),
      },
      segments: [
        ...this.components.map(({ segment }, at) => ({ column: names[at], ...segment })),
        'id',
        'ordinal',
      ],
      data: hasData ? ['ordinal', 'terms', 'data'] : ['ordinal', 'terms'],
      recompute: true,
      compute: (row) => this.#recordsOf(row as unknown as DocumentRow, shelf, names, hasData),
    };
  }

  #recordsOf(row: DocumentRow, shelf: Shelf, names: string[], hasData: boolean): object[] {
    const records: object[] = [];
    if (row.collection !== this.collection) {
      return records;
    }
    const combinations = this.combinationsOf(this.#decode(row));
    const lists = combinations.map((combination) => this.termsOf(combination, shelf));
    const count = lists.reduce((sum, { length }) => sum + length, 0);
    const isLarge = row.content.length > SMALL_DOCUMENT.bytes || count > SMALL_DOCUMENT.keys;
    for (const [place, list] of lists.entries()) {
      for (const terms of list) {
        const record: Record<string, unknown> = { id: row.id, ordinal: records.length };
        for (let at = 0; at < terms.length; at++) {
          record[names[at]] = this.components[at].stored(terms[at]);
        }
        if (isLarge && shelf === 'listed') {
          record.terms = terms.map((term, at) => this.components[at].carried(term));
        }
        if (hasData) {
          record.data = combinations[place].data;
        }
        records.push(record);
      }
    }
    return records;
  }
}
