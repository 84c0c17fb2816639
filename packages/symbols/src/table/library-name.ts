import { isBuiltin } from 'node:module';
import { aString } from '@kit/internal';
import { checkArgument } from '../errors.js';

const NOT_A_LIBRARY = /^(?:$|[./\\#~]|@\/|[a-z]:[\\/]|(?:file|data|https?):)/i;
const REGISTRY = /^(?:npm|jsr):\/?/;
const PACKAGE = /^(@[^/]+\/[^/@?]+|[^/@?]+)(?:@[^/]*)?(\/[^?]*)?/;

/** An import specifier as its library and the path within that, which may be empty. */
export function splitSpecifier(specifier: string): [library: string, path: string] | undefined {
  if (NOT_A_LIBRARY.test(specifier)) {
    return undefined;
  }
  const isBare = isBuiltin(specifier) && !specifier.startsWith('node:');
  const found = PACKAGE.exec(isBare ? `node:${specifier}` : specifier.replace(REGISTRY, ''));
  if (!found) {
    return undefined;
  }
  const library = found[1].replace(/^@types\/(.+?)__/, '@$1/').replace(/^@types\//, '');
  return [library, found[2]?.slice(1) ?? ''];
}

/**
 * The library that an import specifier names, or `undefined` for a path or a URL.
 *
 * @example
 * libraryName('@scope/tool/sub.js'); // '@scope/tool'
 * libraryName('fs/promises'); // 'node:fs'
 */
export function libraryName(specifier: string): string | undefined {
  checkArgument('specifier', specifier, aString);
  return splitSpecifier(specifier)?.[0];
}
