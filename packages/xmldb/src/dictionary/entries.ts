// Definitions as they are stored. They refer to each other by number, so that names can change.
import type { DataType, IndexOn, IndexRule, ItemState } from './types.js';

export type ItemKind = 'element' | 'attribute';

interface Named {
  name: string;
  number: number;
}

export interface ItemEntry extends Named {
  kind: ItemKind;
  namespace: string;
  type: DataType;
  state: ItemState;
  uniqueSubElements: boolean;
  /** It was defined on the way, so a real definition may take its place. */
  isImplicit?: true;
}

export interface PrefixEntry extends Named {
  kind: 'prefix';
}

export interface CollectionEntry extends Named {
  kind: 'collection';
  encryption?: number;
}

export interface EncryptionEntry extends Named {
  kind: 'encryption';
  type: 'aes' | 'des3';
  keySize: 128 | 168 | 192 | 256;
  /** The data key under the password, in base64. There are two while the password changes. */
  wrappedKeys?: string[];
}

export interface KeyPart {
  place: number;
  on: IndexOn;
  required: boolean;
  limit: number;
  rules: IndexRule[];
}

export interface ComponentEntry {
  kind: ItemKind;
  number: number;
  key?: KeyPart;
  data?: number;
  components: ComponentEntry[];
}

export interface IndexEntry extends Named {
  kind: 'index';
  collection: number;
  language?: string;
  absolutePosition: boolean;
  components: ComponentEntry[];
}

export interface Entries {
  element: ItemEntry;
  attribute: ItemEntry;
  prefix: PrefixEntry;
  collection: CollectionEntry;
  encryption: EncryptionEntry;
  index: IndexEntry;
}

export type Entry = Entries[keyof Entries];

export function allComponents({ components }: Pick<IndexEntry, 'components'>): ComponentEntry[] {
  return components.flatMap((component) => [component, ...allComponents(component)]);
}
