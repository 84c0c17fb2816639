// Adds, changes and removes definitions, and keeps the documents and indexes true to them.
import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_COLLECTION } from '../dictionary/dictionary.js';
import { allComponents, type Entry, type ItemEntry } from '../dictionary/entries.js';
import { describeDefinition, fieldError } from '../dictionary/fields.js';
import { checkUse, entryOf } from '../dictionary/to-entry.js';
import type { Definition, IndexDefinition } from '../dictionary/types.js';
import { XmlDbError } from '../errors.js';
import type { IndexBuild } from '../indexes/types.js';
import { problemOf } from '../store/admit.js';
import type { Store } from '../store/store.js';
import { forEachElement } from '../xml/tree.js';

export interface DefineSettings {
  replace: boolean;
  defineNames: boolean;
  build: IndexBuild | undefined;
}

/** By a definition's state or an index's, the build that leads to it. */
const BUILDS = {
  online: 'now',
  offline: 'background',
  building: 'background',
  suspended: 'suspended',
} as const;

const FIXED: Partial<Record<Entry['kind'], string[]>> = {
  element: ['namespace', 'state'],
  attribute: ['namespace', 'state'],
  encryption: ['type', 'keySize'],
};

const RESERVED: Partial<Record<Entry['kind'], string[]>> = {
  prefix: ['xml', 'xmlns'],
  attribute: ['xmlns'],
};

function differences(old: Entry, entry: Entry): string[] {
  const [before, after] = [old, entry] as unknown as Record<string, unknown>[];
  return Object.keys({ ...before, ...after }).filter(
    (field) => field !== 'isImplicit' && !isDeepStrictEqual(before[field], after[field]),
  );
}

/** The entry that a definition stands for: that of its number, or else of its name. */
function existing(
  { dictionary }: Store,
  definition: Definition,
  replace: boolean,
): Entry | undefined {
  const { kind, name, number } = definition;
  const subject = describeDefinition(definition);
  const named = dictionary.named(kind, name, 'namespace' in definition ? definition.namespace : '');
  const numbered = number ? dictionary.numbered(kind, number) : undefined;
  if (number && named && named !== numbered) {
    throw fieldError(subject, 'number', `is ${named.number}, and cannot be changed`);
  }
  if (numbered && !named && !replace) {
    const problem = `is ${number}, which ${describeDefinition(numbered)} has`;
    throw fieldError(subject, 'number', problem, 'ALREADY_EXISTS');
  }
  return numbered ?? named;
}

function checkChange(store: Store, old: Entry, changed: string[], replace: boolean): void {
  const subject = describeDefinition(old);
  const fixed = changed.find((field) => FIXED[old.kind]?.includes(field));
  if (fixed) {
    const problem = fixed === 'state' ? 'can be changed only by changeState' : 'cannot be changed';
    throw fieldError(subject, fixed, problem);
  }
  if (!replace && !('isImplicit' in old)) {
    const problem = `is defined already, and differs in: ${changed.join(', ')}. To change it, set replace`;
    throw fieldError(subject, 'name', problem, 'ALREADY_EXISTS');
  }
  if (changed.includes('encryption') && store.documents.count(old.number) > 0) {
    throw fieldError(subject, 'encryption', 'cannot be changed while it holds documents', 'IN_USE');
  }
  if (
    changed.includes('name') &&
    old.kind === 'collection' &&
    old.number === DEFAULT_COLLECTION.number
  ) {
    throw fieldError(subject, 'name', 'cannot be changed');
  }
}

function checkInstances({ documents }: Store, entry: ItemEntry, field: string): void {
  for (const row of documents.rows()) {
    forEachElement(documents.decode(row), (element) => {
      for (const node of entry.kind === 'element' ? [element] : element.attributes) {
        const problem = node.number === entry.number && problemOf(node, entry);
        if (problem) {
          const reason = `does not suit document ${row.id}, where ${problem}`;
          throw fieldError(describeDefinition(entry), field, reason, 'IN_USE');
        }
      }
    });
  }
}

function followItem(store: Store, entry: ItemEntry, changed: string[]): void {
  const rule = ['type', 'uniqueSubElements'].find((field) => changed.includes(field));
  if (rule) {
    checkInstances(store, entry, rule);
  }
  for (const index of changed.includes('type') ? store.dictionary.indexesUsing(entry) : []) {
    for (const component of allComponents(index)) {
      if (component.kind === entry.kind && component.number === entry.number) {
        checkUse(component, entry, `a component of ${describeDefinition(index)}`);
      }
    }
    const { documents } = store;
    const state = documents.committedStateOf(documents.plan(index.number));
    documents.buildIndex(index, BUILDS[state]);
  }
}

/** Like the rest here, it needs a transaction. The same definition again changes nothing. */
export function define(store: Store, definition: Definition, settings: DefineSettings): Entry {
  const { dictionary, documents, ciphers } = store;
  const old = existing(store, definition, settings.replace);
  const entry = entryOf(definition, old, { dictionary, defineNames: settings.defineNames });
  const changed = old ? differences(old, entry) : [];
  if (old && changed.length === 0 && !('isImplicit' in old)) {
    return old;
  }
  if (RESERVED[entry.kind]?.includes(entry.name)) {
    throw fieldError(describeDefinition(entry), 'name', 'is reserved by XML');
  }
  if (old) {
    checkChange(store, old, changed, settings.replace);
  }
  dictionary.put(entry);
  if (entry.kind === 'element' || entry.kind === 'attribute') {
    followItem(store, entry, changed);
  } else if (entry.kind === 'collection' && entry.encryption) {
    ciphers.provide(dictionary.stored('encryption', entry.encryption));
  } else if (entry.kind === 'index' && changed.join() !== 'name') {
    const { state = 'online' } = definition as IndexDefinition;
    documents.buildIndex(entry, settings.build ?? BUILDS[state]);
  }
  return entry;
}

function declaresPrefix({ documents }: Store, name: string): boolean {
  let isDeclared = false;
  for (const row of documents.rows()) {
    forEachElement(documents.decode(row), ({ declarations }) => {
      isDeclared ||= declarations.some(([prefix]) => prefix === name);
    });
    if (isDeclared) {
      break;
    }
  }
  return isDeclared;
}

/** In words, why a definition must stay, if it must. */
function obstacleTo(store: Store, entry: Entry): string | false {
  const { dictionary, documents } = store;
  const { number } = entry;
  switch (entry.kind) {
    case 'element':
    case 'attribute':
      return (
        entry.state !== 'unused' &&
        `its State is ${entry.state}. Change that to checking or purge, and sweep`
      );
    case 'prefix':
      return declaresPrefix(store, entry.name) && 'a document declares it';
    case 'encryption':
      return (
        dictionary.all('collection').some(({ encryption }) => encryption === number) &&
        'a collection names it'
      );
    case 'collection':
      return (
        (number === DEFAULT_COLLECTION.number && 'it is the default') ||
        (documents.count(number) > 0 && 'it holds documents') ||
        (dictionary.all('index').some(({ collection }) => collection === number) &&
          'it has an index')
      );
    case 'index':
      return false;
  }
}

export function undefine(store: Store, entry: Entry): void {
  const obstacle = obstacleTo(store, entry);
  if (obstacle) {
    throw new XmlDbError('IN_USE', `${describeDefinition(entry)} cannot be removed: ${obstacle}`);
  }
  if (entry.kind === 'index') {
    store.documents.dropIndex(entry.number);
  }
  store.dictionary.remove(entry);
}
