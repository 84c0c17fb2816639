import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { isLinux, tempDir } from '@kit/internal/testing';
import { openDatabase } from '@kit/isam';
import { expect, test } from 'vitest';
import { about } from '../src/catalog/tables.js';
import { CLI, cabinet } from './cabinet.js';

/** The folder is deleted after the scan, so every answer must come from the catalogue. */
function catalogued(files) {
  const root = tempDir(files);
  const command = cabinet();
  command.run('scan', root);
  fs.rmSync(root, { recursive: true });
  return { ...command, root };
}

test('find matches part of a name, in any case and either way of writing an accent', () => {
  const names = ['Report.PDF', 'Straße', 'cafe\u0301', 'ΟΔΟΣ.txt', 'İzmir', 'a.b', 'axb'];
  const { paths } = catalogued(Object.fromEntries(names.map((name) => [`reports/${name}`, ''])));
  const found = (text) => paths(text).map((path) => basename(path));
  const searches = ['port', 'STRASSE', 'CAFÉ', 'οδος', 'izmir', 'a.b', 'absent'];
  expect(searches.map(found)).toEqual([...names.slice(0, 6).map((name) => [name]), []]);
});

test('find gives every match unless limited', () => {
  const { find, run, root } = catalogued({ c: '', a: '', b: '' });
  expect(find('')).toHaveLength(3);
  expect(run('find', '', '--limit', '2')).toBe(`${join(root, 'a')}\n${join(root, 'b')}\n`);
});

test('dupes ignores empty files and CRC collisions, and puts the most waste first', () => {
  const { dupes, find, run, root } = catalogued({
    'a/small': 'ab',
    'b/small': 'ab',
    'c/small': 'ab',
    large1: 'abcde',
    large2: 'abcde',
    empty1: '',
    empty2: '',
    twin1: 'plumless',
    twin2: 'buckeroo',
  });
  const [first, second] = find('twin');
  expect([first.size, first.crc32]).toEqual([second.size, second.crc32]);
  const groups = [
    ['large1', 'large2'],
    ['a/small', 'b/small', 'c/small'],
  ];
  expect(dupes()).toEqual(groups.map((group) => group.map((name) => join(root, name))));
  expect(run('dupes')).toContain('2 groups, 9 B in extra copies');
});

test('the version 1 catalogue opens whole', () => {
  const { find, dupes } = cabinet(join(import.meta.dirname, 'fixtures/v1.kit'));
  const under = (name) => expect.stringMatching(new RegExp(`sample.${name}$`));
  expect(find('')).toEqual([
    { path: under('check.txt'), size: 9, crc32: 0xcbf43926 },
    { path: under('empty'), size: 0, crc32: 0 },
    { path: under('sub.café.txt'), size: 9, crc32: 0xcbf43926 },
  ]);
  expect(dupes()).toEqual([[under('check.txt'), under('sub.café.txt')]]);
});

function expectFailure({ status, stdout, stderr }, message, expectedStatus = 1) {
  expect({ status, stdout }).toEqual({ status: expectedStatus, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr.trimEnd().split('\n')).toHaveLength(1);
}

test('a mistake gets one line that names it, and creates nothing', () => {
  const root = tempDir({ file: 'text' });
  const { attempt, catalog } = cabinet();
  expectFailure(attempt('scan', join(root, 'absent')), 'there is no folder');
  expectFailure(attempt('scan', join(root, 'file')), 'is not a folder');
  expectFailure(attempt('find', 'a'), 'cabinet scan <folder>');
  expectFailure(attempt('find'), "missing required argument 'text'", 2);
  expectFailure(attempt('find', 'a', '--limit', 'ten'), 'whole number', 2);
  expect(fs.existsSync(catalog)).toBe(false);

  expectFailure(cabinet(join(root, 'file')).attempt('scan', root), 'is not a Kit database');
  expect(fs.readFileSync(join(root, 'file'), 'utf8')).toBe('text');
});

test('a missing folder keeps its records', () => {
  const { attempt, paths, root } = catalogued({ a: '' });
  expectFailure(attempt('scan', root), 'there is no folder');
  expect(paths()).toEqual([join(root, 'a')]);
});

test('a catalogue that is in use, or from a newer release, is refused', () => {
  const { attempt, catalog } = catalogued({ a: '' });
  const db = openDatabase(catalog);
  db.table(about).update(1, { version: 2 });
  expectFailure(attempt('dupes'), 'cannot lock');
  db.close();
  expectFailure(attempt('scan', tempDir()), 'needs a newer Cabinet');
});

test.runIf(isLinux)('a closed pipe is no error', () => {
  const names = Array.from({ length: 2000 }, (_, number) => [`${number}`.padEnd(200, 'x'), '']);
  const { catalog } = catalogued(Object.fromEntries(names));
  const pipeline = ['-o', 'pipefail', '-c', '"$@" | head -c 1', 'bash'];
  const command = [process.execPath, CLI, 'find', 'x', '--catalog', catalog];
  const result = spawnSync('bash', [...pipeline, ...command], { encoding: 'utf8' });
  expect(result).toMatchObject({ status: 0, stdout: '/', stderr: '' });
});
