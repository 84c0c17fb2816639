import { constants } from 'node:fs';
import {
  aBoolean,
  aFileMode,
  aSignal,
  type Rule,
  runAsync,
  runSync,
  type Steps,
  Turns,
} from '@kit/internal';
import { fullPath } from '@kit/path';
import { attempt, checkOptions } from '../errors.js';
import * as system from '../system.js';
import { checkPath } from '../system-path.js';
import type { EncodeTextOptions } from '../text/encode.js';
import { anEncoding } from '../text/encodings.js';
import { type FileContent, type FileContentSync, writeContent } from './content.js';
import { endOfLinks } from './links.js';
import { checkTarget, copyMode, copyOwner, setMode, stagedFile } from './staging.js';

/** The options of `writeFileAtomic`. */
export interface WriteFileOptions extends Omit<EncodeTextOptions, 'replacement'> {
  /** Replace a file that exists. Default: `true`. */
  overwrite?: boolean;
  /** Permission bits, exactly. Default: those of the old file, or `0o666` less the umask. */
  permissions?: number;
  /** Have the new content on disk before returning. Default: `true`. */
  flush?: boolean;
  /** Ends the work with the signal's reason, and keeps the old content. */
  signal?: AbortSignal;
}

const OPTION_RULES: Record<keyof WriteFileOptions, Rule> = {
  encoding: anEncoding,
  bom: aBoolean,
  overwrite: aBoolean,
  permissions: aFileMode,
  flush: aBoolean,
  signal: aSignal,
};

function* writeSteps(path: string, content: FileContent, options: WriteFileOptions): Steps<void> {
  checkOptions('writeFileAtomic', options, OPTION_RULES);
  const { overwrite = true, flush = true, permissions, signal } = options;
  signal?.throwIfAborted();
  const target = overwrite ? yield* attempt('write', path, endOfLinks(path)) : path;
  const old = yield* checkTarget(target, overwrite);
  if (old) {
    // A rename asks only the directory, and would replace a file that is protected.
    yield* attempt('write', path, system.access(target, constants.W_OK));
  }
  // The file is private until it has its final mode.
  const initial = old || permissions !== undefined ? 0o600 : 0o666;
  yield* stagedFile(target, { overwrite, flush, permissions: initial }, function* (file) {
    yield* writeContent(file, content, options);
    if (old) {
      yield* copyOwner(file, old);
    }
    if (permissions !== undefined) {
      yield* setMode(file, permissions);
    } else if (old) {
      yield* copyMode(file, old);
    }
    signal?.throwIfAborted();
  });
}

/** The writes under way to each file, so that the last call is the one that stays. */
const queues = new Map<string, { turns: Turns; length: number }>();

/**
 * Replaces a file's content all at once: a reader, a crash or a full disk finds either the old
 * content or the new. It writes through a symbolic link, and keeps the mode and the owner.
 *
 * @example
 * await writeFileAtomic('settings.json', JSON.stringify(settings));
 */
export async function writeFileAtomic(
  path: string,
  content: FileContent,
  options: WriteFileOptions = {},
): Promise<void> {
  checkPath(path);
  const key = fullPath(path);
  const queue = queues.get(key) ?? { turns: new Turns(), length: 0 };
  queues.set(key, queue);
  queue.length++;
  try {
    await queue.turns.alone(() => runAsync(writeSteps(path, content, options)));
  } finally {
    if (--queue.length === 0) {
      queues.delete(key);
    }
  }
}

/** The blocking form of {@link writeFileAtomic}. */
export function writeFileAtomicSync(
  path: string,
  content: FileContentSync,
  options: WriteFileOptions = {},
): void {
  runSync(writeSteps(path, content, options));
}
