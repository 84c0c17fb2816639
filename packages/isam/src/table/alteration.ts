// Single changes to a table's definition, each a small migration.
import { checkArgument } from '../arguments.js';
import type { StoredRow } from '../codec/row-builder.js';
import { IsamError } from '../errors.js';
import { computesOf, definitionOf, schemaOf } from './definition.js';
import { aName } from './definition-rules.js';
import type { AnyDefinition, ColumnDefinition, KeyDefinition } from './definition-types.js';
import type { LiveTable } from './live-table.js';
import { type KeyBuild, type Migration, migrate } from './migration.js';
import { schemaIn } from './stored-table.js';

function storedDefinition(table: LiveTable): AnyDefinition {
  return definitionOf(schemaIn(table.use().stored));
}

function migrationTo(definition: AnyDefinition, build: KeyBuild): Migration {
  return { schema: schemaOf(definition), computes: computesOf(definition), build };
}

export function addColumn(
  table: LiveTable,
  name: string,
  column: ColumnDefinition,
  fill: unknown,
): void {
  checkArgument("a column's name", name, aName);
  const definition = storedDefinition(table);
  if (Object.hasOwn(definition.columns, name)) {
    throw new IsamError('ALREADY_EXISTS', `${table.name} already has a column ${name}`);
  }
  const migration = migrationTo(
    { ...definition, columns: { ...definition.columns, [name]: column } },
    'now',
  );
  const isNullable = typeof column === 'object' && column.nullable;
  if (fill !== undefined) {
    migration.convert = (row: StoredRow) => ({
      ...row,
      [name]: typeof fill === 'function' ? fill(row) : fill,
    });
  } else if (!isNullable && table.parts.rows.tree.root.count > 0) {
    const message = `column ${table.name}.${name} is not nullable, so the rows that are there need a fill`;
    throw new IsamError('INVALID_ARGUMENT', message);
  }
  migrate(table, migration);
}

export function addKey(table: LiveTable, name: string, key: KeyDefinition, build: KeyBuild): void {
  checkArgument("a key's name", name, aName);
  const definition = storedDefinition(table);
  if (table.parts.indexes.has(name)) {
    throw new IsamError('ALREADY_EXISTS', `${table.name} already has a key ${name}`);
  }
  migrate(table, migrationTo({ ...definition, keys: { ...definition.keys, [name]: key } }, build));
}

export function dropKey(table: LiveTable, name: string): void {
  const definition = storedDefinition(table);
  table.index(name);
  const { [name]: _dropped, ...keys } = definition.keys ?? {};
  migrate(table, migrationTo({ ...definition, keys }, 'now'));
}
