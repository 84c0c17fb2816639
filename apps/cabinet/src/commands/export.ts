import { pipeline, Readable } from 'node:stream';
import { encryptStream } from '@kit/crypt';
import { fileExistsSync, fileInfoSync, writeFileAtomic } from '@kit/filehdl';
import type { Catalog } from '../catalog/catalog.js';
import { volumeLabelOf } from '../catalog/folder-tree.js';
import { CabinetError } from '../errors.js';
import { findFiles } from '../search/find.js';
import type { FileRecord } from '../search/sorted-files.js';
import { Interruption } from '../terminal/interruption.js';
import { inPieces, write } from '../terminal/output.js';
import { promptForPassword } from '../terminal/password.js';
import type { Access } from './access.js';
import { csvLines, type ExportedFile, jsonLines } from './export-formats.js';
import { isoTime, type SearchOptions, searchOf } from './find.js';

export interface ExportOptions extends SearchOptions {
  format?: 'csv' | 'jsonl';
  output?: string;
  encrypt?: boolean;
}

// Without it, Excel reads a file in the system's legacy code page.
const BYTE_ORDER_MARK = '\ufeff';

function* exported(catalog: Catalog, files: Iterable<FileRecord>): Generator<ExportedFile> {
  for (const file of files) {
    // The matches are sorted by now, so a slow reader need not keep a scan out.
    catalog.db.close();
    yield {
      path: catalog.pathOf(file),
      size: file.size,
      modified: isoTime(file.modified),
      created: isoTime(file.created),
      crc32: file.crc32,
      sha256: Buffer.from(file.sha256).toString('hex'),
      volume: volumeLabelOf(catalog.tree.get(file.folder)),
    };
  }
}

function checkOutput(output: string, catalog: Catalog): void {
  const identityOf = (path: string): string | undefined =>
    fileExistsSync(path) ? fileInfoSync(path).identity : undefined;
  const target = identityOf(output);
  if (target && [catalog.path, `${catalog.path}-log`].map(identityOf).includes(target)) {
    throw new CabinetError('BAD_OUTPUT', `${output} is the catalogue itself`);
  }
}

async function exportPassword(): Promise<string> {
  const { CABINET_EXPORT_PASSWORD, CABINET_PASSWORD } = process.env;
  return (
    CABINET_EXPORT_PASSWORD ||
    CABINET_PASSWORD ||
    promptForPassword('the export', 'CABINET_EXPORT_PASSWORD', true)
  );
}

function encrypted(pieces: Iterable<string>, password: string, armor: boolean): Readable {
  // A failure destroys the last stream too, so its reader hears of it.
  return pipeline(Readable.from(pieces), encryptStream(password, { armor }), () => {});
}

export async function exportCommand(
  access: Access,
  text: string,
  options: ExportOptions,
): Promise<void> {
  const { output, encrypt = /\.age$/i.test(output ?? '') } = options;
  const format =
    options.format ?? (/\.(jsonl|ndjson)(\.age)?$/i.test(output ?? '') ? 'jsonl' : 'csv');
  const isTerminal = output === undefined && Boolean(process.stdout.isTTY);
  using catalog = await access.read();
  if (output !== undefined) {
    checkOutput(output, catalog);
  }
  const password = encrypt ? await exportPassword() : undefined;

  function* lines(): Generator<string> {
    const found = findFiles(catalog, searchOf(text, options), access.isEncrypted);
    const files = exported(catalog, found);
    if (format === 'csv' && output !== undefined) {
      yield BYTE_ORDER_MARK;
    }
    yield* format === 'csv' ? csvLines(files, isTerminal) : jsonLines(files);
  }

  const pieces = inPieces(lines());
  const content = password === undefined ? pieces : encrypted(pieces, password, isTerminal);
  if (output === undefined) {
    await write(content);
    return;
  }
  using interruption = new Interruption('interrupted; nothing was written');
  const permissions = access.isEncrypted ? 0o600 : undefined;
  await writeFileAtomic(output, content, { permissions, signal: interruption.signal });
}
