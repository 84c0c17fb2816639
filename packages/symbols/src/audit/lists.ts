import { aBoolean, anObject } from '@kit/internal';
import {
  aName,
  checkOptions,
  either,
  PROGRESS_RULES,
  type ProgressOptions,
  SymbolsError,
  withProgress,
} from '../errors.js';
import { bestMatches } from '../table/find.js';
import { libraryName } from '../table/library-name.js';
import type { ReferenceNode } from '../table/reference.js';
import type { Store } from '../table/store.js';
import type { CodeSymbol, SymbolNode } from '../table/symbol.js';
import { relatedReferences } from './related.js';
import { type DefinitionRow, definitionRow, type ReferenceRow, referenceRow } from './rows.js';
import { placeKey, sortedBy } from './sort.js';
import { isUndeclared, type Usage } from './usage.js';

/** The options of every list. */
export interface ListOptions extends ProgressOptions {
  /** Only what is in this project's code. Default: every project. */
  project?: CodeSymbol | string;
}

/** The options of `definitions`. */
export interface DefinitionsOptions extends ListOptions {
  /** List local symbols too. Default: `false`. */
  locals?: boolean;
}

/** The options of `unused`. */
export interface UnusedOptions extends DefinitionsOptions {
  /** Also list what only unused code uses. Default: `false`. */
  transitive?: boolean;
}

/** The options of `references`. */
export interface ReferencesOptions extends ListOptions {
  /** Only those to this symbol, or to the symbols that this name fits best. */
  symbol?: CodeSymbol | string;
  /** With `symbol`: also those to the members that it overrides, and so on. Default: `true`. */
  related?: boolean;
}

/** The options of `externalReferences`. */
export interface ExternalOptions extends ListOptions {
  /** Only those to this library, given by its name or by an import specifier. */
  library?: string;
  /** List those to the language's own library too. Default: `false`. */
  standard?: boolean;
}

export const aSymbolOrName = either(aName, { ...anObject, expected: 'a symbol' });
const LIST_RULES = { ...PROGRESS_RULES, project: aSymbolOrName };

function projectFilter(store: Store, { project }: ListOptions): (symbol: SymbolNode) => boolean {
  if (project === undefined) {
    return () => true;
  }
  const projects = [...store.libraries.values()].flat().filter((each) => !each.isExternal);
  const chosen = projects.find((each) => each === project || each.fullName === project);
  if (!chosen) {
    const name = typeof project === 'string' ? project : project.fullName;
    const known = projects.map((each) => each.fullName).join(', ');
    throw new SymbolsError('UNKNOWN_SYMBOL', `there is no project ${name}; there is ${known}`);
  }
  return (symbol) => symbol.library === chosen;
}

function allReferences(store: Store): ReferenceNode[] {
  return [...store.sources.values()].flatMap((source) => source.references);
}

function definitionRows(store: Store, sorted: SymbolNode[], options: ListOptions): DefinitionRow[] {
  return Array.from(withProgress(sorted, options), (symbol) => definitionRow(symbol, store.root));
}

function referenceRows(
  store: Store,
  references: ReferenceNode[],
  options: ReferencesOptions,
): ReferenceRow[] {
  const isInProject = projectFilter(store, options);
  const chosen = references.filter((reference) => isInProject(reference.container));
  const sorted = sortedBy(chosen, (reference) =>
    options.symbol ? placeKey(reference) : `${reference.symbol.fullName}\0${placeKey(reference)}`,
  );
  return Array.from(withProgress(sorted, options), referenceRow);
}

export function listDefinitions(store: Store, options: DefinitionsOptions): DefinitionRow[] {
  checkOptions('definitions', options, { ...LIST_RULES, locals: aBoolean });
  const chosen = store.symbols
    .filter(projectFilter(store, options))
    .filter((symbol) => symbol.parent && !symbol.isExternal && !isUndeclared(symbol))
    .filter((symbol) => options.locals || !symbol.isLocal);
  const sorted = sortedBy(chosen, (symbol) => symbol.fullName);
  return definitionRows(store, sorted, options);
}

export function listUnused(
  store: Store,
  usage: () => Usage,
  options: UnusedOptions,
): DefinitionRow[] {
  checkOptions('unused', options, { ...LIST_RULES, locals: aBoolean, transitive: aBoolean });
  const { transitive = false, locals = false } = options;
  const isInProject = projectFilter(store, options);
  const chosen = usage().list(transitive, locals).filter(isInProject);
  return definitionRows(store, sortedBy(chosen, placeKey), options);
}

export function listReferences(store: Store, options: ReferencesOptions): ReferenceRow[] {
  checkOptions('references', options, { ...LIST_RULES, symbol: aSymbolOrName, related: aBoolean });
  const { symbol, related = true } = options;
  if (symbol === undefined) {
    return referenceRows(store, allReferences(store), options);
  }
  const symbols =
    typeof symbol === 'string'
      ? bestMatches(store, symbol).map((match) => match.symbol)
      : [store.node(symbol)];
  const found = symbols.flatMap((each) => (related ? relatedReferences(each) : each.references));
  const byPlace = new Map(found.map((reference) => [reference.companions[0], reference]));
  return referenceRows(store, [...byPlace.values()], options);
}

export function listExternal(store: Store, options: ExternalOptions): ReferenceRow[] {
  const rules = { ...LIST_RULES, library: aName, standard: aBoolean };
  checkOptions('externalReferences', options, rules);
  const { library, standard = false } = options;
  const names = library === undefined ? undefined : [library, libraryName(library)];
  // To the code of one project, another project is a library like any other.
  const chosen = allReferences(store).filter(
    ({ symbol, container }) =>
      (symbol.isExternal || symbol.library !== container.library) &&
      (names ? names.includes(symbol.library.name) : standard || !symbol.isStandard),
  );
  return referenceRows(store, chosen, options);
}
