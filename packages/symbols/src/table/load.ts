import { dirname, resolve } from 'node:path';
import {
  aBoolean,
  anInteger,
  anObject,
  aString,
  decodeSavedText,
  describeValue,
  isRecord,
  messageOf,
} from '@kit/internal';
import {
  aListOf,
  aName,
  checkArgument,
  checkOptions,
  SymbolsError,
  unsupportedVersion,
} from '../errors.js';
import { readBytes } from '../files.js';
import { makePattern } from '../migrate/pattern.js';
import { FORMAT, type SavedSymbol, type SavedTable, VERSION } from './save.js';
import type { Place } from './source.js';
import type { Store } from './store.js';
import type { SymbolNode } from './symbol.js';
import { SymbolTable, storeOf } from './table.js';

const PLACE_RULES = { file: aName, line: anInteger(1), column: anInteger(1), sourceLine: aString };
const someRecords = aListOf(anObject);

function itemAt<Item>(items: Item[], index: number, what: string): Item {
  if (!Number.isInteger(index) || items[index] === undefined) {
    throw new RangeError(`there is no ${what} number ${describeValue(index)}`);
  }
  return items[index];
}

function restorePlace(store: Store, place: Place): Place {
  for (const [name, rule] of Object.entries(PLACE_RULES)) {
    checkArgument(name, place[name as keyof Place], rule);
  }
  return { ...place, file: resolve(store.root, place.file) };
}

/** Adds the symbol, and gives what ties it to others once they are all there. */
function restoreSymbol(table: SymbolTable, saved: SavedTable, symbol: SavedSymbol): () => void {
  const store = storeOf(table);
  const at = (id: number): SymbolNode => itemAt(store.symbols, id, 'symbol');
  const { parent, file, place, targetName, isKept, defaultMember, ...rest } = symbol;
  const { bases = [], overrides = [], aliases = [], patterns = [], ...definition } = rest;
  checkOptions('a symbol', { isKept, targetName }, { isKept: aBoolean, targetName: aName });
  const node = store.node(
    table.add({
      ...definition,
      parent: parent === undefined ? undefined : at(parent),
      file: file === undefined ? undefined : itemAt(saved.files, file, 'file').path,
    }),
  );
  node.savedPlace = place && restorePlace(store, place);
  node.targetName = targetName ?? node.name;
  node.isKept = isKept ?? false;
  return () => {
    node.ownDefault = defaultMember === undefined ? undefined : at(defaultMember);
    for (const id of bases) {
      store.addBase(node, at(id));
    }
    for (const id of overrides) {
      store.addOverride(node, at(id));
    }
    for (const [name, id] of aliases) {
      table.addAlias(node, name, at(id));
    }
    const surfaces = patterns.map(({ text, holder, ...options }) => ({
      pattern: makePattern(text, options),
      holder: holder === undefined ? undefined : at(holder),
    }));
    if (surfaces.length > 0) {
      store.surfaces.set(node, surfaces);
    }
  };
}

function restore(saved: SavedTable, root: string): SymbolTable {
  for (const name of ['files', 'symbols', 'templates'] as const) {
    checkArgument(name, saved[name], someRecords);
  }
  const table = new SymbolTable({ root });
  const store = storeOf(table);
  store.language = saved.language;
  for (const { path, text, hasMark } of saved.files) {
    table.addFile(path, text, { hasMark });
  }
  for (const tie of saved.symbols.map((symbol) => restoreSymbol(table, saved, symbol))) {
    tie();
  }
  for (const { path, references } of saved.files) {
    const { file } = store.source(path);
    for (const [start, end, role, ...ids] of references) {
      const [symbol, container] = ids.map((id) => itemAt(store.symbols, id, 'symbol'));
      store.addReference({ file, start, end, role, symbol, container });
    }
  }
  for (const { name, text, ...options } of saved.templates) {
    table.defineTemplate(name, text, options);
  }
  return table;
}

function damaged(path: string, error: unknown): SymbolsError {
  const message = `the table ${path} is damaged: ${messageOf(error)}`;
  return new SymbolsError('CORRUPT', message, { cause: error });
}

function parse(path: string): unknown {
  const { text } = decodeSavedText(readBytes(path, 'the table'));
  try {
    return JSON.parse(text);
  } catch (error) {
    if (text.slice(0, 200).includes(`"${FORMAT}"`)) {
      throw damaged(path, error);
    }
    return undefined;
  }
}

/**
 * Opens a table that `save` wrote. It needs neither the sources nor a compiler.
 *
 * @param options `root` is where the projects are now. Default: as far from the file as they were.
 * @throws {SymbolsError} `NOT_A_TABLE`, `UNSUPPORTED_FORMAT` or `CORRUPT`.
 */
export function loadTable(path: string, options: { root?: string } = {}): SymbolTable {
  checkArgument('path', path, aName);
  checkOptions('loadTable', options, { root: aName });
  const parsed = parse(path);
  if (!isRecord(parsed) || parsed.format !== FORMAT) {
    throw new SymbolsError('NOT_A_TABLE', `${path} is not a saved symbol table`);
  }
  const saved = parsed as unknown as SavedTable;
  if (saved.version !== VERSION) {
    throw unsupportedVersion(`the table ${path}`, saved.version, VERSION);
  }
  try {
    return restore(saved, options.root ?? resolve(dirname(path), saved.root));
  } catch (error) {
    throw damaged(path, error);
  }
}
