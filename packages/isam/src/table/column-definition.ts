import { aBoolean, anInteger, oneOf } from '@kit/internal';
import type { ColumnSchema } from '../codec/column.js';
import { TYPE_CODECS } from '../codec/column-types.js';
import { checkFields, compact, invalid, namedEntries } from './definition-rules.js';
import type { ColumnDefinition, ColumnDefinitions } from './definition-types.js';

const MAX_COLUMNS = 2000;

const COLUMN_RULES = {
  type: oneOf([...Object.keys(TYPE_CODECS), 'blob']),
  nullable: aBoolean,
  length: anInteger(1),
};

/** The columns of a table, or of a computed key. */
export function columnSchemas(
  kind: 'table' | 'key',
  owner: string,
  columns: ColumnDefinitions,
): ColumnSchema[] {
  const entries = namedEntries(`${kind} ${owner}`, 'column', columns, MAX_COLUMNS);
  if (entries.length === 0) {
    throw invalid(`${kind} ${owner}`, 'it has no columns');
  }
  return entries.map(([name, column]) => columnSchema(`column ${owner}.${name}`, name, column));
}

function columnSchema(subject: string, name: string, column: ColumnDefinition): ColumnSchema {
  if (name === '__proto__') {
    throw invalid(subject, 'that name belongs to JavaScript');
  }
  const options = typeof column === 'string' ? { type: column } : column;
  checkFields(subject, options, COLUMN_RULES, ['type']);
  const { type, nullable = false, length } = options;
  if (length !== undefined && type !== 'text' && type !== 'binary') {
    throw invalid(subject, 'only text and binary columns have a length');
  }
  return compact({ name, type, nullable, length });
}
