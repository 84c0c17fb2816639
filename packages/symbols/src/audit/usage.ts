import { append, closure } from '../collections.js';
import type { Store } from '../table/store.js';
import type { SymbolKind, SymbolNode } from '../table/symbol.js';

/** These are there for as long as their parents are, whoever names them. */
const NEVER_LISTED: SymbolKind[] = [
  'library',
  'module',
  'constructor',
  'parameter',
  'typeParameter',
];

export function countUses(symbol: SymbolNode): number {
  return symbol.references.filter((reference) => reference.isUse).length;
}

/** A member that the language makes up for a type, which no one could delete. */
export function isUndeclared(symbol: SymbolNode): boolean {
  return symbol.isLocal && symbol.isMember && !symbol.source;
}

function isNamedFromOutside(symbol: SymbolNode): boolean {
  const isLoadedByImport = symbol.kind === 'module';
  return symbol.references.some(
    ({ isUse, role, container }) =>
      (isUse || (isLoadedByImport && role !== 'declaration')) && !container.isWithin(symbol),
  );
}

/** Answers what is unused, for as long as the table does not change. */
export class Usage {
  readonly revision: number;
  readonly #store: Store;
  readonly #isUsed = new Map<SymbolNode, boolean>();
  #reached?: Set<SymbolNode>;

  constructor(store: Store) {
    store.completeKept();
    this.#store = store;
    this.revision = store.revision;
  }

  /** With `transitive`, a use in code that is itself unused does not count. */
  isUnused(symbol: SymbolNode, transitive: boolean): boolean {
    if (!this.#isUsedDirectly(symbol)) {
      return true;
    }
    return transitive && !this.#reachable().has(symbol);
  }

  /** Leaves out what lies inside something else that is listed. */
  list(transitive: boolean, locals: boolean): SymbolNode[] {
    const covered = new Set<SymbolNode | undefined>();
    const listed: SymbolNode[] = [];
    // A parent always comes before its children.
    for (const symbol of this.#store.symbols) {
      if (covered.has(symbol.parent)) {
        covered.add(symbol);
        continue;
      }
      const isCandidate =
        !symbol.isExternal &&
        !isUndeclared(symbol) &&
        !NEVER_LISTED.includes(symbol.kind) &&
        (locals || !symbol.isLocal);
      if (isCandidate && this.isUnused(symbol, transitive)) {
        covered.add(symbol);
        listed.push(symbol);
      }
    }
    return listed;
  }

  #isUsedDirectly(symbol: SymbolNode): boolean {
    if (symbol.kind === 'library') {
      return !symbol.isExternal || this.#hasUsedDescendant(symbol);
    }
    if (symbol.isExternal) {
      return isNamedFromOutside(symbol);
    }
    if (!this.#isUsed.has(symbol)) {
      const family = closure([symbol], relativesOf);
      // A library may call what overrides its members, and a library's own code is not here.
      const isUsed = [...family].some(
        (member) => member.isKept || member.isExternal || isNamedFromOutside(member),
      );
      for (const member of family) {
        this.#isUsed.set(member, isUsed);
      }
    }
    return this.#isUsed.get(symbol) as boolean;
  }

  #hasUsedDescendant(library: SymbolNode): boolean {
    return [...closure([library], (symbol) => symbol.knownChildren)].some(isNamedFromOutside);
  }

  #reachable(): Set<SymbolNode> {
    this.#reached ??= reachable(this.#store);
    return this.#reached;
  }
}

function relativesOf(member: SymbolNode): SymbolNode[] {
  return member.isExternal ? [] : [...member.overrides, ...(member.overriddenBy ?? [])];
}

/** All that the modules' own statements and the kept symbols lead to. */
function reachable(store: Store): Set<SymbolNode> {
  const usedBy = new Map<SymbolNode, SymbolNode[]>();
  for (const source of store.sources.values()) {
    for (const { isUse, container, symbol } of source.references) {
      if (isUse) {
        append(usedBy, container, symbol);
      }
    }
  }
  const comesWithParent = (symbol: SymbolNode): boolean =>
    symbol.isKept ||
    symbol.isLocal ||
    NEVER_LISTED.includes(symbol.kind) ||
    symbol.overrides.some((base) => base.isExternal);

  function* needs(symbol: SymbolNode): Generator<SymbolNode> {
    yield* usedBy.get(symbol) ?? [];
    yield* relativesOf(symbol);
    if (symbol.parent) {
      yield symbol.parent;
    }
    for (const child of symbol.isExternal ? [] : symbol.knownChildren) {
      if (comesWithParent(child)) {
        yield child;
      } else if (child.hasEffects) {
        for (const inner of closure([child], (each) => each.knownChildren)) {
          yield* usedBy.get(inner) ?? [];
        }
      }
    }
  }
  // A project may add to a library's types, and that code is as live as its own modules.
  const roots = store.symbols.filter(
    (symbol) => symbol.kind === 'library' || (symbol.isExternal && usedBy.has(symbol)),
  );
  const addedToLibraries = store.symbols.filter(
    (symbol) => !symbol.isExternal && symbol.parent?.isExternal,
  );
  return closure([...roots, ...addedToLibraries], needs);
}
