import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';

test('the build imports nothing, and runs where there is no process or Buffer', () => {
  const built = readFileSync(join(import.meta.dirname, '../dist/index.js'), 'utf8');
  // A script cannot hold an import, so one would be a syntax error here.
  const source = `${built.replace(/^export \{[^}]*\};/m, '')}; [fullPath('a/../b'), slash].join()`;
  expect(runInNewContext(source, { TextDecoder, TextEncoder })).toBe('/b,/');
});
