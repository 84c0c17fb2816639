import { dirname, resolve } from 'node:path';
import { writeFileAtomicSync } from '@kit/filehdl';
import { onDisk } from '../errors.js';
import { portablePath } from '../files.js';
import { optionsOf, type PatternOptions } from '../migrate/pattern.js';
import type { ReferenceRole } from './reference.js';
import type { Place, Source } from './source.js';
import type { Store } from './store.js';
import { type SymbolDefinition, type SymbolNode, TRAITS } from './symbol.js';

export const FORMAT = 'kit-symbols';
export const VERSION = 1;

/** Symbols and files refer to each other by their places in these lists. */
export interface SavedTable {
  format: string;
  version: number;
  root: string;
  language?: string;
  files: SavedFile[];
  symbols: SavedSymbol[];
  templates: (SavedPattern & { name: string })[];
}

export interface SavedFile {
  path: string;
  text: string;
  hasMark: boolean;
  references: [
    start: number,
    end: number,
    role: ReferenceRole,
    symbol: number,
    container: number,
  ][];
}

export interface SavedPattern extends PatternOptions {
  text: string;
}

export interface SavedSymbol
  extends Omit<SymbolDefinition, 'parent' | 'file' | 'details' | 'loadMembers'> {
  parent?: number;
  file?: number;
  /** For a symbol whose file is not saved. */
  place?: Place;
  targetName?: string;
  isKept?: boolean;
  defaultMember?: number;
  bases?: number[];
  overrides?: number[];
  aliases?: [name: string, symbol: number][];
  patterns?: (SavedPattern & { holder?: number })[];
}

function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

function savedSymbol(store: Store, symbol: SymbolNode, files: Map<Source, number>): SavedSymbol {
  const { name, kind, type, declaration, value, parent } = symbol;
  const file = symbol.source && files.get(symbol.source);
  const place = file === undefined ? symbol.place : undefined;
  // Left out where reading the table gives the same by default.
  const traits = TRAITS.filter((trait) => symbol[trait] || parent?.[trait]);
  const surfaces = store.surfaces.get(symbol) ?? [];
  return {
    name,
    kind,
    parent: parent?.id,
    file,
    start: symbol.start || undefined,
    place: place && { ...place, file: portablePath(store.root, place.file) },
    type,
    declaration,
    value,
    ...Object.fromEntries(traits.map((trait) => [trait, symbol[trait]])),
    targetName: symbol.targetName === name ? undefined : symbol.targetName,
    isKept: symbol.isKept || undefined,
    defaultMember: symbol.ownDefault?.id,
    bases: unlessEmpty(symbol.knownBases.map(({ id }) => id)),
    overrides: unlessEmpty(symbol.overrides.map(({ id }) => id)),
    aliases: unlessEmpty(Array.from(symbol.aliases ?? [], ([alias, { id }]) => [alias, id])),
    patterns: unlessEmpty(
      surfaces.map(({ pattern, holder }) => ({
        text: pattern.text,
        ...optionsOf(pattern),
        holder: holder?.id,
      })),
    ),
  };
}

function savedFile({ path, text, hasMark, references }: Source): SavedFile {
  return {
    path,
    text,
    hasMark,
    references: references.map(({ start, end, role, symbol, container }) => [
      start,
      end,
      role,
      symbol.id,
      container.id,
    ]),
  };
}

/** A library is saved as far as the code touches it; all of it would be most of the file. */
function loadWhatIsSaved(store: Store): void {
  store.completeKept();
  for (const symbol of [...store.symbols]) {
    const isTouched = symbol.references.length > 0 || symbol.childrenByName !== undefined;
    if (!symbol.isLocal && !symbol.isStandard && (!symbol.isExternal || isTouched)) {
      symbol.loadMembers();
    }
  }
}

function* list<Item>(name: string, items: Item[], save: (item: Item) => object): Generator<string> {
  yield `,\n"${name}":[`;
  for (const [index, item] of items.entries()) {
    yield `${index > 0 ? ',' : ''}\n${JSON.stringify(save(item))}`;
  }
  yield '\n]';
}

function* pieces(store: Store, path: string): Generator<string> {
  const declaring = new Set(store.symbols.map((each) => (each.isExternal ? null : each.source)));
  const sources = [...store.sources.values()].filter(
    (source) => source.references.length > 0 || declaring.has(source),
  );
  const files = new Map(sources.map((source, index) => [source, index]));
  const root = portablePath(dirname(resolve(path)), store.root) || '.';
  const head = { format: FORMAT, version: VERSION, root, language: store.language };
  yield JSON.stringify(head).slice(0, -1);
  yield* list('files', sources, savedFile);
  yield* list('symbols', store.symbols, (symbol) => savedSymbol(store, symbol, files));
  yield* list('templates', [...store.templates], ([name, pattern]) => ({
    name,
    text: pattern.text,
    ...optionsOf(pattern),
  }));
  yield '}\n';
}

export function saveStore(store: Store, path: string): void {
  loadWhatIsSaved(store);
  onDisk(() => writeFileAtomicSync(path, pieces(store, path)));
}
