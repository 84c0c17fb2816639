// What `table()` does with a name or a definition.
import { aBoolean, aString, oneOf, type Rule } from '@kit/internal';
import { checkArgument, checkOptions } from '../arguments.js';
import { IsamError } from '../errors.js';
import { computesOf, definitionOf, differenceBetween, schemaOf } from '../table/definition.js';
import type { AnyDefinition } from '../table/definition-types.js';
import { buildNow } from '../table/key-building.js';
import type { LiveTable } from '../table/live-table.js';
import { KEY_BUILDS, migrate } from '../table/migration.js';
import { schemaIn } from '../table/stored-table.js';
import type { Tables } from '../table/tables.js';
import type { TableOptions } from './database-types.js';

const aMigration: Rule = {
  expected: 'true, false or a function',
  accepts: (value) => typeof value === 'boolean' || typeof value === 'function',
};

const TABLE_RULES = { temporary: aBoolean, migrate: aMigration, build: oneOf(KEY_BUILDS) };

export function checkTableOptions(options: TableOptions): void {
  checkOptions('table', options, TABLE_RULES);
}

export function findTable(tables: Tables, name: string): LiveTable | undefined {
  checkArgument("a table's name", name, aString);
  tables.home.checkUsable();
  return tables.find(name);
}

export function describeTable(table: LiveTable | undefined): AnyDefinition | undefined {
  return table && definitionOf(schemaIn(table.parts.stored));
}

function notFound({ home }: Tables, name: string, detail = ''): IsamError {
  return new IsamError('TABLE_NOT_FOUND', `${home.store.name} has no table ${name}${detail}`);
}

export function openByName(tables: Tables, name: string): LiveTable {
  const table = findTable(tables, name);
  if (!table) {
    throw notFound(tables, name);
  }
  table.learn(new Map());
  return table;
}

export function openByDefinition(
  tables: Tables,
  definition: AnyDefinition,
  options: TableOptions & { canWrite: boolean },
): LiveTable {
  const { canWrite, build = 'now' } = options;
  const schema = schemaOf(definition);
  const computes = computesOf(definition);
  const found = findTable(tables, schema.name);
  if (!found && !canWrite) {
    throw notFound(tables, schema.name, ', and can only be read');
  }
  const table = found ?? tables.create(schema);
  const difference = found && differenceBetween(schemaIn(found.parts.stored), schema);
  if (difference && !options.migrate) {
    const message = `table ${schema.name} was stored with another definition: ${difference}`;
    throw new IsamError('SCHEMA_MISMATCH', `${message}. To change the table, set migrate`);
  }
  if (difference) {
    const convert = typeof options.migrate === 'function' ? options.migrate : undefined;
    migrate(table, { schema, computes, build, convert });
  }
  table.learn(computes);
  if (canWrite) {
    // A load or a salvage leaves computed keys for the application that has their functions.
    const waiting = table.parts.offline.filter((index) => table.stateOf(index) === 'unbuilt');
    buildNow(
      table,
      waiting.filter(({ canMakeEntries }) => canMakeEntries),
    );
  }
  return table;
}
