import { closure } from '../collections.js';
import type { ReferenceNode } from '../table/reference.js';
import type { SymbolNode } from '../table/symbol.js';

/** The members, what they override, and all else that overrides any of those. */
function familyOf(members: Iterable<SymbolNode>): Set<SymbolNode> {
  const bases = closure(members, (member) => member.overrides);
  return closure(bases, (member) => member.overriddenBy ?? []);
}

/** What an editor's "find all references" gives at the symbol's declaration: each place once. */
export function relatedReferences(symbol: SymbolNode): ReferenceNode[] {
  const declaration = symbol.references.find(
    ({ role, source, start }) =>
      role === 'declaration' && source === symbol.source && start === symbol.start,
  );
  const namedThere = declaration?.companions.map((reference) => reference.symbol) ?? [];
  const byPlace = new Map<ReferenceNode, ReferenceNode>();
  for (const relative of familyOf([symbol, ...namedThere])) {
    for (const reference of relative.references) {
      const place = reference.companions[0];
      // A declaration that only implies a relative is not a reference to it.
      const isImplied = reference.role === 'implicit' && place.role === 'declaration';
      if (!byPlace.has(place) && !isImplied) {
        byPlace.set(place, reference);
      }
    }
  }
  return [...byPlace.values()];
}
