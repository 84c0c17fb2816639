import { closure } from '../collections.js';
import { SymbolsError } from '../errors.js';
import { membersNamed } from '../table/find.js';
import { splitSpecifier } from '../table/library-name.js';
import type { ReferenceNode } from '../table/reference.js';
import type { Store } from '../table/store.js';
import type { CodeSymbol, SymbolNode } from '../table/symbol.js';
import type { Edit } from './edits.js';

function groupsOf(store: Store, reference: ReferenceNode): ReferenceNode[][] {
  const named = reference.companions.filter((each) => each.symbol.kind !== 'constructor');
  const groups = named.length > 0 ? store.frontEnd?.splitName?.(named) : undefined;
  return (groups as ReferenceNode[][] | undefined) ?? [named];
}

/** A word that is spelt otherwise is an alias, and stays. */
function spellings(symbol: SymbolNode): ReferenceNode[] {
  return symbol.references.filter((reference) => reference.text === symbol.name);
}

/** The symbols that must keep one name with `seed` for the code to go on working. */
function boundTo(store: Store, seed: SymbolNode): Set<SymbolNode> {
  return closure([seed], (symbol) => {
    const sharers = spellings(symbol).flatMap((reference) =>
      (groupsOf(store, reference).find((group) => group.includes(reference)) ?? [])
        .map((each) => each.symbol)
        .filter((each) => each.name === symbol.name),
    );
    const above = [...symbol.overrides, ...sharers];
    const fixed = above.find((other) => !seed.isExternal && (other.isExternal || !other.source));
    if (fixed) {
      const cause = `it shares its name with ${fixed.fullName}, which the project does not declare`;
      throw new SymbolsError('CONFLICT', `cannot rename ${seed.fullName}: ${cause}`);
    }
    return [...above.filter((other) => !other.isExternal), ...(symbol.overriddenBy ?? [])];
  });
}

/** Whether two symbols would clash if they had one name: as siblings, or by inheritance. */
function shareScope({ parent: a, isMember }: SymbolNode, { parent: b }: SymbolNode): boolean {
  if (!a || !b || !isMember) {
    return a === b;
  }
  return [...a.lineage()].includes(b) || (!b.isExternal && [...b.lineage()].includes(a));
}

function checkRoom(store: Store, symbol: SymbolNode, names: Map<SymbolNode, string>): void {
  if (symbol.isExternal || symbol.isLocal) {
    return;
  }
  const name = names.get(symbol) as string;
  // This also loads the members of a library's class, so that they can be found by name.
  const inherited = symbol.parent ? membersNamed(symbol.parent, name) : [];
  const keepers = [...inherited, ...(store.byName.get(name) ?? [])].filter(
    (each) => !names.has(each),
  );
  const takers = [...names.keys()].filter(
    (each) => names.get(each) === name && each.name !== symbol.name,
  );
  const rival = [...keepers, ...takers].find((each) => !each.isLocal && shareScope(symbol, each));
  if (rival) {
    const message = `cannot rename ${symbol.fullName} to ${name}: ${rival.fullName} has that name`;
    throw new SymbolsError('CONFLICT', message);
  }
}

function newNames(store: Store, renamed: SymbolNode[]): Map<SymbolNode, string> {
  const names = new Map<SymbolNode, string>();
  for (const seed of renamed) {
    for (const symbol of boundTo(store, seed)) {
      const other = names.get(symbol) ?? seed.targetName;
      if (other !== seed.targetName) {
        const both = `both ${other} and ${seed.targetName}`;
        throw new SymbolsError('CONFLICT', `${symbol.fullName} would be renamed to ${both}`);
      }
      names.set(symbol, seed.targetName);
    }
  }
  for (const symbol of names.keys()) {
    checkRoom(store, symbol, names);
  }
  return names;
}

function renameEdit(reference: ReferenceNode, text: string): Edit {
  const { source, start, end, symbol } = reference;
  const author = `the rename of ${symbol.fullName}`;
  return {
    source,
    start,
    end,
    parts: [text],
    drops: [],
    imports: {},
    author,
    cause: start,
    isRename: true,
  };
}

/** A library is renamed in the specifiers that import it. */
function specifierEdits(library: SymbolNode): Edit[] {
  const modules = closure([library], (each) =>
    each.knownChildren.filter((child) => child.kind === 'module'),
  );
  return [...modules]
    .flatMap((module) => module.references)
    .flatMap((reference) => {
      const isQuoted = /["'`]/.test(reference.source.text.charAt(reference.start - 1));
      const [name, path] = (isQuoted && splitSpecifier(reference.text)) || [];
      const specifier = path ? `${library.targetName}/${path}` : library.targetName;
      return name === library.name ? [renameEdit(reference, specifier)] : [];
    });
}

function checkRenamable({ kind, name, fullName, targetName }: SymbolNode): void {
  const hasNoName = kind === 'module' || kind === 'constructor' || name === 'default';
  const isBadSpecifier = kind === 'library' && /["'`\\\p{Cc}]/u.test(targetName);
  if (hasNoName || isBadSpecifier) {
    const cause = hasNoName ? 'its name is not written in the code' : 'that is no specifier';
    throw new SymbolsError('BAD_REWRITE', `cannot rename ${fullName} to ${targetName}: ${cause}`);
  }
}

/** The edits that give every renamed symbol its target name. */
export function renameEdits(store: Store): Edit[] {
  const renamed = store.symbols.filter((symbol) => symbol.targetName !== symbol.name);
  renamed.forEach(checkRenamable);
  const names = newNames(
    store,
    renamed.filter((symbol) => symbol.kind !== 'library'),
  );
  const nameOf = (symbol: CodeSymbol): string => names.get(symbol as SymbolNode) ?? symbol.name;
  const edits = [...names.keys()].flatMap(spellings).map((reference) => {
    const groups = groupsOf(store, reference);
    const wanted = groups.map((group) => {
      const changed = group.find(({ symbol, text }) => names.has(symbol) && text === symbol.name);
      return changed ? nameOf(changed.symbol) : reference.text;
    });
    return renameEdit(reference, store.frontEnd?.spell?.(groups, wanted, nameOf) ?? wanted[0]);
  });
  return edits.concat(renamed.filter(({ kind }) => kind === 'library').flatMap(specifierEdits));
}
