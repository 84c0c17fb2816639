import type { Warning } from '../errors.js';
import type { ReferenceNode } from '../table/reference.js';
import type { Store } from '../table/store.js';
import { patternEdit } from './apply-pattern.js';
import type { Edit } from './edits.js';
import { byPlace, isReachedThrough, notRewritten, otherRoute, siteOf } from './sites.js';

function editOrReason(store: Store, reference: ReferenceNode): Edit | string {
  if (reference.role === 'export') {
    return 'it is exported here';
  }
  const site = siteOf(store, reference);
  const surfaces = store.surfaces.get(reference.symbol) ?? [];
  const fitting = surfaces.filter(({ holder }) => isReachedThrough(site, holder));
  if (fitting.length === 0) {
    return site.obstacle ?? otherRoute(surfaces[0].holder);
  }
  // A member of a union type is one of several, and only the running program knows which.
  const other = reference.companions.find(
    ({ symbol, role }) => symbol.isMember && role === reference.role && !store.surfaces.has(symbol),
  );
  if (other) {
    return `it may also be ${other.symbol.fullName}`;
  }
  // A pattern for one way to the symbol wins over a pattern for all of them.
  const closest = fitting.some(({ holder }) => holder)
    ? fitting.filter(({ holder }) => holder)
    : fitting;
  const patterns = closest.map(({ pattern }) => pattern);
  return patternEdit(patterns, reference, site);
}

/** The edits of the patterns that are set in the table, and a warning for each use they leave. */
export function surfaceEdits(store: Store): { edits: Edit[]; warnings: Warning[] } {
  const edits: Edit[] = [];
  const warnings: Warning[] = [];
  const references = [...store.surfaces.keys()]
    .flatMap((symbol) => symbol.references)
    .filter(({ isUse, role }) => isUse || role === 'export');
  for (const reference of references.sort(byPlace)) {
    const outcome = editOrReason(store, reference);
    if (typeof outcome === 'string') {
      warnings.push(notRewritten(reference, outcome));
    } else {
      edits.push(outcome);
    }
  }
  return { edits, warnings };
}
