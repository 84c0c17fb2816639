import { isDeepStrictEqual } from 'node:util';
import { anObject } from '@kit/internal';
import type { ColumnSchema } from '../codec/column.js';
import type { KeySchema } from '../codec/key.js';
import { columnSchemas } from './column-definition.js';
import { aName, checkFields, compact, invalid, namedEntries } from './definition-rules.js';
import type {
  AnyDefinition,
  ColumnDefinitions,
  ComputedKeyDefinition,
  KeyFor,
  TableDefinition,
} from './definition-types.js';
import { keySchema } from './key-definition.js';

/** A definition that has been checked, in a standard form. */
export interface TableSchema {
  name: string;
  idColumn: string;
  columns: ColumnSchema[];
  keys: KeySchema[];
}

const MAX_KEYS = 255;
const TABLE_RULES = { name: aName, columns: anObject, keys: anObject, idColumn: aName };

/**
 * Checks a table definition and gives it back, with its row and key types inferred.
 *
 * @throws {IsamError} `INVALID_DEFINITION`, naming the part at fault.
 * @example
 * const people = defineTable({
 *   name: 'people',
 *   columns: { name: 'text', age: { type: 'integer', nullable: true } },
 *   keys: { byName: { segments: ['name'], unique: true } },
 * });
 */
export function defineTable<
  const Columns extends ColumnDefinitions,
  const Keys extends Record<string, KeyFor<Columns, Id>> = Record<never, never>,
  const Id extends string = 'id',
>(
  // The second part gives the parameter of each `compute` its type.
  definition: TableDefinition<Columns, Keys, Id> & {
    keys?: Record<string, NoInfer<KeyFor<Columns, Id>>>;
  },
): TableDefinition<Columns, Keys, Id> {
  schemaOf(definition as AnyDefinition);
  return definition;
}

export function schemaOf(definition: AnyDefinition): TableSchema {
  checkFields('a table definition', definition, TABLE_RULES, ['name', 'columns']);
  const { name, idColumn = 'id' } = definition;
  const columns = columnSchemas('table', name, definition.columns);
  if (idColumn === '__proto__') {
    throw invalid(`column ${name}.${idColumn}`, 'that name belongs to JavaScript');
  }
  if (columns.some((column) => column.name === idColumn)) {
    const problem = 'that name belongs to the record number, unless idColumn gives it another';
    throw invalid(`column ${name}.${idColumn}`, problem);
  }
  const keys = namedEntries(`table ${name}`, 'key', definition.keys ?? {}, MAX_KEYS);
  return {
    name,
    idColumn,
    columns,
    keys: keys.map(([keyName, key]) => keySchema(name, keyName, key, columns)),
  };
}

export function computesOf({
  keys = {},
}: AnyDefinition): Map<string, ComputedKeyDefinition['compute']> {
  return new Map(
    Object.entries(keys).map(([name, key]) => [name, (key as ComputedKeyDefinition).compute]),
  );
}

export interface Named {
  name: string;
}

function byName<Part extends Named>(parts: Part[]): Record<string, Omit<Part, 'name'>> {
  return Object.fromEntries(parts.map(({ name, ...rest }) => [name, rest]));
}

/** The reverse of `schemaOf`. It shares no object with the schema. */
export function definitionOf({ name, idColumn, columns, keys }: TableSchema): AnyDefinition {
  const keyDefinitions = keys.map((key) =>
    compact({ ...key, columns: key.columns && byName(key.columns) }),
  );
  return structuredClone({
    name,
    idColumn,
    columns: byName(columns),
    keys: byName(keyDefinitions),
  });
}

/** In words, the first way in which two schemas differ. The order of columns and keys is none. */
export function differenceBetween(had: TableSchema, has: TableSchema): string | undefined {
  if (had.idColumn !== has.idColumn) {
    return `the record number was named ${had.idColumn} and is now ${has.idColumn}`;
  }
  return columnDifference(had, has) ?? differenceIn('key', keysOf(had), keysOf(has));
}

export function columnDifference(had: TableSchema, has: TableSchema): string | undefined {
  return differenceIn('column', byName(had.columns), byName(has.columns));
}

export function isSameKey(had: KeySchema, has: KeySchema): boolean {
  return isDeepStrictEqual(comparableKey(had), comparableKey(has));
}

function comparableKey(key: KeySchema): Named {
  return compact({ ...key, columns: key.columns && byName(key.columns) });
}

function keysOf({ keys }: TableSchema): object {
  return byName(keys.map(comparableKey));
}

function differenceIn(kind: string, stored: object, given: object): string | undefined {
  const had = new Map(Object.entries(stored));
  const has = new Map(Object.entries(given));
  const show = (part: unknown): string => JSON.stringify(part) ?? 'absent';
  for (const name of [...had.keys(), ...has.keys()]) {
    if (!isDeepStrictEqual(had.get(name), has.get(name))) {
      return `${kind} ${name} was ${show(had.get(name))} and is now ${show(has.get(name))}`;
    }
  }
  return undefined;
}
