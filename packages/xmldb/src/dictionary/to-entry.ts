// Turns a checked definition into its entry, with the rules that need the rest of the dictionary.
import { describeComponent } from './check.js';
import { DEFAULT_COLLECTION, type Dictionary } from './dictionary.js';
import type { ComponentEntry, Entry, IndexEntry, ItemEntry, KeyPart } from './entries.js';
import { describeDefinition, fieldError } from './fields.js';
import { describeItem, useItem } from './items.js';
import type { Definition, IndexComponent, IndexDefinition, IndexRule } from './types.js';

export interface Context {
  dictionary: Dictionary;
  defineNames: boolean;
}

const DEFAULT_LIMIT = 128;
const DEFAULT_SUBSTRING_LIMIT = 48;

/** Throws unless an index can take this from an element or attribute of this type. */
export function checkUse({ key, data }: ComponentEntry, item: ItemEntry, subject: string): void {
  const reason = `the type of ${describeItem(item)} is ${item.type}`;
  const on = key?.on ?? 'presence';
  if (on !== 'presence' && item.type !== 'string' && (on !== 'value' || item.type === 'nodata')) {
    throw fieldError(subject, 'on', `cannot be ${on}, since ${reason}`);
  }
  if (data !== undefined && item.type === 'nodata') {
    throw fieldError(subject, 'data', `cannot be given, since ${reason}`);
  }
}

function itemOf(component: IndexComponent, context: Context, subject: string): ItemEntry {
  const { dictionary, defineNames } = context;
  const { kind, name, namespace = '', number } = component;
  const numbered = number ? dictionary.numbered(kind, number) : undefined;
  if (number && !numbered) {
    throw fieldError(subject, 'number', `is ${number}, which no ${kind} has`);
  }
  const wanted = name === undefined ? (numbered as ItemEntry) : { kind, name, namespace };
  const named = dictionary.named(kind, wanted.name, wanted.namespace);
  if (numbered && named !== numbered) {
    const problem = `is that of ${describeItem(numbered)}, and not of ${describeItem(wanted)}`;
    throw fieldError(subject, 'number', problem);
  }
  if (!named && !defineNames) {
    throw fieldError(subject, 'name', 'is not defined', 'UNDEFINED_NAME');
  }
  return useItem(dictionary, wanted, defineNames);
}

function keyPartOf(component: IndexComponent, place: number): KeyPart {
  const { on = 'value', required = false, rules = [] } = component;
  const limit = component.limit ?? (on === 'substring' ? DEFAULT_SUBSTRING_LIMIT : DEFAULT_LIMIT);
  // The reference has the singular, and XFLAIM itself the plural.
  const spelled = rules.map((rule) => rule.replace('nounderscores', 'nounderscore') as IndexRule);
  return { place, on, required, limit, rules: [...new Set(spelled)].sort() };
}

function componentOf(component: IndexComponent, context: Context, index: string): ComponentEntry {
  const { kind, key, data, components = [] } = component;
  const subject = describeComponent(component, index);
  const item = itemOf(component, context, subject);
  const entry: ComponentEntry = {
    kind,
    number: item.number,
    ...(key !== undefined && { key: keyPartOf(component, key) }),
    ...(data !== undefined && { data }),
    components: components.map((inner) => componentOf(inner, context, index)),
  };
  checkUse(entry, item, subject);
  return entry;
}

function collectionOf(definition: IndexDefinition, dictionary: Dictionary): number {
  const { collection: name, collectionNumber: number } = definition;
  const subject = describeDefinition(definition);
  const named = name === undefined ? undefined : dictionary.named('collection', name);
  if (name !== undefined && !named) {
    throw fieldError(subject, 'collection', `is ${JSON.stringify(name)}, which no collection has`);
  }
  if (number && !dictionary.numbered('collection', number)) {
    throw fieldError(subject, 'collectionNumber', `is ${number}, which no collection has`);
  }
  if (number && named && named.number !== number) {
    const problem = `is ${number}, but the number of its CollectionName is ${named.number}`;
    throw fieldError(subject, 'collectionNumber', problem);
  }
  return named?.number ?? (number || DEFAULT_COLLECTION.number);
}

function indexOf(definition: IndexDefinition, number: number, context: Context): IndexEntry {
  const { kind, name, language, absolutePosition = false, components } = definition;
  const subject = describeDefinition(definition);
  return {
    kind,
    name,
    number,
    collection: collectionOf(definition, context.dictionary),
    ...(language !== undefined && { language }),
    absolutePosition,
    components: components.map((component) => componentOf(component, context, subject)),
  };
}

/** `old` is the entry that it would replace, whose state it keeps unless it has one. */
export function entryOf(definition: Definition, old: Entry | undefined, context: Context): Entry {
  const { name } = definition;
  const number =
    old?.number ?? (definition.number || context.dictionary.freeNumber(definition.kind));
  switch (definition.kind) {
    case 'element':
    case 'attribute': {
      const { kind, namespace = '', type = 'string' } = definition;
      const state = definition.state ?? (old as ItemEntry | undefined)?.state ?? 'active';
      const uniqueSubElements =
        definition.kind === 'element' && Boolean(definition.uniqueSubElements);
      return { kind, name, number, namespace, type, state, uniqueSubElements };
    }
    case 'prefix':
      return { kind: 'prefix', name, number };
    case 'collection': {
      const wanted = definition.encryption || undefined;
      const encryption = wanted && context.dictionary.find('encryption', wanted)?.number;
      if (wanted && !encryption) {
        const problem = `is ${JSON.stringify(wanted)}, which no encryption definition has`;
        throw fieldError(describeDefinition(definition), 'encryption', problem);
      }
      return { kind: 'collection', name, number, ...(encryption && { encryption }) };
    }
    case 'encryption': {
      const { kind, type, keySize = type === 'aes' ? 256 : 168 } = definition;
      return { ...old, kind, name, number, type, keySize };
    }
    case 'index':
      return indexOf(definition, number, context);
  }
}
