import type { Column } from './column.js';
import type { RowReader } from './strings.js';

export type StoredRow = { id: number } & Record<string, unknown>;
export type RowBuilder = (reader: RowReader, id: number) => StoredRow;

type ValueReader = (reader: RowReader) => unknown;

/** Makes the function that reads a table's values into a row object. */
export function rowBuilder(columns: readonly Column[]): RowBuilder {
  const readers = columns.map(({ codec, nullable }): ValueReader => {
    const { read } = codec;
    return nullable ? (reader) => (reader.byte() === 0 ? null : read(reader)) : read;
  });
  try {
    return compiledBuilder(columns, readers);
  } catch (error) {
    // The host forbids making code from strings, as a content security policy may.
    if (error instanceof EvalError) {
      return loopingBuilder(columns, readers);
    }
    throw error;
  }
}

/** An object literal makes a scan somewhat faster than an object filled in by name. */
function compiledBuilder(columns: readonly Column[], readers: ValueReader[]): RowBuilder {
  // A name enters the code only as a quoted string, and `__proto__` is no column's name.
  const fields = columns.map(({ name, index }) => `${JSON.stringify(name)}: read${index}(reader)`);
  const parameters = columns.map(({ index }) => `read${index}`);
  const body = `return (reader, id) => ({ id, ${fields.join(', ')} });`;
  return new Function(...parameters, body)(...readers);
}

function loopingBuilder(columns: readonly Column[], readers: ValueReader[]): RowBuilder {
  return (reader, id) => {
    const row: StoredRow = { id };
    for (const { name, index } of columns) {
      row[name] = readers[index](reader);
    }
    return row;
  };
}
