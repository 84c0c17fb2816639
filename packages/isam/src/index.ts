export type {
  Database,
  DatabaseOptions,
  Snapshot,
  TableOptions,
} from './api/database-types.js';
export type { Bounds, Key, KeyCursor, KeyStatus, RangeOptions } from './api/key-types.js';
export { openDatabase } from './api/open.js';
export type { Table } from './api/table-types.js';
export type { BackupOptions } from './care/backup.js';
export type { CheckResult } from './care/check.js';
export {
  type SalvageOptions,
  type SalvageReport,
  salvageDatabase,
} from './care/salvage/salvage.js';
export type { Statistics } from './care/statistics.js';
export type { StoredBlob } from './codec/blob.js';
export { IsamError, type IsamErrorCode } from './errors.js';
export {
  type Predicate,
  type PredicateOptions,
  predicate,
  type RecordSource,
} from './query/predicate.js';
export type { Cursor, OrderOptions, Query, QueryOptions, QueryPlan, Where } from './query/types.js';
export { defineTable } from './table/definition.js';
export type {
  AnyDefinition,
  ColumnDefinition,
  ColumnOptions,
  ColumnType,
  ComputedKeyDefinition,
  JsonValue,
  KeyData,
  KeyDefinition,
  KeyName,
  KeyValues,
  NewRow,
  Row,
  RowChanges,
  SegmentOptions,
  TableDefinition,
} from './table/definition-types.js';
export type { StagedBlob } from './table/staged-blob.js';
export { type CompareRule, normaliser, normalizer } from './text/rules.js';
export { soundsOf, wordsOf } from './text/words.js';
