export type {
  DefinitionsOptions,
  ExternalOptions,
  ListOptions,
  ReferencesOptions,
  UnusedOptions,
} from './audit/lists.js';
export { formatReport, type ReportOptions } from './audit/report.js';
export type { DefinitionRow, Description, ReferenceRow } from './audit/rows.js';
export {
  type ProgressOptions,
  SymbolsError,
  type SymbolsErrorCode,
  type Warning,
} from './errors.js';
export { Analyser, type ScanOptions, type Transform } from './migrate/analyser.js';
export type {
  Call,
  Expression,
  FileChange,
  FrontEnd,
  Piece,
  Problem,
  Rewriter,
  Site,
} from './migrate/front-end.js';
export { finishMigration } from './migrate/journal.js';
export type { Imports, Pattern, PatternOptions } from './migrate/pattern.js';
export type { Plan } from './migrate/plan.js';
export { type MigrationRule, type MigrationRules, migrate, readRules } from './migrate/rules.js';
export type { Code, EditOptions, Use } from './migrate/use.js';
export { libraryName } from './table/library-name.js';
export { loadTable } from './table/load.js';
export type { Reference, ReferenceDefinition, ReferenceRole } from './table/reference.js';
export type { Span } from './table/source.js';
export type {
  CodeSymbol,
  SymbolDefinition,
  SymbolDetails,
  SymbolKind,
  SymbolTraits,
} from './table/symbol.js';
export { SymbolTable, type TableOptions } from './table/table.js';
export type { ParameterSpec, TypeSpec } from './table/type-spec.js';
