import { aBoolean, aString, describeValue } from '@kit/internal';
import { foldCase } from './case.js';
import type { DotRules } from './dots.js';
import { checkOptions, PathError, requireString } from './errors.js';
import type { NameRules } from './names.js';
import type { PartRules } from './parts.js';
import type { SlashRules } from './slashes.js';
import { componentsOf, type Syntax } from './syntax.js';
import { isDeviceName } from './validity.js';

/** The options of `fullPath`. */
export interface FullPathOptions {
  /** Where relative paths start. Default: the process's directory, or the root in a browser. */
  cwd?: string;
}

/** The options of `samePath`, `isInside` and their like. */
export interface ComparePathOptions extends FullPathOptions {
  /** Default: `true` under Windows rules, `false` under POSIX rules. */
  ignoreCase?: boolean;
}

/** Where a path leads, judged by its text. None of these sees symbolic links. */
export interface PlaceRules {
  /** True if the path means the same from any directory. On Windows `\a` and `C:a` do not. */
  readonly isAbsolute: (path: string) => boolean;
  /** The path made absolute and clean. On a drive other than that of `cwd`, it starts at the root. */
  readonly fullPath: (path: string, options?: FullPathOptions) => string;
  /** True if the two have the same full path. `\\?\C:\a` is the same as `C:\a`. */
  readonly samePath: (first: string, second: string, options?: ComparePathOptions) => boolean;
  /** True if `path` is `directory` or lies below it. `/out2` is not inside `/out`. */
  readonly isInside: (directory: string, path: string, options?: ComparePathOptions) => boolean;
  /** The way from a directory to a path: `.` to itself, and the full path to another drive. */
  readonly relativePath: (directory: string, to: string, options?: ComparePathOptions) => string;
  /**
   * The name by which one file refers to another, as a project file does to its sources.
   *
   * @example
   * posix.relativeName('/app/build/app.proj', '/app/src/main.c') // '../src/main.c'
   */
  readonly relativeName: (fromFile: string, to: string, options?: ComparePathOptions) => string;
  /**
   * Joins an untrusted name, such as an archive's entry, to a directory, and cleans the result.
   *
   * @throws {PathError} `PATH_ESCAPES` if the name is absolute or climbs out, even for a moment,
   * or under Windows rules if it names a drive, a device such as `NUL`, or a stream.
   */
  readonly resolveInside: (directory: string, name: string) => string;
}

const COMPARE_RULES = { cwd: aString, ignoreCase: aBoolean };

const LONG_SHARE_PREFIX = /^\\\\\?\\UNC\\/i;
const LONG_DRIVE_PREFIX = /^\\\\[?.]\\(?=.:$)/;
// Windows drops the dots and spaces that end a name, so `.. ` may be read as `..`.
const DOTS_AND_SPACES = /^[. ]+$/;

type Basics = DotRules & NameRules & PartRules & SlashRules;

/** How two full paths relate: the levels up from the first, and then the names down. */
interface Route {
  up: number;
  down: string[];
}

export function placeRules(syntax: Syntax, basics: Basics): PlaceRules {
  const { appendPath, clean, combinePath, dirName, splitRoot } = basics;

  function isAbsolute(path: string): boolean {
    const { drive, root } = splitRoot(path);
    const isNetwork = drive !== '' && syntax.isSlash(drive.charCodeAt(0));
    return isNetwork || (root !== '' && (drive !== '' || !syntax.isWindows));
  }

  function fullPath(path: string, options: FullPathOptions = {}): string {
    checkOptions('fullPath', options, { cwd: aString });
    if (isAbsolute(path)) {
      return clean(path);
    }
    const { cwd = '' } = options;
    const start = isAbsolute(cwd) ? cwd : combinePath(processDirectory(), cwd);
    const { drive, rest } = splitRoot(combinePath(start, path));
    return clean(appendPath(drive + syntax.slash, rest));
  }

  function processDirectory(): string {
    const directory = globalThis.process?.cwd?.() ?? syntax.slash;
    const isForeign = globalThis.process?.platform === 'win32' && !syntax.isWindows;
    return isForeign ? directory.replace(/^.:/, '').replaceAll('\\', '/') : directory;
  }

  /** Gives `undefined` if the two are on different drives. */
  function route(
    caller: string,
    from: string,
    to: string,
    options: ComparePathOptions,
  ): Route | undefined {
    checkOptions(caller, options, COMPARE_RULES);
    const { cwd, ignoreCase = syntax.isWindows } = options;
    const start = splitRoot(fullPath(from, { cwd }));
    const end = splitRoot(fullPath(to, { cwd }));
    if (driveKey(start.drive) !== driveKey(end.drive)) {
      return undefined;
    }
    const keyOf = ignoreCase ? foldCase : String;
    return routeBetween(componentsOf(syntax, start.rest), componentsOf(syntax, end.rest), keyOf);
  }

  function samePath(first: string, second: string, options: ComparePathOptions = {}): boolean {
    const found = route('samePath', first, second, options);
    return found?.up === 0 && found.down.length === 0;
  }

  function isInside(directory: string, path: string, options: ComparePathOptions = {}): boolean {
    return route('isInside', directory, path, options)?.up === 0;
  }

  function relativePath(directory: string, to: string, options: ComparePathOptions = {}): string {
    const found = route('relativePath', directory, to, options);
    if (!found) {
      return fullPath(to, { cwd: options.cwd });
    }
    const names = ['.', ...Array<string>(found.up).fill('..'), ...found.down];
    return clean(names.join(syntax.slash));
  }

  function resolveInside(directory: string, name: string): string {
    requireString(directory, 'directory');
    requireString(name, 'name');
    if (directory === '' || directory.includes('\0') || name.includes('\0')) {
      const got = `${describeValue(directory)} and ${describeValue(name)}`;
      const message = `resolveInside needs a directory, and no NUL in it or the name; got ${got}`;
      throw new PathError('INVALID_ARGUMENT', message);
    }
    const inner = clean(name);
    const reason = escapeOf(inner);
    if (reason) {
      const message = `${describeValue(name)} would leave ${directory}: ${reason}`;
      throw new PathError('PATH_ESCAPES', message);
    }
    return inner === '.' ? clean(directory) : clean(appendPath(directory, inner));
  }

  function escapeOf(cleanName: string): string | undefined {
    const { drive, root, rest } = splitRoot(cleanName);
    if (drive !== '' || root !== '') {
      return 'it starts at a root or a drive';
    }
    const names = rest === '.' ? [] : componentsOf(syntax, rest);
    if (names[0] === '..') {
      return 'it climbs above it';
    }
    const special = syntax.isWindows ? names.find(isSpecialOnWindows) : undefined;
    return special && `Windows does not take ${describeValue(special)} for a plain name`;
  }

  return {
    isAbsolute,
    fullPath,
    samePath,
    isInside,
    relativePath,
    relativeName: (fromFile, to, options) => relativePath(dirName(fromFile), to, options),
    resolveInside,
  };
}

function driveKey(drive: string): string {
  return foldCase(drive.replace(LONG_SHARE_PREFIX, '\\\\').replace(LONG_DRIVE_PREFIX, ''));
}

function routeBetween(from: string[], to: string[], keyOf: (name: string) => string): Route {
  const shortest = Math.min(from.length, to.length);
  let shared = 0;
  while (shared < shortest && keyOf(from[shared]) === keyOf(to[shared])) {
    shared++;
  }
  return { up: from.length - shared, down: to.slice(shared) };
}

function isSpecialOnWindows(name: string): boolean {
  return name.includes(':') || DOTS_AND_SPACES.test(name) || isDeviceName(name);
}
