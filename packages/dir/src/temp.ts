import { tmpdir } from 'node:os';
import {
  aNamePart,
  aString,
  quietly,
  randomName,
  runAsync,
  runSync,
  type Steps,
} from '@kit/internal';
import { appendPath } from '@kit/path';
import { attempt, checkOptions } from './errors.js';
import { removeSteps } from './remove.js';
import * as system from './system.js';

/** The options of `makeTempDir`. */
export interface TempDirOptions {
  /** What the name starts with. Default: `tmp-`. */
  prefix?: string;
  /** Where to make it. Default: the system's temporary directory. */
  parent?: string;
}

/** A private directory that is removed, with all it holds, on `close` or when the process exits. */
export interface TempDir extends AsyncDisposable {
  /** A real path: absolute, and through no link. */
  readonly path: string;
  close(): Promise<void>;
}

/** The blocking form of {@link TempDir}. */
export interface TempDirSync extends Disposable {
  readonly path: string;
  close(): void;
}

const EVERYTHING = { clear: true, force: true };

const unclosed = new Set<string>();

function removeUnclosed(): void {
  for (const path of unclosed) {
    runSync(quietly(removeSteps(path, EVERYTHING)));
  }
}

function* makeSteps(options: TempDirOptions): Steps<string> {
  checkOptions('makeTempDir', options, { prefix: aNamePart, parent: aString });
  const { prefix = 'tmp-', parent = tmpdir() } = options;
  const realParent = yield* attempt('make a directory in', parent, system.realPath(parent));
  const path = appendPath(realParent, prefix + randomName());
  yield* attempt('make', path, system.mkdir(path, 0o700));
  if (unclosed.size === 0) {
    process.on('exit', removeUnclosed);
  }
  unclosed.add(path);
  return path;
}

function* closeSteps(path: string): Steps<void> {
  if (!unclosed.has(path)) {
    return;
  }
  yield* removeSteps(path, EVERYTHING);
  unclosed.delete(path);
  if (unclosed.size === 0) {
    process.off('exit', removeUnclosed);
  }
}

/**
 * Makes a temporary directory that only this user can enter.
 *
 * @example
 * await using work = await makeTempDir({ prefix: 'build-' });
 */
export async function makeTempDir(options: TempDirOptions = {}): Promise<TempDir> {
  const path = await runAsync(makeSteps(options));
  const close = (): Promise<void> => runAsync(closeSteps(path));
  return { path, close, [Symbol.asyncDispose]: close };
}

/** The blocking form of {@link makeTempDir}. */
export function makeTempDirSync(options: TempDirOptions = {}): TempDirSync {
  const path = runSync(makeSteps(options));
  const close = (): void => runSync(closeSteps(path));
  return { path, close, [Symbol.dispose]: close };
}
