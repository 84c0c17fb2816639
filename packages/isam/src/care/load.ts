import { describeValue, isRecord } from '@kit/internal';
import { badArgument, isIterable } from '../arguments.js';
import type { ColumnSchema } from '../codec/column.js';
import type { KeySchema } from '../codec/key.js';
import { IsamError, type IsamErrorCode } from '../errors.js';
import { schemaOf } from '../table/definition.js';
import type { AnyDefinition } from '../table/definition-types.js';
import { type GivenRow, RowWriter } from '../table/row-writer.js';
import type { KeyState } from '../table/stored-table.js';
import type { Tables } from '../table/tables.js';
import { DUMP_FORMAT, DUMP_VERSION, fromBase64, TEXT_FORMS } from './dump-format.js';
import { type Line, LineReader } from './line-reader.js';

/** The errors that the content of a line can cause. */
const LINE_FAULTS: IsamErrorCode[] = [
  'INVALID_ARGUMENT',
  'INVALID_DEFINITION',
  'INVALID_VALUE',
  'KEY_TOO_LONG',
  'UNKNOWN_COLUMN',
  'VALUE_TOO_LONG',
];

export function load(
  tables: Tables,
  lines: Iterable<string>,
  isTaken: (name: string) => boolean,
): { tables: number; rows: number } {
  if (!isIterable(lines)) {
    throw badArgument('lines', 'an array or other iterable of lines', lines);
  }
  tables.home.checkWritable();
  const reader = new LineReader(lines);
  try {
    return tables.home.store.transaction(() => {
      const counts = { tables: 0, rows: 0 };
      readHeading(reader);
      for (let line = reader.take('table'); line; line = reader.take('table')) {
        counts.rows += loadTable(tables, line, reader, isTaken);
        counts.tables++;
      }
      readEnding(reader, counts);
      return counts;
    });
  } catch (error) {
    const isLineFault = error instanceof IsamError && LINE_FAULTS.includes(error.code);
    throw isLineFault ? reader.fault(error.message, error) : error;
  } finally {
    reader.close();
  }
}

function readHeading(reader: LineReader): void {
  const heading = reader.take('format');
  if (heading?.format !== DUMP_FORMAT) {
    throw new IsamError(
      'INVALID_DUMP',
      `this is not a dump: it does not start with {"format":"${DUMP_FORMAT}"}`,
    );
  }
  if (typeof heading.version !== 'number') {
    throw reader.fault(`version must be a number, got ${describeValue(heading.version)}`);
  }
  if (heading.version !== DUMP_VERSION) {
    const message = `the dump has version ${heading.version}, and needs a newer @kit/isam`;
    throw new IsamError('UNSUPPORTED_FORMAT', message);
  }
}

function readEnding(reader: LineReader, counts: { tables: number; rows: number }): void {
  const end = reader.take('end')?.end;
  if (!isRecord(end)) {
    throw reader.missing('a table, a row or the end');
  }
  for (const [name, count] of Object.entries(counts)) {
    // Whoever edits a dump can leave the counts out.
    if (end[name] !== undefined && end[name] !== count) {
      throw reader.fault(`it counts ${describeValue(end[name])} ${name}, and there are ${count}`);
    }
  }
  if (reader.peek()) {
    throw reader.fault('it comes after the end');
  }
}

function loadTable(
  tables: Tables,
  line: Line,
  reader: LineReader,
  isTaken: (name: string) => boolean,
): number {
  const schema = schemaOf(line.table as AnyDefinition);
  const { lastId = 0, suspended = [], order = [] } = line;
  if (!Number.isSafeInteger(lastId) || !Array.isArray(suspended) || !Array.isArray(order)) {
    throw reader.fault('lastId must be an integer, and order and suspended arrays of names');
  }
  const places = new Map(order.map((name, place) => [name, place]));
  const placeOf = ({ name }: ColumnSchema): number => places.get(name) ?? order.length;
  schema.columns.sort((a, b) => placeOf(a) - placeOf(b));
  if (isTaken(schema.name)) {
    throw new IsamError(
      'ALREADY_EXISTS',
      `${tables.home.store.name} already has a table ${schema.name}`,
    );
  }
  const stateOf = ({ name, columns }: KeySchema): KeyState => {
    if (suspended.includes(name)) {
      return 'suspended';
    }
    return columns ? 'unbuilt' : 'online';
  };
  const writer = new RowWriter(tables.create(schema, stateOf));
  const count = writer.addMany(rowsFrom(reader, schema.columns));
  writer.raiseLastId(lastId as number);
  return count;
}

function* rowsFrom(reader: LineReader, columns: ColumnSchema[]): Generator<GivenRow> {
  for (let line = reader.take('row'); line; line = reader.take('row')) {
    const row = line.row as GivenRow;
    for (const { name, type } of isRecord(row) ? columns : []) {
      const form = TEXT_FORMS[type];
      if (form && Object.hasOwn(row, name) && row[name] !== null) {
        row[name] = type === 'blob' ? chunksFrom(reader, row[name]) : form.read(row[name]);
      }
    }
    yield row;
  }
}

/** Reads its lines only when the blob is stored, so no blob is ever whole in memory. */
function* chunksFrom(reader: LineReader, blob: unknown): Generator<Uint8Array> {
  const size = isRecord(blob) ? blob.size : undefined;
  if (!Number.isSafeInteger(size) || (size as number) < 0) {
    throw reader.fault(`a blob must be { "size": bytes }, got ${describeValue(blob)}`);
  }
  for (let left = size as number; left > 0; ) {
    const line = reader.take('chunk');
    if (!line) {
      throw reader.missing(`${left} more bytes of a blob`);
    }
    const chunk = fromBase64(line.chunk);
    if (!(chunk instanceof Uint8Array) || chunk.length > left) {
      throw reader.fault(
        `a chunk must be base64, for at most the ${left} bytes that its blob lacks`,
      );
    }
    left -= chunk.length;
    yield chunk;
  }
}
