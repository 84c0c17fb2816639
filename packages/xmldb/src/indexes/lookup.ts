// Finds documents through an index's keys.
import type { Documents } from '../store/documents.js';
import type { DocumentRow } from '../store/tables.js';
import type { KeyComponent, Shelf, Term } from './key-component.js';
import type { IndexPlan } from './plan.js';
import { sortKeyOf } from './sort-key.js';
import type { StoredBounds } from './stored-key.js';

/** Runs of stored keys, whose documents include all that are wanted. */
export interface Probe {
  plan: IndexPlan;
  bounds: StoredBounds;
  shelves: Shelf[];
}

export function ascending(ids: Iterable<number>): number[] {
  return Array.from(Float64Array.from(new Set(ids)).sort());
}

export function countOf(documents: Documents, { plan, bounds, shelves }: Probe): number {
  const counts = shelves.map((shelf) => documents.key(plan, shelf).count(bounds));
  return counts.reduce((sum, count) => sum + count, 0);
}

export function idsOf(documents: Documents, { plan, bounds, shelves }: Probe): number[] {
  const ids = new Set<number>();
  for (const shelf of shelves) {
    for (const { id } of documents.key(plan, shelf).entries(bounds)) {
      ids.add(id);
    }
  }
  return ascending(ids);
}

/** A probe for these leading values. `isExact` says that every document which it lists matches. */
export function probeFor(
  documents: Documents,
  plan: IndexPlan,
  wanted: Term[],
): Probe & { isExact: boolean } {
  const shelves: Shelf[] = plan.keys.size > 1 ? ['listed', 'unlisted'] : ['listed'];
  const eq: unknown[] = [];
  let isExact = true;
  for (const [at, term] of wanted.entries()) {
    const component = plan.components[at];
    if (typeof term !== 'string' || component.part.on === 'value') {
      eq.push(component.stored(term));
    } else if (component.part.on === 'substring') {
      const prefix = [...eq, component.storedStart(term)];
      return { plan, shelves, bounds: term === '' ? { eq } : { prefix }, isExact: false };
    } else {
      const parts = component.partsOf(term).map((part) => component.stored(part));
      const counts = parts.map((part) =>
        countOf(documents, { plan, shelves, bounds: { eq: [...eq, part] } }),
      );
      const fewest = counts.reduce(
        (best, count, index) => (count < counts[best] ? index : best),
        0,
      );
      eq.push(parts[fewest] ?? null);
      isExact &&= parts.length === 1;
    }
  }
  return { plan, shelves, bounds: { eq }, isExact };
}

/** Equal as the index sorts them. */
function sameness({ language, part }: KeyComponent): (a: string, b: string) => boolean {
  if (language === undefined) {
    return (a, b) => a === b || sortKeyOf(a) === sortKeyOf(b);
  }
  const sensitivity = part.rules.includes('caseinsensitive') ? 'accent' : 'variant';
  const collator = new Intl.Collator(language, { sensitivity });
  return (a, b) => collator.compare(a, b) === 0;
}

function wordTest(component: KeyComponent, wanted: string): (value: string) => boolean {
  const isSame = sameness(component);
  const parts = component.partsOf(wanted);
  return (value) => {
    const had = component.partsOf(value);
    const isHad = (part: string): boolean =>
      had.includes(part) || had.some((one) => isSame(one, part));
    return parts.length > 0 && parts.every(isHad);
  };
}

function testFor(component: KeyComponent, wanted: Term): (value: Term) => boolean {
  const { on } = component.part;
  if (wanted === null) {
    const hasNoWords = (value: Term): boolean => component.termsOf(value, 'listed')[0] === null;
    return (value) => value === null || (on !== 'substring' && hasNoWords(value));
  }
  if (wanted instanceof Uint8Array) {
    return (value) => value instanceof Uint8Array && Buffer.compare(value, wanted) === 0;
  }
  if (typeof wanted !== 'string') {
    return (value) => value === wanted;
  }
  if (on === 'substring') {
    return (value) => ((value ?? '') as string).includes(wanted);
  }
  const isSame = sameness(component);
  const test =
    on === 'value' ? (value: string) => isSame(value, wanted) : wordTest(component, wanted);
  return (value) => typeof value === 'string' && test(value);
}

export function findDocuments(documents: Documents, plan: IndexPlan, wanted: Term[]): number[] {
  const probe = probeFor(documents, plan, wanted);
  const candidates = idsOf(documents, probe);
  if (probe.isExact) {
    return candidates;
  }
  const tests = wanted.map((term, at) => testFor(plan.components[at], term));
  return candidates.filter((id) =>
    plan
      .combinationsOf(documents.decode(documents.row(id) as DocumentRow))
      .some(({ values }) => tests.every((test, at) => test(values[at]))),
  );
}
