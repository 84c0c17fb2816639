import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { isLinux, isWindows, runNode, tempDir } from '@kit/internal/testing';
import { openDatabase } from '@kit/isam';
import { expect, test } from 'vitest';
import { about } from '../src/catalog/tables.js';
import { CLI, cabinet, catalogued, expectFailure } from './cabinet.js';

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

test('hard links to one file waste no space', () => {
  const root = tempDir({ alone: 'linked only', copied: 'abc', copy: 'abc' });
  fs.linkSync(join(root, 'alone'), join(root, 'alone-link'));
  fs.linkSync(join(root, 'copied'), join(root, 'copied-link'));
  const { run, dupes } = cabinet();
  run('scan', root);
  expect(dupes()).toEqual([['copied', 'copied-link', 'copy'].map((name) => join(root, name))]);
  expect(run('dupes')).toContain('1 group, 3 B in extra copies');
  expect(run('dupes', '--min-size', '4', '--json')).toBe('[]\n');
});

test('find by word takes whole words in any order, and by sound their spellings', () => {
  const names = [
    'JohnSmith.pdf',
    'Smithson tax.doc',
    'tax_return-2020.pdf',
    'taxi.jpg',
    '东京塔.png',
  ];
  const { find } = catalogued(Object.fromEntries(names.map((name) => [name, ''])));
  const found = (...args) => find(...args).map(({ path }) => basename(path));
  expect(found('TAX', '--word')).toEqual([names[1], names[2]]);
  expect(found('2020 tax', '--word')).toEqual([names[2]]);
  expect(found('京', '--word')).toEqual([names[4]]);
  expect(found('jon smyth', '--sound')).toEqual([names[0]]);
  expect([found('...', '--word'), found('123', '--sound')]).toEqual([[], []]);
});

test('find filters by extension, size and date, and sorts by any column', () => {
  const files = {
    'b/Part 10.TXT': [1000, '2020-06-01T12:00Z'],
    'b/part 9.tar.gz': [1024, isWindows ? '1970-01-02T12:00Z' : '1969-01-01T12:00Z'],
    'a/zebra': [5, '2024-02-29T12:00Z'],
    'c/école.jpg': [2000, '2021-06-01T12:00Z'],
  };
  const root = tempDir(
    Object.fromEntries(Object.entries(files).map(([name, [size]]) => [name, 'x'.repeat(size)])),
  );
  for (const [name, [, time]] of Object.entries(files)) {
    fs.utimesSync(join(root, name), 0, new Date(time));
  }
  const { run } = cabinet();
  run('scan', root);
  const sizes = (line) => JSON.parse(run('find', '--json', ...line.split(' '))).map((f) => f.size);
  const expected = {
    '--ext .txt,tar.gz': [1000, 1024],
    '--min-size 1KiB': [1024, 2000],
    '--max-size 1k': [5, 1000],
    '--after 2021 --before 2024-02-01': [2000],
    '--sort name': [2000, 1024, 1000, 5],
    '--sort type': [5, 1024, 2000, 1000],
    '--sort size --reverse --limit 2': [2000, 1024],
    '--sort modified': [1024, 1000, 2000, 5],
  };
  expect(Object.keys(expected).map(sizes)).toEqual(Object.values(expected));
});

test('a mistake gets one line that names it, and creates nothing', () => {
  const root = tempDir({ file: 'text' });
  const { attempt, catalog } = cabinet();
  expectFailure(attempt('scan', join(root, 'absent')), 'there is no folder');
  expectFailure(attempt('scan', join(root, 'file')), 'is not a folder');
  expectFailure(attempt('find', 'a'), 'cabinet scan <folder>');
  expectFailure(attempt('find'), "missing required argument 'text'", 2);
  expectFailure(attempt('find', 'a', '--limit', 'ten'), 'whole number', 2);
  expectFailure(attempt('find', 'a', '--after', '2023-02-29'), 'must be a date', 2);
  expectFailure(attempt('find', 'a', '--min-size', '3 bananas'), 'must be a size', 2);
  expectFailure(attempt('find', 'a', '--word', '--sound'), 'cannot be used with', 2);
  expectFailure(attempt('scan', root, '--ignore', '../x'), 'cannot lead out', 2);
  expectFailure(attempt('scan', root, '--password', 'x'), 'unknown option', 2);
  expectFailure(attempt('scan'), 'cabinet scan <folder>');
  expectFailure(attempt('forget', root), 'cabinet scan <folder>');
  expectFailure(attempt('serve'), 'cabinet scan <folder>');
  expect(fs.existsSync(catalog)).toBe(false);

  expectFailure(cabinet(join(root, 'file')).attempt('scan', root), 'is not a Kit database');
  expect(fs.readFileSync(join(root, 'file'), 'utf8')).toBe('text');
});

test('a catalogue that is in use, or from a newer release, is refused', () => {
  const { attempt, catalog } = catalogued({ a: '' });
  const db = openDatabase(catalog);
  db.table(about).update(1, { version: 3 });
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

test.runIf(isLinux)('output that cannot be written is a failure', () => {
  const { catalog } = catalogued({ a: '' });
  const stdio = ['ignore', fs.openSync('/dev/full', 'w'), 'pipe'];
  const { status, stderr } = runNode([CLI, 'find', 'a', '--catalog', catalog], { stdio });
  fs.closeSync(stdio[1]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('cannot write the output')]);
});
