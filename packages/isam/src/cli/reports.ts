// Results as lines for people to read.
import type { Database } from '../api/database-types.js';
import type { SalvageReport } from '../care/salvage/salvage.js';
import type { Statistics, TableStatistics } from '../care/statistics.js';
import type { AnyDefinition, ColumnOptions, SegmentOptions } from '../table/definition-types.js';

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

function joined(separator: string, parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(separator);
}

export function describeDatabase(path: string, db: Database, statistics: Statistics): string[] {
  const { formatVersion, cipher, bytes, freeBytes, tables } = statistics;
  const facts = joined(', ', [
    `format ${formatVersion}`,
    cipher && `encrypted (${cipher.type}, ${cipher.keySize} bits)`,
    counted(bytes, 'byte'),
    `${freeBytes.toLocaleString('en')} free`,
    counted(tables.length, 'table'),
  ]);
  return [
    `${path}: ${facts}`,
    ...tables.flatMap((table) => describeTable(table, db.describe(table.name) as AnyDefinition)),
  ];
}

function describeTable(
  table: TableStatistics,
  { columns, keys = {}, idColumn }: AnyDefinition,
): string[] {
  const columnLines = Object.entries(columns as Record<string, ColumnOptions>).map(
    ([name, { type, length, nullable }]) =>
      `  ${name}: ${type}${length ? `(${length})` : ''}${nullable ? ', nullable' : ''}`,
  );
  const keyLines = table.keys.map(({ name, entries, bytes, online }) => {
    const key = keys[name];
    const facts = joined(', ', [
      key.unique && 'unique',
      'columns' in key && 'computed',
      !online && 'offline',
      counted(entries, 'entry', 'entries'),
      counted(bytes, 'byte'),
    ]);
    return `  key ${name} (${(key.segments as SegmentOptions[]).map(describeSegment).join(', ')}): ${facts}`;
  });
  return [
    '',
    `${table.name}: ${counted(table.rows, 'row')}, ${counted(table.bytes + table.blobBytes, 'byte')}`,
    `  ${idColumn}: record number, last ${table.lastId}`,
    ...columnLines,
    ...keyLines,
  ];
}

function describeSegment({ column, on, descending, language, rules = [] }: SegmentOptions): string {
  return joined(' ', [column, on, language, ...rules, descending && 'descending']);
}

export function describeSalvage({ tables, problems }: SalvageReport): string[] {
  const lines = tables.map(({ name, rows, lostRows, doubtfulRows }) => {
    const doubt = doubtfulRows > 0 && `${doubtfulRows} that may be out of date`;
    return `${name}: ${joined(', ', [`${counted(rows, 'row')} saved`, `${lostRows ?? 'an unknown number'} lost`, doubt])}`;
  });
  return [...problems, ...(lines.length > 0 ? lines : ['No table was found'])];
}
