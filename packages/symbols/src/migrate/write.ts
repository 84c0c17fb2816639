import { accessSync, constants, rmSync } from 'node:fs';
import { copyFileSync, realPathSync, renameFileSync, writeFileAtomicSync } from '@kit/filehdl';
import { decodeSavedText, messageOf } from '@kit/internal';
import { onDisk, type ProgressOptions, SymbolsError, withProgress } from '../errors.js';
import { readBytes, systemFailure } from '../files.js';
import { encodeLike } from './encoding.js';
import type { FileChange } from './front-end.js';
import { beginJournal, endJournal, type Swap, stagingPathFor } from './journal.js';

interface Replacement extends Swap {
  newBytes: Uint8Array;
}

function changed(file: string): SymbolsError {
  return new SymbolsError('SOURCE_CHANGED', `${file} has changed since it was loaded`);
}

function prepare({ file, before, after }: FileChange): Replacement {
  const oldBytes = readBytes(file, 'the source file');
  if (decodeSavedText(oldBytes).text !== before) {
    throw changed(file);
  }
  const target = realPathSync(file);
  try {
    accessSync(target, constants.W_OK);
  } catch (error) {
    throw systemFailure(`write ${file}`, error);
  }
  const staged = stagingPathFor(target);
  return { target, staged, oldBytes, newBytes: encodeLike(oldBytes, after, file) };
}

/** A file that is in a project under two names is written once. */
function oncePerFile(replacements: Replacement[]): Replacement[] {
  const byTarget = new Map<string, Replacement>();
  for (const replacement of replacements) {
    const { target, newBytes } = replacement;
    if (Buffer.compare(byTarget.get(target)?.newBytes ?? newBytes, newBytes) !== 0) {
      throw new SymbolsError('CONFLICT', `${target} has two names, and other edits under each`);
    }
    byTarget.set(target, replacement);
  }
  return [...byTarget.values()];
}

function restore(replaced: Replacement[], cause: unknown): void {
  const lost = replaced.filter(({ target, oldBytes }) => {
    try {
      writeFileAtomicSync(target, oldBytes);
      return false;
    } catch {
      return true;
    }
  });
  if (lost.length > 0) {
    const names = lost.map(({ target }) => target).join(', ');
    const message = `${messageOf(cause)}; these are migrated and could not be put back: ${names}`;
    throw new SymbolsError('IO_ERROR', message, { cause });
  }
}

function swapIn(root: string, replacements: Replacement[]): void {
  for (const { target, oldBytes } of replacements) {
    if (!readBytes(target, 'the source file').equals(oldBytes)) {
      throw changed(target);
    }
  }
  const journal = beginJournal(root, replacements);
  const replaced: Replacement[] = [];
  try {
    for (const replacement of replacements) {
      renameFileSync(replacement.staged, replacement.target, { overwrite: true });
      replaced.push(replacement);
    }
  } catch (error) {
    restore(replaced, error);
    throw error;
  } finally {
    const targets = replaced.map(({ target }) => target);
    endJournal(journal, targets);
  }
}

/** Every new file is whole and on disk before the first takes the place of an old one. */
export function writeChanges(
  root: string,
  changes: readonly FileChange[],
  options: ProgressOptions,
): void {
  onDisk(() => {
    const replacements = oncePerFile(changes.map(prepare));
    try {
      for (const { target, staged, newBytes } of withProgress(replacements, options)) {
        // The copy is for its mode and owner, which the write keeps.
        copyFileSync(target, staged, { preserveOwner: true });
        writeFileAtomicSync(staged, newBytes);
      }
      if (replacements.length > 0) {
        swapIn(root, replacements);
      }
    } finally {
      for (const { staged } of replacements) {
        rmSync(staged, { force: true });
      }
    }
  });
}
