import fs from 'node:fs';
import { join } from 'node:path';
import { isLinux, tempDir } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { cabinet, catalogued, expectFailure } from './cabinet.js';

test('verify tells silent changes from edits, and changes nothing', () => {
  const root = tempDir({
    'a/rotten': 'plumless',
    'b/edited': 'b',
    'b/gone': 'c',
    'b/touched': 'd',
  });
  const at = (name) => join(root, name);
  const { run, attempt, catalog } = cabinet();
  run('scan', root);
  expect(run('verify')).toBe('4 intact\n');
  const before = fs.readFileSync(catalog);

  const { atime, mtime } = fs.statSync(at('a/rotten'));
  // The same size and CRC-32.
  fs.writeFileSync(at('a/rotten'), 'buckeroo');
  fs.utimesSync(at('a/rotten'), atime, mtime);
  fs.writeFileSync(at('b/edited'), 'B');
  fs.utimesSync(at('b/touched'), 1, 1);
  fs.rmSync(at('b/gone'));
  const { status, stdout } = attempt('verify');
  expect([status, ...stdout.trimEnd().split('\n')]).toEqual([
    1,
    `changed silently: ${at('a/rotten')}`,
    `modified: ${at('b/edited')}`,
    `missing: ${at('b/gone')}`,
    '1 intact, 1 changed silently, 1 modified, 1 missing',
  ]);
  expect(run('verify', at('b'))).toContain('1 intact, 1 modified, 1 missing');
  expectFailure(attempt('verify', at('c')), 'is not a folder of the catalogue');
  expect(fs.readFileSync(catalog).equals(before)).toBe(true);
});

test('the files of a root that is away are not called missing', () => {
  expect(catalogued({ a: 'a' }).attempt('verify')).toMatchObject({
    status: 0,
    stdout: '0 intact\n',
    stderr: expect.stringContaining('is not there now'),
  });
});

test.runIf(isLinux)('a file that cannot be read fails the check', () => {
  const root = tempDir({ a: 'a' });
  const { run, attempt } = cabinet();
  run('scan', root);
  fs.chmodSync(join(root, 'a'), 0);
  expect(attempt('verify')).toMatchObject({ status: 1, stdout: '0 intact, 1 unreadable\n' });
});
