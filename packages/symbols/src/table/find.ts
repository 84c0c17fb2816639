import { SymbolsError } from '../errors.js';
import type { Store } from './store.js';
import type { CodeSymbol, SymbolNode } from './symbol.js';

const ORDINAL = /^(.+)~(\d+)$/s;
const NAMES_IN_A_MESSAGE = 5;

export interface Match {
  symbol: SymbolNode;
  /** What the name reached a member through, if that is not the member's own parent. */
  holder?: SymbolNode;
}

type Step = (scope: SymbolNode, name: string) => SymbolNode[];

function named(index: Map<string, SymbolNode[]> | undefined, name: string): SymbolNode[] {
  const plain = index?.get(name);
  if (plain) {
    return plain;
  }
  const [, base, ordinal] = ORDINAL.exec(name) ?? [];
  return index?.get(base)?.filter((symbol) => symbol.ordinal === Number(ordinal)) ?? [];
}

/** Those that `owner` has under `name`: by an alias, of its own, or from a base. */
export function membersNamed(owner: SymbolNode, name: string): SymbolNode[] {
  for (const scope of owner.lineage()) {
    const alias = scope.aliases?.get(name);
    const own = named(scope.childrenByName, name).filter((symbol) => !symbol.isLocal);
    if (alias && !own.includes(alias)) {
      return [alias];
    }
    if (own.length > 0) {
      return own;
    }
  }
  return [];
}

const anyStep: Step = (scope, name) => {
  const members = membersNamed(scope, name);
  return members.length > 0 ? members : named(scope.childrenByName, name);
};

const exactStep: Step = (scope, name) => {
  if (scope.isExternal) {
    scope.loadMembers();
  }
  return named(scope.childrenByName, name).slice(0, 1);
};

/** A name may itself hold dots, as `socket.io` does, so every cut is tried. */
function* cuts(name: string): Generator<[head: string, rest: string | undefined]> {
  for (const { index } of name.matchAll(/[./]/g)) {
    yield [name.slice(0, index), name.slice(index + 1)];
  }
  yield [name, undefined];
}

function follow(name: string, first: (head: string) => SymbolNode[], step: Step): Match[] {
  const matches: Match[] = [];
  const pending: [scope: SymbolNode | undefined, rest: string][] = [[undefined, name]];
  const tried = new Set<string>();
  for (const [scope, remaining] of pending) {
    for (const [head, rest] of cuts(remaining)) {
      for (const symbol of scope ? step(scope, head) : first(head)) {
        const state = `${symbol.id} ${rest?.length}`;
        if (rest === undefined) {
          const isBorrowed = symbol.isMember && symbol.parent !== scope;
          matches.push({ symbol, holder: isBorrowed ? scope : undefined });
        } else if (!tried.has(state)) {
          tried.add(state);
          pending.push([symbol, rest]);
        }
      }
    }
  }
  return matches;
}

/** What `name` means when it is read from `scope` down. */
export function matchesFrom(scope: SymbolNode, name: string): Match[] {
  const matches = follow(name, (head) => anyStep(scope, head), anyStep);
  for (const match of matches) {
    if (match.symbol.name === name && match.symbol.isMember && match.symbol.parent !== scope) {
      match.holder = scope;
    }
  }
  return matches;
}

function rank({ symbol }: Match): number {
  return (symbol.isLocal ? 3 : 0) + Number(symbol.isExternal) + Number(symbol.isStandard);
}

/** The searches for a name, from the most exact to the loosest. */
function* searches(store: Store, name: string, parent?: SymbolNode): Generator<Match[]> {
  const anywhere = (head: string): SymbolNode[] =>
    named(store.byName, head).filter((symbol) => !parent || symbol.parent?.isWithin(parent));
  if (parent) {
    yield matchesFrom(parent, name);
    yield follow(name, anywhere, anyStep);
    return;
  }
  const library = (head: string): SymbolNode[] => named(store.libraries, head);
  // A bare name is more likely a project's function than the library that is called the same.
  if (/[./]/.test(name)) {
    yield follow(name, (head) => library(head).slice(0, 1), exactStep);
    yield follow(name, library, anyStep);
  }
  const loose = follow(name, anywhere, anyStep);
  yield loose.filter((match) => rank(match) === 0);
  const libraries = [...store.libraries.values()].flat();
  yield libraries.flatMap((each) => matchesFrom(each, name)).concat(loose);
}

/** An accent can be typed as part of its letter or after it, and file names come both ways. */
function* searchesInAnyForm(store: Store, name: string, parent?: SymbolNode): Generator<Match[]> {
  for (const form of new Set([name, name.normalize('NFC'), name.normalize('NFD')])) {
    yield* searches(store, form, parent);
  }
}

function distinct(matches: Match[]): Match[] {
  const bySymbol = new Map<SymbolNode, Match>();
  for (const match of matches) {
    if (!bySymbol.has(match.symbol)) {
      bySymbol.set(match.symbol, match);
    }
  }
  return [...bySymbol.values()];
}

/** The symbols that `name` fits best. There are several if it is ambiguous. */
export function bestMatches(store: Store, name: string, parent?: SymbolNode): Match[] {
  for (const matches of searchesInAnyForm(store, name, parent)) {
    if (matches.length > 0) {
      const best = matches.reduce((least, match) => Math.min(least, rank(match)), Infinity);
      const tied = distinct(matches.filter((match) => rank(match) === best));
      // A module is often called after the one thing in it, which is then what is meant.
      const things = tied.filter(({ symbol }) => !['module', 'library'].includes(symbol.kind));
      return things.length > 0 ? things : tied;
    }
  }
  return [];
}

/** The one thing that a caller means. Changing code on a guess would be worse than stopping. */
export function onlyMatch(store: Store, wanted: CodeSymbol | string): Match | undefined {
  if (typeof wanted !== 'string') {
    return { symbol: store.node(wanted) };
  }
  const matches = bestMatches(store, wanted);
  if (matches.length > 1) {
    const names = matches.slice(0, NAMES_IN_A_MESSAGE).map(({ symbol }) => symbol.fullName);
    const more = matches.length > names.length ? ` and ${matches.length - names.length} more` : '';
    const message = `${wanted} could be ${names.join(', ')}${more}; give its full name`;
    throw new SymbolsError('AMBIGUOUS_NAME', message);
  }
  return matches[0];
}

export function requireMatch(store: Store, wanted: CodeSymbol | string): Match {
  const match = onlyMatch(store, wanted);
  if (!match) {
    throw new SymbolsError('UNKNOWN_SYMBOL', `there is no symbol ${wanted}`);
  }
  return match;
}
