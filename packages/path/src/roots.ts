/** A path cut at its root. The three parts always join back into the path. */
export interface RootParts {
  /** `C:`, `\\server\share` or `\\?\C:`. Always empty under POSIX rules. */
  drive: string;
  /** The slash that makes the path start at the top of its drive, or nothing. */
  root: string;
  rest: string;
}

export function splitPosixRoot(path: string): RootParts {
  const root = path.startsWith('/') ? '/' : '';
  return { drive: '', root, rest: path.slice(root.length) };
}

// Two slashes, then two components: server and share, or `?` and a device.
const NETWORK_DRIVE = /^[\\/]{2}(?:\?[\\/]UNC[\\/])?[^\\/]*(?:[\\/][^\\/]*)?/i;
const LETTER_DRIVE = /^[^\\/]:/;

export function splitWindowsRoot(path: string): RootParts {
  const drive = (NETWORK_DRIVE.exec(path) ?? LETTER_DRIVE.exec(path))?.[0] ?? '';
  const next = path[drive.length];
  const root = next === '\\' || next === '/' ? next : '';
  return { drive, root, rest: path.slice(drive.length + root.length) };
}
