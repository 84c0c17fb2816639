// Many files cannot be renamed in one step. The journal lets a killed write be finished.
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { flushDirSync, realPathSync, renameFileSync, writeFileAtomicSync } from '@kit/filehdl';
import { decodeSavedText, hasCode, isRecord } from '@kit/internal';
import { closure } from '../collections.js';
import {
  aName,
  checkArgument,
  onDisk,
  SymbolsError,
  unsupportedVersion,
  type Warning,
} from '../errors.js';
import { portablePath, readBytes } from '../files.js';

const JOURNAL = '.kit-symbols-journal';
const FORMAT = 'kit-symbols-journal';
const VERSION = 1;
const STAGED_NAME = /^\.kit-[\da-f-]+\.tmp$/;

/** A new file that is whole and on disk, beside the one whose place it is to take. */
export interface Swap {
  /** With links resolved, so that a link stays a link. */
  target: string;
  staged: string;
  oldBytes: Buffer;
}

interface Entry {
  /** From the journal's folder. */
  path: string;
  /** A name in the folder of `path`. */
  staged: string;
  /** The SHA-256 of the old file. */
  before: string;
}

/** Where a file's new text waits. A journal may name nothing else. */
export function stagingPathFor(target: string): string {
  return join(dirname(target), `.kit-${randomUUID()}.tmp`);
}

function hashOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

function unfinished(journal: string): string {
  return `a migration is not finished; run kit-symbols finish on its journal, ${journal}`;
}

function writeIn(folder: string, swaps: readonly Swap[]): string {
  const real = realPathSync(folder);
  const files = swaps.map(
    ({ target, staged, oldBytes }): Entry => ({
      path: portablePath(real, target),
      staged: basename(staged),
      before: hashOf(oldBytes),
    }),
  );
  const journal = join(real, JOURNAL);
  const text = JSON.stringify({ format: FORMAT, version: VERSION, files }, null, 2);
  try {
    writeFileAtomicSync(journal, `${text}\n`, { overwrite: false });
  } catch (cause) {
    const isTaken = hasCode(cause, 'ALREADY_EXISTS');
    throw isTaken ? new SymbolsError('UNFINISHED_MIGRATION', unfinished(journal)) : cause;
  }
  return journal;
}

/** Gives the journal's path. The root of several projects may be a folder that is not ours. */
export function beginJournal(root: string, swaps: readonly Swap[]): string {
  try {
    return writeIn(root, swaps);
  } catch (error) {
    if (!hasCode(error, 'ACCESS_DENIED', 'READ_ONLY', 'NOT_FOUND')) {
      throw error;
    }
    return writeIn(dirname(swaps[0].target), swaps);
  }
}

/** The renames must be on disk before their journal is gone. */
export function endJournal(journal: string, targets: readonly string[]): void {
  for (const folder of new Set(targets.map(dirname))) {
    flushDirSync(folder);
  }
  rmSync(journal, { force: true });
}

/** A warning for each journal in these folders, or above them. */
export function journalWarnings(folders: Iterable<string>): Warning[] {
  return [...closure(folders, (folder) => [dirname(folder)])]
    .map((folder) => join(folder, JOURNAL))
    .filter((file) => existsSync(file))
    .map((file) => ({ code: 'UNFINISHED_MIGRATION', message: unfinished(file), file }));
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return isRecord(value) ? value : {};
}

function isEntry(value: unknown): value is Entry {
  const { path, staged, before } = fieldsOf(value);
  return [path, staged, before].every(aName.accepts) && STAGED_NAME.test(staged as string);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function readJournal(journal: string): Entry[] {
  const saved = parse(decodeSavedText(readBytes(journal, 'the journal')).text);
  const { format, version, files } = fieldsOf(saved);
  if (format === FORMAT && version !== VERSION) {
    throw unsupportedVersion(`the journal ${journal}`, version, VERSION);
  }
  if (format !== FORMAT || !Array.isArray(files) || !files.every(isEntry)) {
    throw new SymbolsError('CORRUPT', `${journal} is not a migration's journal, or is damaged`);
  }
  return files;
}

/** Whether the file has yet to be swapped. Throws if to finish would lose or miss something. */
function isWaiting(journal: string, target: string, staged: string, before: string): boolean {
  const isStaged = existsSync(staged);
  const isOld = existsSync(target) && hashOf(readBytes(target, 'the source file')) === before;
  if (isStaged !== isOld) {
    const cause = isStaged ? 'has changed since the migration began' : 'has lost its new text';
    const advice = `to give the migration up, delete ${journal}`;
    throw new SymbolsError('SOURCE_CHANGED', `${target} ${cause}; ${advice}`);
  }
  return isStaged;
}

/**
 * Completes a `write` that a kill or a power cut stopped, and gives the files that it changed.
 *
 * @param journal The `file` of the `UNFINISHED_MIGRATION` warning.
 * @throws {SymbolsError} `SOURCE_CHANGED`, before any change, if a waiting file has been edited.
 */
export function finishMigration(journal: string): string[] {
  checkArgument('journal', journal, aName);
  return onDisk(() => {
    const entries = readJournal(journal);
    const folder = dirname(realPathSync(journal));
    const all = entries.map(({ path, staged, before }) => {
      const target = resolve(folder, path);
      return { target, staged: join(dirname(target), staged), before };
    });
    const waiting = all.filter(({ target, staged, before }) =>
      isWaiting(journal, target, staged, before),
    );
    for (const { staged, target } of waiting) {
      renameFileSync(staged, target, { overwrite: true });
    }
    const present = all.map(({ target }) => target).filter((target) => existsSync(target));
    endJournal(journal, present);
    return waiting.map(({ target }) => target);
  });
}
