import { requireString } from './errors.js';
import { DOT, rootLength, type Syntax } from './syntax.js';

/** Resolving `.` and `..` in the text alone. After a symbolic link, `..` may lead elsewhere. */
export interface DotRules {
  /**
   * The shortest form of a path, as Python's `normpath` gives it: dots resolved, one kind of
   * slash, none doubled or trailing. A `..` at the start stays, and `''` gives `.`.
   *
   * @example
   * win32.clean('C:A//B/../C') // 'C:A\\C'
   */
  readonly clean: (path: string) => string;
  /**
   * Leaves no `..` at all, as archive tools do: one with no name before it takes the root away,
   * or is dropped. Slashes stay as they were written. The result may still be absolute; to keep
   * an untrusted name within a directory, use `resolveInside`.
   *
   * @example
   * posix.resolveDots('../a/./b/../c/') // 'a/c/'
   */
  readonly resolveDots: (path: string) => string;
}

// What only a path that needs cleaning can hold: a foreign, doubled or trailing slash, or dots.
const UNCLEAN_POSIX = /^\.\.?(?:\/|$)|\/(?:\.\.?)?(?:\/|$)/;
const UNCLEAN_WINDOWS = /\/|^(?:.:)?\.\.?(?:\\|$)|\\(?:\.\.?)?(?:\\|$)/s;

// POSIX lets a system give two leading slashes a meaning of their own, but not three.
const POSIX_NETWORK_ROOT = /^\/\/(?!\/)/;

export function dotRules(syntax: Syntax): DotRules {
  const { slash } = syntax;
  const unclean = syntax.isWindows ? UNCLEAN_WINDOWS : UNCLEAN_POSIX;

  function clean(path: string): string {
    requireString(path, 'path');
    if (!unclean.test(path)) {
      return path === '' ? '.' : path;
    }
    const text = syntax.isWindows && path.includes('/') ? path.replaceAll('/', slash) : path;
    const rootEnd = rootLength(syntax, text);
    const rest = joinSpans(text, keptNames(text, rootEnd, rootEnd > syntax.driveLength(text)));
    if (rootEnd > 0) {
      const isNetwork = !syntax.isWindows && POSIX_NETWORK_ROOT.test(text);
      return text.slice(0, isNetwork ? 2 : rootEnd) + rest;
    }
    // Without its dot, `.\c:x` would name a drive.
    return syntax.driveLength(rest) > 0 ? `.${slash}${rest}` : rest || '.';
  }

  /** The start and the end of each name that is left once the dots are resolved. */
  function keptNames(path: string, from: number, isRooted: boolean): number[] {
    const spans: number[] = [];
    let removable = 0;
    for (let start = from; start < path.length; ) {
      const found = path.indexOf(slash, start);
      const end = found < 0 ? path.length : found;
      const isDots = path.charCodeAt(start) === DOT && path.charCodeAt(end - 1) === DOT;
      if (end - start > (isDots ? 2 : 0)) {
        spans.push(start, end);
        removable++;
      } else if (end - start === 2 && removable > 0) {
        spans.pop();
        spans.pop();
        removable--;
      } else if (end - start === 2 && !isRooted) {
        spans.push(start, end);
      }
      start = end + 1;
    }
    return spans;
  }

  /** Names that were neighbours are copied in one slice. */
  function joinSpans(path: string, spans: number[]): string {
    let joined = '';
    let runStart = spans[0];
    for (let index = 1; index < spans.length; index += 2) {
      const end = spans[index];
      if (index === spans.length - 1) {
        joined += path.slice(runStart, end);
      } else if (spans[index + 1] !== end + 1) {
        joined += path.slice(runStart, end + 1);
        runStart = spans[index + 1];
      }
    }
    return joined;
  }

  function resolveDots(path: string): string {
    requireString(path, 'path');
    if (path === '.') {
      return path;
    }
    const rootEnd = rootLength(syntax, path);
    const kept = rootEnd > 0 ? [path.slice(0, rootEnd)] : [];
    for (let start = rootEnd; start < path.length; ) {
      const end = nextSlash(path, start);
      const name = path.slice(start, end);
      if (name === '..') {
        kept.pop();
      } else if (name !== '' && name !== '.') {
        kept.push(path.slice(start, end + 1));
      }
      start = end + 1;
    }
    return kept.join('');
  }

  function nextSlash(path: string, from: number): number {
    let at = from;
    while (at < path.length && !syntax.isSlash(path.charCodeAt(at))) {
      at++;
    }
    return at;
  }

  return { clean, resolveDots };
}
