import { aBoolean, anInteger, describeValue } from '@kit/internal';
import { checkArgument, checkOptions, PathError, requireString } from './errors.js';
import { beforeSlashes, DOT, rootLength, type Syntax } from './syntax.js';

/** Where a path's last component lies, in UTF-16 code units. */
export interface NameOffsets {
  nameStart: number;
  /** At the dot. Equal to `nameEnd` if there is no extension. */
  extensionStart: number;
  /** The path's length, less any trailing slashes. */
  nameEnd: number;
}

/**
 * The last component of a path and the directory before it. Trailing slashes are ignored, and
 * the dots that begin a name start no extension: `.rc` and `..` have none.
 */
export interface NameRules {
  /** Where the file name and its extension start. */
  readonly nameOffsets: (path: string) => NameOffsets;
  /** The last component, extension included. A root gives `''`. */
  readonly fileName: (path: string) => string;
  /** The last component without its extension. */
  readonly stem: (path: string) => string;
  /** The last component's extension with its dot, or `''`. */
  readonly extension: (path: string) => string;
  /**
   * The directory that holds `path`, or the one `levels` above that. It stops at the root, and
   * gives `''` when a relative path has no directory left. Dots are names like any other.
   *
   * @example
   * posix.dirName('/a/b/c/f.txt', 1) // '/a/b'
   */
  readonly dirName: (path: string, levels?: number) => string;
  /** The text before the last slash, so `/a` gives `''`. {@link dirName} keeps the root. */
  readonly removeFileName: (path: string) => string;
  /** Puts `name` in place of the last component. */
  readonly replaceFileName: (path: string, name: string) => string;
  /** With `leadingDot`, a name such as `.rc` is all extension, as it is for `_splitpath`. */
  readonly removeExtension: (path: string, options?: { leadingDot?: boolean }) => string;
  /** Sets the extension, given with or without its dot; `''` removes it. */
  readonly replaceExtension: (path: string, extension: string) => string;
}

/** Where the extension of the name from `start` to `end` begins, or `end`. */
export function extensionStart(
  path: string,
  start: number,
  end: number,
  leadingDot: boolean,
): number {
  let stemStart = start;
  while (!leadingDot && stemStart < end && path.charCodeAt(stemStart) === DOT) {
    stemStart++;
  }
  for (let at = end - 1; at >= stemStart; at--) {
    if (path.charCodeAt(at) === DOT) {
      return at;
    }
  }
  return end;
}

export function dotted(extension: string | null | undefined): string {
  if (!extension) {
    return '';
  }
  return extension.startsWith('.') ? extension : `.${extension}`;
}

const LEVELS = anInteger(0);

export function nameRules(syntax: Syntax): NameRules {
  function locate(path: string, leadingDot = false): NameOffsets {
    requireString(path, 'path');
    const rootEnd = rootLength(syntax, path);
    const nameEnd = beforeSlashes(syntax, path, path.length, rootEnd);
    const nameStart = Math.max(syntax.lastSlash(path, nameEnd) + 1, rootEnd);
    const dot = extensionStart(path, nameStart, nameEnd, leadingDot);
    return { nameStart, extensionStart: dot, nameEnd };
  }

  function between(from: keyof NameOffsets, to: keyof NameOffsets): (path: string) => string {
    return (path) => {
      const offsets = locate(path);
      return path.slice(offsets[from], offsets[to]);
    };
  }

  function dirName(path: string, levels = 0): string {
    requireString(path, 'path');
    checkArgument('levels', levels, LEVELS);
    const rootEnd = rootLength(syntax, path);
    let end = beforeSlashes(syntax, path, path.length, rootEnd);
    for (let removed = 0; removed <= levels && end > rootEnd; removed++) {
      const start = Math.max(syntax.lastSlash(path, end) + 1, rootEnd);
      end = beforeSlashes(syntax, path, start, rootEnd);
    }
    return path.slice(0, end);
  }

  function removeFileName(path: string): string {
    requireString(path, 'path');
    return path.slice(0, Math.max(syntax.lastSlash(path, path.length), syntax.driveLength(path)));
  }

  function replaceFileName(path: string, name: string): string {
    requireOneName(name, 'name');
    const { nameStart, nameEnd } = locate(path);
    const endsInShare = nameStart > 2 && nameStart === syntax.driveLength(path);
    return (
      path.slice(0, nameStart) + (endsInShare ? syntax.slash : '') + name + path.slice(nameEnd)
    );
  }

  function removeExtension(path: string, options: { leadingDot?: boolean } = {}): string {
    checkOptions('removeExtension', options, { leadingDot: aBoolean });
    const { extensionStart, nameEnd } = locate(path, options.leadingDot);
    return path.slice(0, extensionStart) + path.slice(nameEnd);
  }

  function replaceExtension(path: string, extension: string): string {
    requireOneName(extension, 'extension');
    const { nameStart, extensionStart, nameEnd } = locate(path);
    if (['', '.', '..'].includes(path.slice(nameStart, nameEnd))) {
      const message = `${describeValue(path)} has no file name to give an extension`;
      throw new PathError('INVALID_ARGUMENT', message);
    }
    return path.slice(0, extensionStart) + dotted(extension) + path.slice(nameEnd);
  }

  function requireOneName(text: string, argument: string): void {
    requireString(text, argument);
    if (syntax.lastSlash(text, text.length) >= 0) {
      const message = `${argument} must hold no slash, got ${describeValue(text)}`;
      throw new PathError('INVALID_ARGUMENT', message);
    }
  }

  return {
    nameOffsets: (path) => locate(path),
    fileName: between('nameStart', 'nameEnd'),
    stem: between('nameStart', 'extensionStart'),
    extension: between('extensionStart', 'nameEnd'),
    dirName,
    removeFileName,
    replaceFileName,
    removeExtension,
    replaceExtension,
  };
}
