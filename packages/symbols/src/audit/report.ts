import { anObject, oneOf, printable, printableJson } from '@kit/internal';
import { aListOf, checkArgument, checkOptions } from '../errors.js';
import type { DefinitionRow, ReferenceRow } from './rows.js';

export const FORMATS = ['text', 'json', 'csv'] as const;

/** The options of {@link formatReport}. */
export interface ReportOptions {
  /** Default: `text`. */
  format?: (typeof FORMATS)[number];
}

type Row = DefinitionRow | ReferenceRow;

const CSV_COLUMNS = [
  'kind',
  'name',
  'fullName',
  'targetFullName',
  'library',
  'className',
  'type',
  'declaration',
  'path',
  'line',
  'column',
  'sourceLine',
  'uses',
  'role',
  'container',
] as const;

/** A spreadsheet would run a cell that starts so. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

function csvCell(value: string | number | undefined): string {
  if (typeof value !== 'string') {
    return String(value ?? '');
  }
  const text = printable(FORMULA.test(value) ? `'${value}` : value);
  // Where the list separator is a semicolon, an unquoted one would start a new cell.
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csv(rows: readonly Row[]): string {
  const cellsOf = (row: Partial<DefinitionRow & ReferenceRow>): string[] =>
    CSV_COLUMNS.map((column) => csvCell(row[column]));
  return [CSV_COLUMNS, ...rows.map(cellsOf)].map((cells) => `${cells.join(',')}\r\n`).join('');
}

function json(rows: readonly Row[]): string {
  return rows.length === 0 ? '[]\n' : `[\n${rows.map(printableJson).join(',\n')}\n]\n`;
}

function text(rows: readonly Row[]): string {
  const lines: string[] = [];
  let heading: string | undefined;
  for (const row of rows) {
    const place = `${row.path}:${row.line}:${row.column}`;
    if ('role' in row) {
      if (row.fullName !== heading) {
        heading = row.fullName;
        lines.push(`${row.kind} ${row.fullName}`);
      }
      lines.push(`  ${place}  ${row.role}  ${row.sourceLine.replaceAll('\t', ' ')}`);
    } else {
      const uses = row.uses === 1 ? '1 use' : `${row.uses} uses`;
      lines.push(`${place}  ${row.kind} ${row.fullName}  ${uses}`);
    }
  }
  return lines.map((line) => `${printable(line)}\n`).join('');
}

/** Writes the rows of any list. No cell can command a terminal or run in a spreadsheet. */
export function formatReport(rows: readonly Row[], options: ReportOptions = {}): string {
  checkArgument('rows', rows, aListOf(anObject));
  checkOptions('formatReport', options, { format: oneOf(FORMATS) });
  return { text, json, csv }[options.format ?? 'text'](rows);
}
