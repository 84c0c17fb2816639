import { isRecord, isThenable } from '@kit/internal';
import { badArgument } from '../arguments.js';
import type { ColumnSchema } from '../codec/column.js';
import type { KeySchema } from '../codec/key.js';
import type { StoredRow } from '../codec/row-builder.js';
import { IsamError } from '../errors.js';
import { columnDifference, isSameKey, type TableSchema } from './definition.js';
import { buildNow } from './key-building.js';
import type { Computes, LiveTable } from './live-table.js';
import { type Prepared, RowWriter } from './row-writer.js';
import type { Rows } from './rows.js';
import { hasBlobs, type KeyState, type StoredKey, schemaIn, treesOf } from './stored-table.js';

/** When a new key gets the entries of the rows that are already there. */
export type KeyBuild = 'now' | 'background' | 'suspended';

export interface Migration {
  schema: TableSchema;
  computes: Computes;
  build: KeyBuild;
  /** Makes each row anew, if the columns differ. */
  convert?: (row: StoredRow) => unknown;
}

export const KEY_BUILDS: KeyBuild[] = ['now', 'background', 'suspended'];

const FIRST_STATES = { now: 'online', background: 'building', suspended: 'suspended' } as const;

/** Gives a table a new definition, whole or not at all. */
export function migrate(table: LiveTable, migration: Migration): void {
  table.transaction(() => {
    const before = table.parts.stored;
    const { schema, convert } = migration;
    const isConverted = convert && columnDifference(schemaIn(before), schema) !== undefined;
    if (isConverted || !canKeepRows(before.columns, schema.columns)) {
      rewrite(table, migration);
    } else {
      alter(table, migration);
    }
    table.dropTrees(before, treesOf(table.parts.stored));
  });
}

function named(columns: ColumnSchema[], wanted: string): ColumnSchema | undefined {
  return columns.find(({ name }) => name === wanted);
}

/** True if the stored rows are valid as they are: lengths only grow, and new columns are nullable. */
function canKeepRows(had: ColumnSchema[], has: ColumnSchema[]): boolean {
  const unlimited = Number.POSITIVE_INFINITY;
  const isKept = ({ name, type, nullable, length = unlimited }: ColumnSchema): boolean => {
    const now = named(has, name);
    return now?.type === type && now.nullable === nullable && (now.length ?? unlimited) >= length;
  };
  return had.every(isKept) && has.every(({ name, nullable }) => nullable || named(had, name));
}

function sameKeyIn(table: LiveTable, key: KeySchema): StoredKey | undefined {
  return table.parts.stored.keys.find(({ schema }) => isSameKey(schema, key));
}

function alter(table: LiveTable, { schema, computes, build }: Migration): void {
  const { catalog } = table.home;
  const before = table.parts.stored;
  const firstState = build === 'suspended' ? 'suspended' : 'building';
  const keys = schema.keys.map((key) => sameKeyIn(table, key) ?? catalog.placeKey(key, firstState));
  // Rows hold their values by position, so new columns go last.
  const columns = [
    ...before.columns.map(({ name }) => named(schema.columns, name) as ColumnSchema),
    ...schema.columns.filter(({ name }) => !named(before.columns, name)),
  ];
  const blobTree = before.blobTree ?? (hasBlobs(schema) ? catalog.newTree() : undefined);
  table.redefine({ ...before, idColumn: schema.idColumn, columns, keys, blobTree });
  table.learn(computes);
  if (build === 'now') {
    const added = keys.filter((key) => !before.keys.includes(key));
    buildNow(
      table,
      added.map((key) => table.index(key.schema.name)),
    );
  }
}

function rewrite(table: LiveTable, { schema, computes, build, convert }: Migration): void {
  const { rows, stored, indexes } = table.parts;
  if (!convert && rows.tree.root.count > 0) {
    refuseLoss(table.name, stored.columns, schema.columns);
  }
  const kept = schema.keys.filter((key) => sameKeyIn(table, key));
  const stateOf = (key: KeySchema): KeyState => sameKeyIn(table, key)?.state ?? FIRST_STATES[build];
  table.redefine(table.home.catalog.place(schema, stateOf));
  table.learn(new Map(kept.map(({ name }) => [name, indexes.get(name)?.compute])));
  table.learn(computes);
  const writer = new RowWriter(table);
  writer.load(
    converted(table, writer, rows, convert ?? (({ [rows.idColumn]: _id, ...row }) => row)),
  );
  writer.raiseLastId(rows.tree.root.sequence);
}

function* converted(
  table: LiveTable,
  writer: RowWriter,
  old: Rows,
  convert: (row: StoredRow) => unknown,
): Generator<Prepared> {
  for (const [id, oldRow] of old.records()) {
    const row = convert(oldRow);
    if (!isRecord(row) || isThenable(row)) {
      throw badArgument(`what migrate gives for row ${id} of ${table.name}`, 'the new row', row);
    }
    writer.checkSameId(id, row);
    yield [id, table.parts.rows.codec.prepare(row)];
  }
}

function refuseLoss(table: string, had: ColumnSchema[], has: ColumnSchema[]): void {
  const lost = had.find(({ name, type }) => named(has, name)?.type !== type);
  const unfilled = has.find(({ name, nullable }) => !nullable && !named(had, name));
  const problem = lost
    ? `column ${lost.name} would lose its values`
    : unfilled && `column ${unfilled.name} is new and not nullable`;
  if (problem) {
    const advice = 'so migrate must be a function that makes each new row from the old one';
    throw new IsamError('SCHEMA_MISMATCH', `in table ${table}, ${problem}, ${advice}`);
  }
}
