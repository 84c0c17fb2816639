import { requireString } from './errors.js';
import { type RootParts, splitPosixRoot, splitWindowsRoot } from './roots.js';

/** The functions whose answers differ between POSIX and Windows. None needs a `this`. */
export interface PathRules {
  /**
   * Cuts a path into its drive, its root slash and the rest.
   *
   * @example
   * win32.splitRoot('c:\\a\\b') // { drive: 'c:', root: '\\', rest: 'a\\b' }
   */
  readonly splitRoot: (path: string) => RootParts;
  /** The last component, extension included. Trailing slashes are ignored; a root gives `''`. */
  readonly fileName: (path: string) => string;
  /**
   * Puts `name` after `path` with one slash between them. It resolves no dots, so the result
   * still means the same when `path` passes through a symbolic link.
   */
  readonly appendPath: (path: string, name: string) => string;
}

interface Syntax {
  slash: string;
  isSlash(character: string): boolean;
  splitRoot(path: string): RootParts;
  /** True where a name follows with no slash, as in `C:name`. */
  isBareDrive(path: string): boolean;
}

function rulesFor({ slash, isSlash, splitRoot, isBareDrive }: Syntax): PathRules {
  function fileName(path: string): string {
    requireString(path, 'path');
    const { rest } = splitRoot(path);
    let end = rest.length;
    while (end > 0 && isSlash(rest[end - 1])) {
      end--;
    }
    let start = end;
    while (start > 0 && !isSlash(rest[start - 1])) {
      start--;
    }
    return rest.slice(start, end);
  }

  function appendPath(path: string, name: string): string {
    requireString(path, 'path');
    requireString(name, 'name');
    if (path === '' || name === '') {
      return path + name;
    }
    let start = 0;
    while (start < name.length && isSlash(name[start])) {
      start++;
    }
    const staysRelative = start === 0 && isBareDrive(path);
    const joint = staysRelative || isSlash(path[path.length - 1]) ? '' : slash;
    return path + joint + name.slice(start);
  }

  return Object.freeze({
    splitRoot(path: string): RootParts {
      requireString(path, 'path');
      return splitRoot(path);
    },
    fileName,
    appendPath,
  });
}

/** POSIX rules: only `/` separates, and a backslash is part of a name. */
export const posix: PathRules = rulesFor({
  slash: '/',
  isSlash: (character) => character === '/',
  splitRoot: splitPosixRoot,
  isBareDrive: () => false,
});

/** Windows rules: both slashes separate, and a path may start with a drive or a share. */
export const win32: PathRules = rulesFor({
  slash: '\\',
  isSlash: (character) => character === '\\' || character === '/',
  splitRoot: splitWindowsRoot,
  isBareDrive: (path) => path.length === 2 && splitWindowsRoot(path).drive === `${path[0]}:`,
});
