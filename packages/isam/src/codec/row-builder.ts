import type { Column } from './column.js';
import type { RowReader } from './strings.js';

export type StoredRow = Record<string, unknown>;
export type RowBuilder = (reader: RowReader, id: number) => StoredRow;

type ValueReader = (reader: RowReader) => unknown;

/** Makes the function that reads a row of `count` values into an object. The rest are `null`. */
export function rowBuilder(
  columns: readonly Column[],
  count: number,
  idColumn: string | undefined,
): RowBuilder {
  const readers = columns.map(({ codec, nullable, index }): ValueReader => {
    const { read } = codec;
    if (index >= count) {
      return () => null;
    }
    return nullable ? (reader) => (reader.byte() === 0 ? null : read(reader)) : read;
  });
  try {
    return compiledBuilder(columns, readers, idColumn);
  } catch (error) {
    // The host forbids making code from strings, as a content security policy may.
    if (error instanceof EvalError) {
      return loopingBuilder(columns, readers, idColumn);
    }
    throw error;
  }
}

/** An object literal makes a scan somewhat faster than an object filled in by name. */
function compiledBuilder(
  columns: readonly Column[],
  readers: ValueReader[],
  idColumn: string | undefined,
): RowBuilder {
  // A name enters the code only as a quoted string, and `__proto__` is no column's name.
  const fields = columns.map(({ name, index }) => `${JSON.stringify(name)}: read${index}(reader)`);
  if (idColumn !== undefined) {
    fields.unshift(`${JSON.stringify(idColumn)}: id`);
  }
  const parameters = columns.map(({ index }) => `read${index}`);
  const body = `return (reader, id) => ({ ${fields.join(', ')} });`;
  return new Function(...parameters, body)(...readers);
}

function loopingBuilder(
  columns: readonly Column[],
  readers: ValueReader[],
  idColumn: string | undefined,
): RowBuilder {
  return (reader, id) => {
    const row: StoredRow = idColumn === undefined ? {} : { [idColumn]: id };
    for (const { name, index } of columns) {
      row[name] = readers[index](reader);
    }
    return row;
  };
}
