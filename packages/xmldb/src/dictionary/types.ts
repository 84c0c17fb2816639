import type { CompareRule } from '@kit/isam';

/** Which of the six kinds a definition is. */
export type DefinitionKind =
  'element' | 'attribute' | 'collection' | 'prefix' | 'encryption' | 'index';

/** `binary` is written as hex digits. A `nodata` element has no text of its own. */
export type DataType = 'string' | 'integer' | 'binary' | 'nodata';

/** Whether an element or attribute is in use, or waits for a sweep. */
export type ItemState = 'active' | 'checking' | 'unused' | 'purge';

/** An element's name, and what it may hold. */
export interface ElementDefinition {
  kind: 'element';
  name: string;
  namespace?: string;
  /** Left out or 0, it is assigned. It never changes. */
  number?: number;
  /** Default: `string`. */
  type?: DataType;
  /** Default: `active`. Only `changeState` and `sweep` change it. */
  state?: ItemState;
  /** Its children must be elements, and no two may have one name. */
  uniqueSubElements?: boolean;
}

/** An attribute's name, and the type of its value. */
export interface AttributeDefinition
  extends Omit<ElementDefinition, 'kind' | 'type' | 'uniqueSubElements'> {
  kind: 'attribute';
  type?: Exclude<DataType, 'nodata'>;
}

/** A set of documents, with indexes of its own. */
export interface CollectionDefinition {
  kind: 'collection';
  name: string;
  number?: number;
  /** The name or number of an encryption definition. It reads back as the name. */
  encryption?: string | number;
}

/** A prefix that documents may declare for a namespace. */
export interface PrefixDefinition {
  kind: 'prefix';
  name: string;
  number?: number;
}

/** A cipher and a key, for the collections that name it. */
export interface EncryptionDefinition {
  kind: 'encryption';
  name: string;
  number?: number;
  type: 'aes' | 'des3';
  /** In bits. Default: the largest of the type. */
  keySize?: 128 | 168 | 192 | 256;
}

/** What a key component takes from its node. */
export type IndexOn = 'value' | 'presence' | 'substring' | 'eachword' | 'metaphone';

/** How a key component compares or sorts. */
export type IndexRule = CompareRule | 'sortdescending' | 'sortmissinghigh';

/** An element or attribute that an index takes keys or data from, or that leads to such. */
export interface IndexComponent {
  kind: 'element' | 'attribute';
  /** Give this, `number`, or both. */
  name?: string;
  namespace?: string;
  number?: number;
  /** Its place in the key, from 1. `on`, `required`, `limit` and `rules` count only with this. */
  key?: number;
  /** Its place in the data that each key carries, from 1. */
  data?: number;
  /** Default: `value`. */
  on?: IndexOn;
  required?: boolean;
  /** In characters or bytes. Default: 128, or 48 for substrings. */
  limit?: number;
  rules?: readonly IndexRule[];
  /** Of an element: what to take from its children and attributes. */
  components?: readonly IndexComponent[];
}

/** The keys to keep for one collection's documents. */
export interface IndexDefinition {
  kind: 'index';
  name: string;
  number?: number;
  /** The name of the collection. Default: `Data`. */
  collection?: string;
  collectionNumber?: number;
  /** A tag such as `sv` or `de-AT`, or one of XFLAIM's codes in capitals, such as `DK`. */
  language?: string;
  /** XFLAIM's `abspos`. It is kept, but every index has positions. */
  absolutePosition?: boolean;
  /** XFLAIM's way to say `build`, where `offline` is `background`. It does not read back. */
  state?: 'online' | 'offline' | 'suspended';
  components: readonly IndexComponent[];
}

/** Any definition. Its `kind` tells which. */
export type Definition =
  | ElementDefinition
  | AttributeDefinition
  | CollectionDefinition
  | PrefixDefinition
  | EncryptionDefinition
  | IndexDefinition;

/** A definition as a database gives it back: with its number, and its defaults filled in. */
export type Defined<Kind extends DefinitionKind = DefinitionKind> = Extract<
  Definition,
  { kind: Kind }
> & { number: number };

/** A definition's name or number. An element or attribute in a namespace needs the third form. */
export type Reference = string | number | { name: string; namespace?: string };
