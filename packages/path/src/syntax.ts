/** The few facts in which POSIX and Windows paths differ. Everything else is built on them. */
export interface Syntax {
  isWindows: boolean;
  slash: '/' | '\\';
  /** Tests a UTF-16 code unit. */
  isSlash(code: number): boolean;
  /** How much of `path` names a drive: `C:`, `\\server\share` or `\\?\C:`. */
  driveLength(path: string): number;
  /** The index of the last slash before `end`, or -1. */
  lastSlash(path: string, end: number): number;
}

export const DOT = 0x2e;
export const COLON = 0x3a;
const SLASH = 0x2f;
const BACKSLASH = 0x5c;

export const POSIX: Syntax = {
  isWindows: false,
  slash: '/',
  isSlash: (code) => code === SLASH,
  driveLength: () => 0,
  lastSlash(path, end) {
    let at = end - 1;
    while (at >= 0 && path.charCodeAt(at) !== SLASH) {
      at--;
    }
    return at;
  },
};

// Two slashes, then two components: server and share, or `?` and a device.
const NETWORK_DRIVE = /^[\\/]{2}(?:\?[\\/]UNC[\\/])?[^\\/]*(?:[\\/][^\\/]*)?/i;

function isEitherSlash(code: number): boolean {
  return code === BACKSLASH || code === SLASH;
}

export const WINDOWS: Syntax = {
  isWindows: true,
  slash: '\\',
  isSlash: isEitherSlash,
  driveLength(path) {
    if (path.length < 2) {
      return 0;
    }
    if (isEitherSlash(path.charCodeAt(0))) {
      return NETWORK_DRIVE.exec(path)?.[0].length ?? 0;
    }
    return path.charCodeAt(1) === COLON ? 2 : 0;
  },
  lastSlash(path, end) {
    let at = end - 1;
    while (at >= 0 && !isEitherSlash(path.charCodeAt(at))) {
      at--;
    }
    return at;
  },
};

/** How much of `path` is its drive and root slash. */
export function rootLength(syntax: Syntax, path: string): number {
  const drive = syntax.driveLength(path);
  return drive < path.length && syntax.isSlash(path.charCodeAt(drive)) ? drive + 1 : drive;
}

/** Moves `end` back over slashes, but not past `floor`. */
export function beforeSlashes(syntax: Syntax, path: string, end: number, floor: number): number {
  let at = end;
  while (at > floor && syntax.isSlash(path.charCodeAt(at - 1))) {
    at--;
  }
  return at;
}

/** The names in `text`, without the empty ones that doubled slashes leave. */
export function componentsOf(syntax: Syntax, text: string): string[] {
  return text.split(syntax.isWindows ? /[\\/]/ : '/').filter((name) => name !== '');
}

/** True for `C:`, after which a name follows with no slash. */
export function isLetterDrive(syntax: Syntax, path: string): boolean {
  return path.length === 2 && path[1] === ':' && syntax.driveLength(path) === 2;
}
