import type { BlobHandle } from '../codec/blob.js';
import type { StoredRow } from '../codec/row-builder.js';
import { IsamError } from '../errors.js';
import { definitionOf } from '../table/definition.js';
import type { Home, LiveTable } from '../table/live-table.js';
import { TablesSnapshot } from '../table/snapshot.js';
import { schemaIn } from '../table/stored-table.js';
import { DUMP_FORMAT, DUMP_VERSION, TEXT_FORMS, toBase64 } from './dump-format.js';

export function* dump(home: Home): Generator<string, undefined> {
  const snapshot = new TablesSnapshot(home);
  try {
    const tables = snapshot.tables.all();
    yield JSON.stringify({ format: DUMP_FORMAT, version: DUMP_VERSION });
    for (const table of tables) {
      yield* linesOf(table);
    }
    const rows = tables.reduce((sum, { parts }) => sum + parts.rows.tree.root.count, 0);
    yield JSON.stringify({ end: { tables: tables.length, rows } });
  } finally {
    snapshot.close();
  }
}

function* linesOf(table: LiveTable): Generator<string> {
  const { stored, rows } = table.use();
  const definition = definitionOf(schemaIn(stored));
  const suspended = stored.keys
    .filter(({ state }) => state === 'suspended')
    .map(({ schema }) => schema.name);
  const { columns } = stored;
  // A tool such as jq may sort an object's entries, and blobs follow their row in this order.
  const order = columns.map(({ name }) => name);
  yield JSON.stringify({ table: definition, order, lastId: rows.tree.root.sequence, suspended });
  table.use();
  for (const [id, row] of rows.records()) {
    // What a load would refuse is damage, and better found now.
    rows.codec.prepareStored(row, id);
    const blobs: BlobHandle[] = [];
    for (const { name, type } of columns) {
      const form = TEXT_FORMS[type];
      if (form && row[name] !== null) {
        if (type === 'blob') {
          blobs.push(row[name] as BlobHandle);
        }
        row[name] = form.write(row[name] as never);
      }
    }
    yield rowLine(table, id, row);
    for (const blob of blobs) {
      for (const chunk of blob) {
        yield JSON.stringify({ chunk: toBase64(chunk) });
      }
    }
    table.use();
  }
}

function rowLine(table: LiveTable, id: number, row: StoredRow): string {
  try {
    return JSON.stringify({ row });
  } catch (cause) {
    throw new IsamError(
      'VALUE_TOO_LONG',
      `row ${id} of ${table.name} is too long for one line of text`,
      { cause },
    );
  }
}
