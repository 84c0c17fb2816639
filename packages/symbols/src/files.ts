import { readFileSync, statSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { explainSystemError } from '@kit/internal';
import { SymbolsError } from './errors.js';

/** Node's longest string has a little over 536 million characters. */
const LARGEST_FILE = 500_000_000;

/** `action` completes "cannot ...". */
export function systemFailure(action: string, error: unknown): SymbolsError {
  const { code, reason } = explainSystemError(error);
  return new SymbolsError(code, `cannot ${action}: ${reason}`, { cause: error });
}

/** `what` says what the file is for, as in "the rules file". */
export function readBytes(path: string, what: string): Buffer {
  try {
    // Asked twice, since a pipe has no size until it is read.
    const bytes = statSync(path).size <= LARGEST_FILE ? readFileSync(path) : undefined;
    if (bytes && bytes.length <= LARGEST_FILE) {
      return bytes;
    }
  } catch (error) {
    throw systemFailure(`read ${what} ${path}`, error);
  }
  throw new SymbolsError('TOO_LARGE', `${what} ${path} has more than ${LARGEST_FILE} bytes`);
}

/** The way from `folder` to `path`, with forward slashes on any system. */
export function portablePath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

export function isInside(folder: string, path: string): boolean {
  const way = portablePath(folder, path);
  return way !== '..' && !way.startsWith('../') && !isAbsolute(way);
}

export function hasUtf8Mark(bytes: Uint8Array): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}
