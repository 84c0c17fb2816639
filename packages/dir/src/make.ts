import type { FileInfo } from '@kit/filehdl';
import {
  aBoolean,
  aFileMode,
  aString,
  hasCode,
  quietly,
  type Rule,
  runAsync,
  runSync,
  type Steps,
} from '@kit/internal';
import { appendPath, dirName, splitLast, splitRoot } from '@kit/path';
import { copyOwner, ifAllowed } from './attributes.js';
import { DirCursor } from './cursor.js';
import { attempt, checkOptions, checkPath, DirError, failure } from './errors.js';
import { requireDirectory, statusSteps } from './status.js';
import * as system from './system.js';

/** The options of `makeDir`. */
export interface MakeDirOptions {
  /** Make missing parents too, and accept a directory that exists. Default: `false`. */
  parents?: boolean;
  /** Permission bits that each new directory is created with, less the umask. Default: `0o777`. */
  permissions?: number;
  /** @deprecated The same as `permissions`. */
  mode?: number;
  /** A directory whose exact permissions, and owner and group if allowed, the new one takes. */
  template?: string;
  /** With `false`, a symbolic link anywhere in the path is an error. Default: `true`. */
  followLinks?: boolean;
}

const OPTION_RULES: Record<keyof MakeDirOptions, Rule> = {
  parents: aBoolean,
  permissions: aFileMode,
  mode: aFileMode,
  template: aString,
  followLinks: aBoolean,
};

// A parent is no use unless its owner can create something in it.
const PARENT_BITS = 0o300;

/** Makes the missing directories above `path`, and gives them, outermost first. */
export function* makeParents(path: string, mode = 0o777): Steps<string[]> {
  const missing: string[] = [];
  for (let parent = dirName(path); splitRoot(parent).rest !== ''; parent = dirName(parent)) {
    if ((yield* statusSteps(parent)) !== 'missing') {
      break;
    }
    missing.unshift(parent);
  }
  const made: string[] = [];
  try {
    for (const parent of missing) {
      if (yield* makeOne(parent, parent, mode | PARENT_BITS, true)) {
        made.push(parent);
      }
    }
    return made;
  } catch (error) {
    yield* unmake(made);
    throw error;
  }
}

/** Takes back {@link makeParents}. A directory that has been put to use stays. */
export function* unmake(made: string[]): Steps<void> {
  for (const path of made.toReversed()) {
    yield* quietly(system.rmdir(path));
  }
}

/** Gives `false` if it `mayExist` and does. */
function* makeOne(path: string, location: string, mode: number, mayExist: boolean): Steps<boolean> {
  try {
    yield* system.mkdir(location, mode);
    return true;
  } catch (cause) {
    if (hasCode(cause, 'ENOENT')) {
      const message = `cannot make ${path}: its parent directory does not exist`;
      throw new DirError('PARENT_MISSING', message, { cause, path });
    }
    // A read-only file system, or a Windows drive, refuses before it looks for the name.
    const isThere = hasCode(cause, 'EEXIST', 'EPERM', 'EACCES', 'EROFS', 'EISDIR') && mayExist;
    if (isThere && (yield* attempt('make', path, system.type(location))) === 'directory') {
      return false;
    }
    throw failure('make', path, cause);
  }
}

interface Plan {
  parents: boolean;
  mode: number;
  /** What the last directory ends up with. Until then it is private. */
  template: FileInfo | undefined;
}

function* makeFollowingLinks(path: string, { parents, mode, template }: Plan): Steps<void> {
  const made = parents ? yield* makeParents(path, mode) : [];
  try {
    if ((yield* makeOne(path, path, template ? 0o700 : mode, parents)) && template) {
      made.push(path);
      yield* attempt('make', path, applyTemplate(path, template));
    }
  } catch (error) {
    yield* unmake(made);
    throw error;
  }
}

function* makeWithoutLinks(path: string, plan: Plan): Steps<void> {
  const { drive, root, rest } = splitRoot(path);
  const names: string[] = [];
  for (let step = splitLast(rest); step; step = splitLast(step.parent)) {
    names.unshift(step.name);
  }
  const last = names.pop() ?? '.';
  const cursor = new DirCursor();
  try {
    yield* cursor.down(drive + root || '.');
    for (const name of names) {
      yield* enterParent(cursor, name, path, plan);
    }
    yield* makeLast(cursor, last, path, plan);
  } finally {
    yield* cursor.close();
  }
}

function* enterParent(cursor: DirCursor, name: string, path: string, plan: Plan): Steps<void> {
  try {
    return yield* cursor.down(name);
  } catch (cause) {
    if (!hasCode(cause, 'NOT_FOUND')) {
      throw cause;
    }
    if (!plan.parents) {
      const message = `cannot make ${path}: ${appendPath(cursor.path, name)} does not exist`;
      throw new DirError('PARENT_MISSING', message, { cause, path });
    }
  }
  yield* makeOne(appendPath(cursor.path, name), cursor.locate(name), plan.mode | PARENT_BITS, true);
  yield* cursor.down(name);
}

function* makeLast(cursor: DirCursor, name: string, path: string, plan: Plan): Steps<void> {
  const { parents, mode, template } = plan;
  const location = cursor.locate(name);
  const type = yield* attempt('make', path, system.type(location, { followLinks: false }));
  const isNew =
    type !== 'symlink' && (yield* makeOne(path, location, template ? 0o700 : mode, parents));
  // This refuses a link, also one that has only just come.
  yield* cursor.down(name);
  if (isNew && template) {
    yield* attempt('make', path, applyTemplate(cursor.locate('.'), template));
  }
}

function* applyTemplate(location: string, template: FileInfo): Steps<void> {
  yield* copyOwner(location, template);
  yield* ifAllowed(system.setAttributes(location, { permissions: template.permissions }));
}

function* makeSteps(path: string, options: MakeDirOptions): Steps<void> {
  checkOptions('makeDir', options, OPTION_RULES);
  checkPath(path);
  const { parents = false, permissions = options.mode, followLinks = true } = options;
  const mode = permissions ?? 0o777;
  const model =
    options.template === undefined
      ? undefined
      : yield* requireDirectory('take as a template', options.template, true);
  const template = model && { ...model, permissions: permissions ?? model.permissions };
  yield* (followLinks ? makeFollowingLinks : makeWithoutLinks)(path, { parents, mode, template });
}

/**
 * Makes a directory.
 *
 * @throws {DirError} `ALREADY_EXISTS` if the name is taken; `PARENT_MISSING` if there is no parent;
 * `PATH_REDIRECTED` for a link that must not be followed.
 */
export function makeDir(path: string, options: MakeDirOptions = {}): Promise<void> {
  return runAsync(makeSteps(path, options));
}

/** The blocking form of {@link makeDir}. */
export function makeDirSync(path: string, options: MakeDirOptions = {}): void {
  runSync(makeSteps(path, options));
}
