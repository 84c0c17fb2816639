export { IsamError, type IsamErrorCode } from './errors.js';
export type {
  Bounds,
  CheckResult,
  Database,
  DatabaseOptions,
  Key,
  RangeOptions,
  Table,
} from './table/api.js';
export { openDatabase } from './table/database.js';
export { defineTable } from './table/definition.js';
export type {
  ColumnDefinition,
  ColumnOptions,
  ColumnType,
  JsonValue,
  KeyDefinition,
  KeyName,
  KeyValues,
  NewRow,
  Row,
  RowChanges,
  SegmentOptions,
  TableDefinition,
} from './table/definition-types.js';
