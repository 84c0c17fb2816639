import { resolve } from 'node:path';
import { hex, printable, printableJson } from '@kit/internal';
import { openCatalogToRead, openCatalogToWrite } from './catalog/catalog.js';
import { defaultCatalogPath } from './catalog/location.js';
import { findByName, findDuplicates, type Match, wastedBytes } from './catalog/search.js';
import { resolveRoot, scan } from './scan/scan.js';
import { formatBytes, formatCount } from './terminal/format.js';
import { ScanDisplay } from './terminal/progress.js';

export interface CommandOptions {
  catalog?: string;
  json?: boolean;
  long?: boolean;
  limit?: number;
}

function catalogPath({ catalog }: CommandOptions): string {
  return catalog === undefined ? defaultCatalogPath() : resolve(catalog);
}

function print(lines: string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

function scanWithDisplay(root: string, path: string): string[] {
  using catalog = openCatalogToWrite(path);
  using display = new ScanDisplay(process.stderr);
  const { read, unchanged, gone, skipped, bytes } = scan(catalog, root, display);
  const counts = Object.entries({ read, unchanged, gone, skipped });
  return [
    `${printable(root)}: ${formatCount(read + unchanged, 'file')}, ${formatBytes(bytes)}`,
    counts.map(([what, count]) => `${formatCount(count)} ${what}`).join(', '),
    `Catalogue: ${printable(catalog.path)} (${formatCount(catalog.files.count(), 'file')})`,
  ];
}

export function scanCommand(folder: string, options: CommandOptions): void {
  // Printed only once the bar is erased and the catalogue has closed without error.
  print(scanWithDisplay(resolveRoot(folder), catalogPath(options)));
}

function longLine({ path, file }: Match): string {
  const modified = file.modified?.toISOString().replace(/\.\d+/, '') ?? 'unknown';
  return `${hex(file.crc32, 8)} ${`${file.size}`.padStart(12)} ${modified} ${printable(path)}`;
}

export function findCommand(text: string, options: CommandOptions): void {
  using catalog = openCatalogToRead(catalogPath(options));
  const matches = findByName(catalog, text).slice(0, options.limit);
  if (options.json) {
    const records = matches.map(({ path, file }) => ({ path, size: file.size, crc32: file.crc32 }));
    print([printableJson(records)]);
  } else {
    print(matches.map(options.long ? longLine : ({ path }) => printable(path)));
  }
}

export function dupesCommand(options: CommandOptions): void {
  using catalog = openCatalogToRead(catalogPath(options));
  const groups = findDuplicates(catalog);
  if (options.json) {
    print([printableJson(groups.map((group) => group.paths))]);
    return;
  }
  const wasted = groups.reduce((sum, group) => sum + wastedBytes(group), 0);
  print([
    ...groups.flatMap(({ size, paths }) => [
      `${formatCount(paths.length, 'file')} of ${formatBytes(size)}`,
      ...paths.map((path) => `  ${printable(path)}`),
      '',
    ]),
    `${formatCount(groups.length, 'group')}, ${formatBytes(wasted)} in extra copies`,
  ]);
}
