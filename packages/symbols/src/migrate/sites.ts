import type { Warning } from '../errors.js';
import type { ReferenceNode } from '../table/reference.js';
import type { Store } from '../table/store.js';
import type { SymbolNode } from '../table/symbol.js';
import type { Site } from './front-end.js';

/** Without a front end there is only the name. */
export function siteOf(store: Store, reference: ReferenceNode): Site {
  const { start, end, text } = reference;
  const name = { kind: 'name', start, end, text, isPure: true, isConstant: false };
  return store.frontEnd?.siteOf?.(reference) ?? { expression: name };
}

/** `path.join` and `path.win32.join` are one symbol, and a rule for one is not for the other. */
export function isReachedThrough(site: Site, holder: SymbolNode | undefined): boolean {
  if (!holder || !site.holders) {
    return true;
  }
  return (site.holders as SymbolNode[]).some((each) => [...each.lineage()].includes(holder));
}

export function otherRoute(holder: SymbolNode | undefined): string {
  return `it is not reached through ${holder?.fullName}`;
}

export function notRewritten(reference: ReferenceNode, reason: string): Warning {
  const { source, start, file, line, text } = reference;
  const message = `${source.where(start)}: ${text} is left as it is: ${reason}`;
  return { code: 'NOT_REWRITTEN', message, file, line };
}

export function byPlace(a: ReferenceNode, b: ReferenceNode): number {
  if (a.source !== b.source) {
    return a.source.path < b.source.path ? -1 : 1;
  }
  return a.start - b.start;
}
