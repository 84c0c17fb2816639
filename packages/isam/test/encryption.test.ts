import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { coded, isLinux, runNode, tempDir } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { openDatabase } from '../src/index.js';
import { crashedCopy, open, people, person, tempPath } from './support/databases.js';

const PAGE = 4096;
const keyed = (password, more) => ({ password, workFactor: 1, ...more });

function encrypted(options = keyed('secret')) {
  const path = tempPath();
  const db = open(path, options);
  db.table(people).addMany([1, 2, 3].map(person));
  return { path, db };
}

test.each([
  [undefined, { type: 'aes', keySize: 256 }],
  [{ keySize: 128 }, { type: 'aes', keySize: 128 }],
  [
    { type: 'aes', keySize: 192 },
    { type: 'aes', keySize: 192 },
  ],
  [{ type: 'des3' }, { type: 'des3', keySize: 168 }],
])('with the cipher %j, a closed or crashed file opens by its password alone', (cipher, chosen) => {
  const { path, db } = encrypted(keyed('secret', { cipher }));
  const crashed = crashedCopy(path);
  db.close();
  for (const file of [path, crashed]) {
    const reopened = open(file, { password: 'secret' });
    expect([reopened.table(people).get(3).last, reopened.statistics().cipher]).toEqual([
      'Last3',
      chosen,
    ]);
  }
});

test('a password that does not suit the file is refused, and changes nothing', () => {
  const path = crashedCopy(encrypted().path);
  const before = [readFileSync(path), readFileSync(`${path}-log`)];
  expect(() => openDatabase(path)).toThrow(coded('PASSWORD_REQUIRED'));
  expect(() => openDatabase(path, { password: 'Secret' })).toThrow(coded('WRONG_PASSWORD'));
  expect(
    before[0].equals(readFileSync(path)) && before[1].equals(readFileSync(`${path}-log`)),
  ).toBe(true);

  const plain = encrypted({});
  expect(() => plain.db.changePassword('secret')).toThrow(coded('NOT_ENCRYPTED'));
  plain.db.close();
  expect(() => openDatabase(plain.path, { password: 'secret' })).toThrow(
    coded('NOT_ENCRYPTED', 'backup'),
  );
});

test.each([
  [{ password: '' }, 'not empty'],
  [{ password: null }, 'a string or a Uint8Array'],
  [{ password: undefined, cipher: { keySize: 128 } }, 'need a password'],
  [{ password: 'a', cipher: { type: 'des3', keySize: 128 } }, '168'],
  [{ password: 'a', workFactor: 21 }, 'workFactor'],
])('the options %j create no file', (options, message) => {
  const path = tempPath();
  expect(() => openDatabase(path, options)).toThrow(coded('INVALID_ARGUMENT', message));
  expect(readdirSync(dirname(path))).toEqual([]);
});

test('a password is the same however its accents are typed, or as its bytes', () => {
  const { path, db } = encrypted(keyed('cafe\u0301'));
  db.close();
  for (const password of ['caf\u00e9', Buffer.from('caf\u00e9')]) {
    expect(open(path, { password, readOnly: true }).table(people).count()).toBe(3);
  }
});

test('a changed password takes effect at once, and neither header keeps the old one', () => {
  const { path, db } = encrypted();
  const oldKey = readFileSync(path).subarray(128, 204);
  db.changePassword('other', { workFactor: 2 });
  expect(readFileSync(path).includes(oldKey)).toBe(false);
  db.table(people).add(person(4));
  const copy = crashedCopy(path);
  expect(() => openDatabase(copy, { password: 'secret' })).toThrow(coded('WRONG_PASSWORD'));
  expect(open(copy, { password: 'other' }).table(people).count()).toBe(4);
});

test('a backup keeps the password, gets a new one, or drops it', () => {
  const folder = tempDir();
  const memory = open(':memory:', keyed('secret'));
  memory.table(people).addMany([1, 2, 3].map(person));
  const copies = [
    [encrypted().db, {}, 'secret'],
    [memory, {}, 'secret'],
    [encrypted().db, keyed('new'), 'new'],
    [encrypted({}).db, keyed('new'), 'new'],
    [encrypted().db, { password: null }, undefined],
  ];
  for (const [index, [db, options, password]] of copies.entries()) {
    const path = join(folder, `${index}.kit`);
    db.backup(path, options);
    db.table(people).add(person(9));
    expect([
      open(path, { password }).table(people).count(),
      readFileSync(path).includes('Last1'),
    ]).toEqual([3, !password]);
  }
});

test('a change under a good checksum is found: in any page, the headers or the log', () => {
  const { path } = encrypted();
  function outcomeOf(suffix, pages, offset) {
    const copy = crashedCopy(path);
    const file = readFileSync(copy + suffix);
    for (const block of pages.map((page) => file.subarray(page * PAGE, (page + 1) * PAGE))) {
      block[offset] ^= 1;
      block.writeUInt32LE(crc32(block.subarray(0, -4)), PAGE - 4);
    }
    writeFileSync(copy + suffix, file);
    return () => [...open(copy, { password: 'secret' }).table(people).scan()];
  }
  expect(outcomeOf('', [0, 1], 48)).toThrow(coded('CORRUPT', 'has been changed'));
  expect(outcomeOf('-log', [0], 40)).toThrow(coded('CORRUPT', 'has been changed'));
  expect(outcomeOf('', [3], 100)).toThrow(coded('CORRUPT', 'has been changed'));
});

test.runIf(isLinux).each([
  ['encrypted, no write to any file holds plaintext', 'secret', []],
  [
    'and the same search finds it in each kind of file otherwise',
    '',
    ['backup', 'database', 'log', 'salvage', 'sort', 'staged blob'],
  ],
])('%s', (_name, password, leaks) => {
  const { stdout, stderr } = runNode([
    join(import.meta.dirname, 'programs/watched-writes.js'),
    tempDir(),
    password,
  ]);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({
    written: ['backup', 'database', 'log', 'salvage', 'sort', 'staged blob'],
    leaks,
  });
});
