import {
  aBoolean,
  anInteger,
  anObject,
  aString,
  describeValue,
  oneOf,
  optionsProblem,
  type Rule,
} from '@kit/internal';
import type { ColumnSchema } from '../codec/column.js';
import { TYPE_CODECS } from '../codec/column-types.js';
import type { KeySchema } from '../codec/key.js';
import { IsamError } from '../errors.js';
import type {
  ColumnDefinition,
  ColumnDefinitions,
  KeyableName,
  KeyDefinition,
  KeyDefinitions,
  TableDefinition,
} from './definition-types.js';

/** A definition that has been checked, with every default filled in. */
export interface TableSchema {
  name: string;
  columns: ColumnSchema[];
  keys: KeySchema[];
}

const MAX_NAME_LENGTH = 255;
const MAX_COLUMNS = 2000;
const MAX_KEYS = 255;
const MAX_SEGMENTS = 32;

const aName: Rule = {
  expected: `a string of 1 to ${MAX_NAME_LENGTH} characters`,
  accepts: (value) => typeof value === 'string' && value !== '' && value.length <= MAX_NAME_LENGTH,
};

const aSegmentList: Rule = {
  expected: `an array of 1 to ${MAX_SEGMENTS} columns`,
  accepts: (value) => Array.isArray(value) && value.length > 0 && value.length <= MAX_SEGMENTS,
};

const TABLE_RULES = { name: aName, columns: anObject, keys: anObject };
const COLUMN_RULES = {
  type: oneOf(Object.keys(TYPE_CODECS)),
  nullable: aBoolean,
  length: anInteger(1),
};
const KEY_RULES = { segments: aSegmentList, unique: aBoolean };
const SEGMENT_RULES = { column: aString, descending: aBoolean };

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
  const Keys extends KeyDefinitions<KeyableName<Columns>> = Record<never, never>,
>(definition: TableDefinition<Columns, Keys>): TableDefinition<Columns, Keys> {
  schemaOf(definition);
  return definition;
}

export function schemaOf(definition: TableDefinition): TableSchema {
  checkFields('a table definition', definition, TABLE_RULES, ['name', 'columns']);
  const { name } = definition;
  const columns = namedEntries(name, 'column', definition.columns, MAX_COLUMNS).map(
    ([columnName, column]) => columnSchema(name, columnName, column),
  );
  if (columns.length === 0) {
    throw invalid(`table ${name}`, 'it has no columns');
  }
  const keys = namedEntries(name, 'key', definition.keys ?? {}, MAX_KEYS).map(([keyName, key]) => ({
    name: keyName,
    ...keySchema(`key ${name}.${keyName}`, key, columns),
  }));
  return { name, columns, keys };
}

function namedEntries<Part>(
  table: string,
  kind: string,
  parts: { readonly [name: string]: Part },
  limit: number,
): [string, Part][] {
  const entries = Object.entries(parts);
  if (entries.length > limit) {
    throw invalid(`table ${table}`, `it has ${entries.length} ${kind}s, and the limit is ${limit}`);
  }
  for (const [name] of entries) {
    if (!aName.accepts(name)) {
      const problem = `a ${kind}'s name must be ${aName.expected}, got ${describeValue(name)}`;
      throw invalid(`table ${table}`, problem);
    }
  }
  return entries;
}

function columnSchema(table: string, name: string, column: ColumnDefinition): ColumnSchema {
  const subject = `column ${table}.${name}`;
  if (name === 'id' || name === '__proto__') {
    const owner = name === 'id' ? 'the record number, which every row has' : 'JavaScript';
    throw invalid(subject, `that name belongs to ${owner}`);
  }
  const options = typeof column === 'string' ? { type: column } : column;
  checkFields(subject, options, COLUMN_RULES, ['type']);
  const { type, nullable = false, length } = options;
  if (length !== undefined && type !== 'text' && type !== 'binary') {
    throw invalid(subject, 'only text and binary columns have a length');
  }
  return { name, type, nullable, length };
}

function keySchema(
  subject: string,
  key: KeyDefinition,
  columns: ColumnSchema[],
): Omit<KeySchema, 'name'> {
  checkFields(subject, key, KEY_RULES, ['segments']);
  const segments = Array.from(key.segments, (segment) => {
    const options = typeof segment === 'string' ? { column: segment } : segment;
    checkFields(`a segment of ${subject}`, options, SEGMENT_RULES, ['column']);
    const column = columns.find(({ name }) => name === options.column);
    if (!column) {
      throw invalid(subject, `the table has no column ${describeValue(options.column)}`);
    }
    if (!TYPE_CODECS[column.type].writeKey) {
      throw invalid(subject, `${column.name} is a ${column.type} column, which has no order`);
    }
    return { column: column.name, descending: options.descending ?? false };
  });
  return { unique: key.unique ?? false, segments };
}

function checkFields<Fields>(
  subject: string,
  fields: Fields,
  rules: Record<string, Rule>,
  required: (keyof Fields & string)[],
): void {
  const problem = optionsProblem(fields, rules);
  if (problem) {
    throw invalid(subject, problem);
  }
  for (const name of required) {
    if (fields[name] === undefined) {
      throw invalid(subject, `${name} is missing; it must be ${rules[name].expected}`);
    }
  }
}

function invalid(subject: string, problem: string): IsamError {
  return new IsamError('INVALID_DEFINITION', `${subject}: ${problem}`);
}
