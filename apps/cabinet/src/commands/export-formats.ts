import { printable, printableJson } from '@kit/internal';

export interface ExportedFile {
  path: string;
  size: number;
  modified: string | null;
  created: string | null;
  crc32: number;
  sha256: string;
  volume: string | null;
}

const COLUMNS = ['path', 'size', 'modified', 'created', 'crc32', 'sha256', 'volume'] as const;

/**
 * A path is absolute, so it starts no formula. It comes first because a spreadsheet that splits at
 * semicolons honours quotes only there.
 */
function pathCell(path: string, keepsLineBreaks: boolean): string {
  const text = keepsLineBreaks ? path.replace(/[^\t\r\n]+/g, printable) : printable(path);
  return `"${text.replaceAll('"', '""')}"`;
}

/** An apostrophe goes before whatever could be taken for a formula, however the row is split. */
function labelCell(label: string): string {
  const text = printable(label).replace(/(^|[;,])(?=[\s"]*[=+\-@])/g, "$1'");
  return `"${text.replaceAll('"', '""')}"`;
}

/** As RFC 4180 has it. On a terminal, a line break in a name is escaped like other controls. */
export function* csvLines(files: Iterable<ExportedFile>, isTerminal: boolean): Generator<string> {
  yield `${COLUMNS.join(',')}\r\n`;
  for (const { path, size, modified, created, crc32, sha256, volume } of files) {
    const label = volume === null ? '' : labelCell(volume);
    const cells = [pathCell(path, !isTerminal), size, modified, created, crc32, sha256, label];
    yield `${cells.join(',')}\r\n`;
  }
}

export function* jsonLines(files: Iterable<ExportedFile>): Generator<string> {
  for (const file of files) {
    yield `${printableJson(file)}\n`;
  }
}
