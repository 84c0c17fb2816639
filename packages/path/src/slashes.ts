import { oneOf } from '@kit/internal';
import { foldCase } from './case.js';
import { checkArgument, requireString } from './errors.js';
import { beforeSlashes, isLetterDrive, rootLength, type Syntax } from './syntax.js';

/** What separates the names in a path. */
export type Slash = '/' | '\\';

/** Slashes, and joining paths with them. None of these resolves dots. */
export interface SlashRules {
  /** The slash that these rules write. */
  readonly slash: Slash;
  /** True if the path ends in a slash. */
  readonly hasSlash: (path: string) => boolean;
  /** Ends the path in a slash. `''` stays, since a slash would turn it into the root. */
  readonly addSlash: (path: string, slash?: Slash) => string;
  /** Takes every slash off the end, a root's too. */
  readonly removeSlash: (path: string) => string;
  /**
   * Rewrites each slash as `slash`, by default the rules' own. Under POSIX rules a backslash is
   * part of a name and stays, so convert a Windows path with `win32.convertSlashes(path, '/')`.
   */
  readonly convertSlashes: (path: string, slash?: Slash) => string;
  /**
   * Puts `name` after `path` with one slash between them. It resolves no dots, so the result
   * still means the same when `path` passes through a symbolic link.
   */
  readonly appendPath: (path: string, name: string) => string;
  /**
   * Reads each path from where the ones before it lead, so an absolute one starts afresh.
   *
   * @example
   * win32.combinePath('c:\\a', 'b', '\\d', 'e') // 'c:\\d\\e'
   */
  readonly combinePath: (...paths: string[]) => string;
}

const A_SLASH = oneOf(['/', '\\']);

export function slashRules(syntax: Syntax): SlashRules {
  function hasSlash(path: string): boolean {
    requireString(path, 'path');
    return path !== '' && syntax.isSlash(path.charCodeAt(path.length - 1));
  }

  function addSlash(path: string, slash: Slash = syntax.slash): string {
    checkArgument('slash', slash, A_SLASH);
    return hasSlash(path) || path === '' ? path : path + slash;
  }

  function removeSlash(path: string): string {
    requireString(path, 'path');
    return path.slice(0, beforeSlashes(syntax, path, path.length, 0));
  }

  function convertSlashes(path: string, slash: Slash = syntax.slash): string {
    requireString(path, 'path');
    checkArgument('slash', slash, A_SLASH);
    return path.replaceAll(syntax.isWindows ? /[\\/]/g : '/', slash);
  }

  function appendPath(path: string, name: string): string {
    requireString(path, 'path');
    requireString(name, 'name');
    if (path === '' || name === '') {
      return path + name;
    }
    let start = 0;
    while (start < name.length && syntax.isSlash(name.charCodeAt(start))) {
      start++;
    }
    const staysRelative = start === 0 && isLetterDrive(syntax, path);
    const joint = staysRelative || hasSlash(path) ? '' : syntax.slash;
    return path + joint + name.slice(start);
  }

  function combinePath(...paths: string[]): string {
    let drive = '';
    let parts: string[] = [];
    for (const path of paths) {
      requireString(path, 'path');
      const ownDrive = path.slice(0, syntax.driveLength(path));
      const isRooted = rootLength(syntax, path) > ownDrive.length;
      if (isRooted || (ownDrive !== '' && foldCase(ownDrive) !== foldCase(drive))) {
        parts = [];
      }
      drive = ownDrive || drive;
      if (path.length > ownDrive.length) {
        parts.push(path.slice(ownDrive.length));
      }
    }
    const slashed = parts.map((part, index) => (index < parts.length - 1 ? addSlash(part) : part));
    const rest = slashed.join('');
    return syntax.isSlash(rest.charCodeAt(0)) ? drive + rest : appendPath(drive, rest);
  }

  const { slash } = syntax;
  return { slash, hasSlash, addSlash, removeSlash, convertSlashes, appendPath, combinePath };
}
