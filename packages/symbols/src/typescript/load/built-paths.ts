import { posix } from 'node:path';
import { portablePath } from '../../files.js';
import type { Config } from './config.js';

const CODE_EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/;
const SOURCE_FOLDERS = ['src', 'source', 'lib', '.'];

export function isCode(path: string): boolean {
  return CODE_EXTENSION.test(path);
}

export function withoutExtension(path: string): string {
  return path.replace(CODE_EXTENSION, '');
}

/** Whether `text` fits a pattern whose stars stand for anything, slashes too. */
export function fitsStars(pattern: string, text: string): boolean {
  const [first, ...rest] = pattern.split(/\*+/);
  const last = rest.pop();
  if (last === undefined) {
    return text === first;
  }
  let at = first.length;
  for (const part of rest) {
    const found = text.indexOf(part, at);
    if (found < 0) {
      return false;
    }
    at = found + part.length;
  }
  return text.startsWith(first) && text.endsWith(last) && text.length - last.length >= at;
}

/** Finds the sources that a package's built files come from. */
export class BuiltPaths {
  /** By their paths from the package, without extensions. */
  readonly #sources = new Map<string, string[]>();
  readonly #outputs: string[];
  readonly #inputs: string[];

  constructor(
    readonly folder: string,
    { parsed, folder: configFolder }: Config,
    files: Iterable<string>,
  ) {
    for (const file of files) {
      const stem = withoutExtension(portablePath(folder, file));
      this.#sources.set(stem, [...(this.#sources.get(stem) ?? []), file]);
    }
    const fromPackage = (paths: (string | undefined)[]): string[] =>
      paths.flatMap((path) => (path ? [portablePath(folder, path) || '.'] : []));
    const { outDir, declarationDir, rootDir } = parsed.options;
    this.#outputs = fromPackage([outDir, declarationDir]);
    this.#inputs = [...fromPackage([rootDir]), ...SOURCE_FOLDERS, ...fromPackage([configFolder])];
  }

  /** The sources at just this path, whatever their extensions. It may have stars. */
  at(path: string): string[] {
    const stem = withoutExtension(posix.normalize(path.replaceAll('\\', '/'))).replace(/\/$/, '');
    if (!stem.includes('*')) {
      return this.#sources.get(stem) ?? this.#sources.get(posix.join(stem, 'index')) ?? [];
    }
    const pattern = stem.replaceAll('**/', '*');
    return [...this.#sources].flatMap(([name, files]) => (fitsStars(pattern, name) ? files : []));
  }

  /** A bundler's layout is not in the tsconfig, so leading folders are dropped until one fits. */
  sourcesOf(built: string): string[] {
    const path = posix.normalize(built).replace(/\.(?:min|esm|cjs|umd|es)(\.[cm]?js)$/, '$1');
    const folders = path.split('/');
    const tails = [
      ...this.#outputs
        .filter((output) => path.startsWith(`${output}/`))
        .map((output) => path.slice(output.length + 1)),
      ...folders.map((_, index) => folders.slice(index).join('/')),
    ];
    const candidates = tails.flatMap((tail) => this.#inputs.map((input) => `${input}/${tail}`));
    for (const candidate of [path, ...candidates]) {
      const found = this.at(candidate);
      if (found.length > 0) {
        return found;
      }
    }
    return [];
  }
}
