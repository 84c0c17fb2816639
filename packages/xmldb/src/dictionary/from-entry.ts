import type { Dictionary } from './dictionary.js';
import type { ComponentEntry, Entry, ItemKind } from './entries.js';
import type { Defined, IndexComponent } from './types.js';

function nameOf(kind: ItemKind, number: number, dictionary: Dictionary): IndexComponent {
  const { name, namespace } = dictionary.stored(kind, number);
  return { kind, name, ...(namespace !== '' && { namespace }), number };
}

function componentOf(entry: ComponentEntry, dictionary: Dictionary): IndexComponent {
  const { kind, number, key, data, components } = entry;
  const inner = components.map((component) => componentOf(component, dictionary));
  return {
    ...nameOf(kind, number, dictionary),
    ...(key && { key: key.place, on: key.on, required: key.required, limit: key.limit }),
    ...(key && { rules: [...key.rules] }),
    ...(data !== undefined && { data }),
    ...(inner.length > 0 && { components: inner }),
  };
}

/** An entry as its user sees it: a new object, with names beside the numbers. */
export function definitionOf(entry: Entry, dictionary: Dictionary): Defined {
  const { name, number } = entry;
  switch (entry.kind) {
    case 'element':
    case 'attribute': {
      const { kind, type, state, uniqueSubElements } = entry;
      const unique = kind === 'element' && { uniqueSubElements };
      return { ...nameOf(kind, number, dictionary), type, state, ...unique } as Defined;
    }
    case 'prefix':
      return { ...entry };
    case 'collection': {
      const encryption = entry.encryption && dictionary.stored('encryption', entry.encryption).name;
      return { kind: entry.kind, name, number, ...(encryption && { encryption }) };
    }
    case 'encryption':
      return { kind: entry.kind, name, number, type: entry.type, keySize: entry.keySize };
    case 'index':
      return {
        ...entry,
        collection: dictionary.stored('collection', entry.collection).name,
        collectionNumber: entry.collection,
        components: entry.components.map((component) => componentOf(component, dictionary)),
      };
  }
}
