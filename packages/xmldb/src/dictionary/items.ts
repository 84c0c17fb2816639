import { errorAt, type Place, XmlDbError, type XmlDbErrorCode } from '../errors.js';
import type { Dictionary } from './dictionary.js';
import type { ItemEntry, ItemKind } from './entries.js';

export interface ItemName {
  kind: ItemKind;
  name: string;
  namespace: string;
}

export function describeItem({ kind, name, namespace }: ItemName): string {
  return namespace === '' ? `the ${kind} ${name}` : `the ${kind} ${name} in ${namespace}`;
}

/** At a place, if it has one: a stored element has none. */
export function refusal(
  code: XmlDbErrorCode,
  place: Place | undefined,
  problem: string,
): XmlDbError {
  return place?.line ? errorAt(code, place, problem) : new XmlDbError(code, problem);
}

/** The entry for a name that is about to be used, which is defined or made active as needed. */
export function useItem(
  dictionary: Dictionary,
  item: ItemName,
  defineNames: boolean,
  place?: Place,
): ItemEntry {
  const { kind, name, namespace } = item;
  const known = dictionary.named(kind, name, namespace);
  if (known?.state === 'active') {
    return known;
  }
  if (known?.state === 'purge') {
    throw refusal('PURGED_NAME', place, `${describeItem(item)} is being purged`);
  }
  if (!known && !defineNames) {
    throw refusal('UNDEFINED_NAME', place, `${describeItem(item)} is not defined`);
  }
  const entry: ItemEntry = known
    ? { ...known, state: 'active' }
    : {
        kind,
        // Copies, since a part of a string keeps the whole document alive.
        ...structuredClone({ name, namespace }),
        number: dictionary.freeNumber(kind),
        type: 'string',
        state: 'active',
        uniqueSubElements: false,
        isImplicit: true,
      };
  dictionary.put(entry);
  return entry;
}
