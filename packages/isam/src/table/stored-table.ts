// What the catalog holds for one table.
import { messageOf } from '@kit/internal';
import type { KeySchema } from '../codec/key.js';
import { damaged } from '../errors.js';
import { definitionOf, type Named, schemaOf, type TableSchema } from './definition.js';

/**
 * Only an `online` key can be read. Any other covers the rows up to some record number. An
 * `unbuilt` one is waiting for the application that can compute it.
 */
export type KeyState = 'online' | 'building' | 'suspended' | 'unbuilt';

export interface StoredKey {
  schema: KeySchema;
  state: KeyState;
  tree: number;
  /** For a computed key, the tree that lists the entries of each row. */
  listTree: number | undefined;
}

export interface StoredTable {
  name: string;
  idColumn: string;
  columns: TableSchema['columns'];
  keys: StoredKey[];
  rowTree: number;
  blobTree: number | undefined;
}

interface TableJson extends Omit<TableSchema, 'idColumn'> {
  idColumn?: string;
  keys: (KeySchema & { state?: KeyState; listTree?: number })[];
  /** The tree of the rows, and then that of each key. */
  trees: number[];
  blobTree?: number;
}

export const CATALOG_TREE = 1;
const KEY_STATES: KeyState[] = ['online', 'building', 'suspended', 'unbuilt'];

export function schemaIn({ name, idColumn, columns, keys }: StoredTable): TableSchema {
  return { name, idColumn, columns, keys: keys.map(({ schema }) => schema) };
}

export function hasBlobs({ columns }: Pick<TableSchema, 'columns'>): boolean {
  return columns.some(({ type }) => type === 'blob');
}

export function isListed({ columns, recompute }: KeySchema): boolean {
  return columns !== undefined && !recompute;
}

export function treesOf({ rowTree, blobTree, keys }: StoredTable): number[] {
  const trees = [rowTree, blobTree, ...keys.flatMap(({ tree, listTree }) => [tree, listTree])];
  return trees.filter((tree) => tree !== undefined);
}

export function encodeTable(table: StoredTable): string {
  const { name, idColumn, columns, keys, rowTree, blobTree } = table;
  const json: TableJson = {
    name,
    idColumn: idColumn === 'id' ? undefined : idColumn,
    columns,
    keys: keys.map(({ schema, state, listTree }) => ({
      ...schema,
      state: state === 'online' ? undefined : state,
      listTree,
    })),
    trees: [rowTree, ...keys.map(({ tree }) => tree)],
    blobTree,
  };
  return JSON.stringify(json);
}

/** A stored schema passes the same checks as a new one, since a file can hold anything. */
export function decodeTable(text: string): StoredTable {
  try {
    const { name, idColumn = 'id', columns, keys, trees, blobTree }: TableJson = JSON.parse(text);
    const keySchemas = keys.map(({ state: _state, listTree: _listTree, ...key }) => key);
    const schema = schemaOf(definitionOf({ name, idColumn, columns, keys: keySchemas }));
    const table: StoredTable = {
      name,
      idColumn,
      columns: inOrderOf(columns, schema.columns),
      keys: inOrderOf(keys, schema.keys).map((key, index) => ({
        schema: key,
        state: keys[index].state ?? 'online',
        tree: trees[1 + index],
        listTree: keys[index].listTree,
      })),
      rowTree: trees[0],
      blobTree,
    };
    if (trees.length !== 1 + keys.length || !isPlaced(table)) {
      throw new Error('its trees are wrong');
    }
    return table;
  } catch (cause) {
    throw damaged(`a table's stored definition is invalid (${messageOf(cause)})`, { cause });
  }
}

function isPlaced(table: StoredTable): boolean {
  const trees = treesOf(table);
  const isKeyPlaced = ({ schema, state, listTree }: StoredKey): boolean =>
    KEY_STATES.includes(state) && isListed(schema) === (listTree !== undefined);
  return (
    trees.every((id) => Number.isInteger(id) && id > CATALOG_TREE) &&
    new Set(trees).size === trees.length &&
    table.keys.every(isKeyPlaced) &&
    hasBlobs(table) === (table.blobTree !== undefined)
  );
}

/** An object lists names such as "2" first, whatever order they were stored in. */
function inOrderOf<Part extends Named>(stored: Named[], parts: Part[]): Part[] {
  if (stored.length !== parts.length) {
    throw new Error('a name is used twice');
  }
  const named = new Map(parts.map((part) => [part.name, part]));
  return stored.map(({ name }) => named.get(name) as Part);
}
