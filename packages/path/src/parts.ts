import { aString, type Rule } from '@kit/internal';
import { checkOptions, PathError, requireString } from './errors.js';
import { dotted, extensionStart } from './names.js';
import { beforeSlashes, COLON, isLetterDrive, rootLength, type Syntax } from './syntax.js';

/** A path cut at its root. The three parts always join back into the path. */
export interface RootParts {
  /** `C:`, `\\server\share` or `\\?\C:`. Always empty under POSIX rules. */
  drive: string;
  /** The slash that makes the path start at the top of its drive, or nothing. */
  root: string;
  rest: string;
}

/** A path cut as C's `_splitpath` cuts it. The four parts always join back into the path. */
export interface PathParts {
  /** A letter and a colon. A share is part of `dir`. Always empty under POSIX rules. */
  drive: string;
  /** With its last slash. */
  dir: string;
  /** Without its extension. */
  name: string;
  /** With its dot. */
  ext: string;
}

/** Where a path leads on a network. */
export interface VolumeParts {
  server: string;
  /** A drive letter or a share, followed by a colon. */
  volume: string;
  /** Without a last slash, unless it is the root. */
  dir: string;
  file: string;
}

/** Taking a path apart, and putting it together. */
export interface PartRules {
  /**
   * Cuts a path into its drive, its root slash and the rest.
   *
   * @example
   * win32.splitRoot('c:\\a\\b') // { drive: 'c:', root: '\\', rest: 'a\\b' }
   */
  readonly splitRoot: (path: string) => RootParts;
  /**
   * Cuts a path into drive, directory, name and extension. Under Windows rules it is exactly
   * `_splitpath`, for which the last dot always starts an extension, even in `.rc`.
   *
   * @example
   * win32.splitPath('c:\\a\\b.txt') // { drive: 'c:', dir: '\\a\\', name: 'b', ext: '.txt' }
   */
  readonly splitPath: (path: string) => PathParts;
  /**
   * Joins the parts as `_makepath` does, adding the colon, slash and dot that they lack. A
   * `drive` that is a share stays whole.
   */
  readonly makePath: (parts: { [Part in keyof PathParts]?: string | null }) => string;
  /**
   * Cuts a path into server, volume, directory and file.
   *
   * @example
   * win32.splitVolume('\\\\srv\\pub\\d\\f') // { server: 'srv', volume: 'pub:', dir: '\\d', file: 'f' }
   */
  readonly splitVolume: (path: string) => VolumeParts;
  /**
   * Takes the last component off a path; call it again on `parent` for the one before. A drive
   * or share is one component. Gives `undefined` when none is left.
   *
   * @example
   * posix.splitLast('/a/b/') // { parent: '/a', name: 'b' }
   */
  readonly splitLast: (path: string) => { parent: string; name: string } | undefined;
}

const aPart: Rule = {
  expected: 'a string or null',
  accepts: (value) => value === null || aString.accepts(value),
};
const PART_RULES = { drive: aPart, dir: aPart, name: aPart, ext: aPart };

const SHARE = /^[\\/]{2}(?:\?[\\/]UNC[\\/]|(?![?.][\\/]))([^\\/]*)[\\/]?(.*)$/is;
const DEVICE_PREFIX = /^[\\/]{2}[?.][\\/]/;

export function partRules(syntax: Syntax): PartRules {
  function splitRoot(path: string): RootParts {
    requireString(path, 'path');
    const driveEnd = syntax.driveLength(path);
    const rootEnd = rootLength(syntax, path);
    return {
      drive: path.slice(0, driveEnd),
      root: path.slice(driveEnd, rootEnd),
      rest: path.slice(rootEnd),
    };
  }

  function splitPath(path: string): PathParts {
    requireString(path, 'path');
    const dirStart = syntax.isWindows && path.length > 1 && path.charCodeAt(1) === COLON ? 2 : 0;
    const nameStart = Math.max(syntax.lastSlash(path, path.length) + 1, dirStart);
    const extStart = extensionStart(path, nameStart, path.length, syntax.isWindows);
    return {
      drive: path.slice(0, dirStart),
      dir: path.slice(dirStart, nameStart),
      name: path.slice(nameStart, extStart),
      ext: path.slice(extStart),
    };
  }

  function makePath(parts: Parameters<PartRules['makePath']>[0]): string {
    checkOptions('makePath', parts, PART_RULES);
    const drive = parts.drive ?? '';
    const dir = parts.dir ?? '';
    const needsSlash = dir !== '' && !syntax.isSlash(dir.charCodeAt(dir.length - 1));
    const rest = dir + (needsSlash ? syntax.slash : '') + (parts.name ?? '') + dotted(parts.ext);
    if (drive === '') {
      return rest;
    }
    if (!syntax.isWindows) {
      throw new PathError('INVALID_ARGUMENT', `makePath: a POSIX path has no drive, got ${drive}`);
    }
    const share = drive.slice(0, syntax.driveLength(drive));
    if (share.length <= 2) {
      return `${drive[0]}:${rest}`;
    }
    const isJoined = rest === '' || syntax.isSlash(rest.charCodeAt(0));
    return share + (isJoined ? '' : syntax.slash) + rest;
  }

  function splitVolume(path: string): VolumeParts {
    const { drive, root } = splitRoot(path);
    const share = SHARE.exec(drive);
    const volume = share ? share[2] : drive.replace(DEVICE_PREFIX, '');
    const rootEnd = drive.length + root.length;
    const fileStart = Math.max(syntax.lastSlash(path, path.length) + 1, rootEnd);
    return {
      server: share?.[1] ?? '',
      volume: volume === '' || isLetterDrive(syntax, volume) ? volume : `${volume}:`,
      dir: path.slice(drive.length, beforeSlashes(syntax, path, fileStart, rootEnd)),
      file: path.slice(fileStart),
    };
  }

  function splitLast(path: string): { parent: string; name: string } | undefined {
    const { drive, root } = splitRoot(path);
    const rootEnd = drive.length + root.length;
    const end = beforeSlashes(syntax, path, path.length, rootEnd);
    if (end === rootEnd) {
      return drive === '' ? undefined : { parent: '', name: drive };
    }
    const start = Math.max(syntax.lastSlash(path, end) + 1, rootEnd);
    const parent = path.slice(0, beforeSlashes(syntax, path, start, rootEnd));
    return { parent, name: path.slice(start, end) };
  }

  return { splitRoot, splitPath, makePath, splitVolume, splitLast };
}
