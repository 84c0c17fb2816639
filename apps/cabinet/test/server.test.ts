import fs from 'node:fs';
import { Agent, request } from 'node:http';
import { join, sep } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { isLinux, isWindows, tempDir } from '@kit/internal/testing';
import { openDatabase } from '@kit/isam';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nameTest } from '../src/search/names.js';
import { cabinet, catalogued, expectFailure } from './cabinet.js';
import { madeUp } from './made-up.js';

const PIECES = [
  'a',
  'B',
  'ab',
  'Smith',
  'smyth',
  'ß',
  'SS',
  'é',
  'e\u0301',
  'İ',
  'ы',
  '东',
  '😀',
  '{',
  '7',
  '07',
  '10',
  ' ',
  '_',
  '.',
  '\n',
];
const words = (maxLength) =>
  fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength }).map((parts) => parts.join(''));

test('every search gives what a plain loop over the files gives', async () => {
  const samples = fc.record({
    stem: words(6),
    type: fc.constantFrom('jpg', 'txt', 'z'),
    size: fc.oneof(
      fc.nat(9),
      fc.nat(2 ** 30).map((size) => size * 1000),
    ),
    modified: fc.option(fc.integer({ min: -2e12, max: 2e12 })),
  });
  const files = fc.sample(samples, { seed: 1, numRuns: 471 }).map((file, index) => ({
    ...file,
    name: `${file.stem}.${file.type}`,
    folder: `/${index % 3}/${`${index}`.padStart(3, '0')}`,
  }));
  const { ask } = await madeUp(files).serve();
  const maybe = (values) => fc.option(values, { nil: undefined, freq: 2 });
  const searches = fc.record({
    text: fc.oneof(words(1), words(2), words(3), fc.constant('')),
    mode: fc.constantFrom('part', 'word', 'sound'),
    sort: fc.constantFrom('path', 'type', 'size', 'modified'),
    order: fc.constantFrom('ascending', 'descending'),
    type: maybe(fc.constantFrom('jpg', 'none')),
    maxSize: maybe(fc.nat(2 ** 30)),
    after: maybe(fc.integer({ min: -2e12, max: 2e12 })),
  });
  let nonEmpty = 0;
  for (const search of fc.sample(searches, { seed: 2, numRuns: 900 })) {
    const { text, mode, sort, order, type, maxSize = Infinity, after } = search;
    const expected = files.filter(
      (file) =>
        nameTest(text, mode)(file.name) &&
        file.type === (type ?? file.type) &&
        file.size <= maxSize &&
        (after === undefined || (file.modified !== null && file.modified >= after)),
    );
    const set = Object.entries(search).filter(([, value]) => value !== undefined);
    const { total, rows } = await ask(`files?limit=500&${new URLSearchParams(set)}`);
    const foldersOf = (list) => list.map(({ folder }) => folder.replaceAll(sep, '/')).sort();
    expect([search, total, foldersOf(rows)]).toEqual([
      search,
      expected.length,
      foldersOf(expected),
    ]);
    const keys = rows.map((row) => row[sort === 'path' ? 'folder' : sort] ?? -Infinity);
    const rising = keys.toSorted((a, b) => Number(a > b) - Number(a < b));
    expect(keys).toEqual(order === 'ascending' ? rising : rising.reverse());
    nonEmpty += Number(total > 0);
  }
  expect(nonEmpty).toBeGreaterThan(200);
});

test('space, duplicates and details add up', async () => {
  const { ask } = await madeUp([
    { folder: '/home/a', name: 'one.jpg', size: 100, content: 'x' },
    { folder: '/home/a/deep/er', name: 'two.JPG', size: 100, content: 'x' },
    { folder: '/home/b/only/child', name: 'big.mp4', size: 70, content: 'y' },
    { folder: '/home/b/only/child', name: 'big 2.mp4', size: 70, content: 'y' },
    { folder: '/home/b/only/child', name: 'big 10.mp4', size: 70, content: 'y' },
    { folder: '/home', name: 'note', size: 1 },
  ]).serve();
  const space = await ask('space');
  expect(space).toMatchObject({
    name: '/home',
    bytes: 411,
    folders: [
      { name: join('b', 'only', 'child'), bytes: 210, files: 3 },
      { name: 'a', bytes: 200, files: 2 },
    ],
    ownFiles: { bytes: 1, files: 1 },
    types: [
      { type: 'mp4', bytes: 210 },
      { type: 'jpg', bytes: 200 },
      { type: '', bytes: 1 },
    ],
  });
  const namesOf = async (query) => (await ask(`files?sort=name&${query}`)).rows.map((f) => f.name);
  expect(await namesOf(`folder=${space.folders[1].id}`)).toEqual(['one.jpg', 'two.JPG']);

  const { rows: groups } = await ask('dupes');
  expect(groups.map(({ copies, wasted }) => [copies, wasted])).toEqual([
    [3, 140],
    [2, 100],
  ]);
  expect(await namesOf(`copiesOf=${groups[0].id}`)).toEqual(['big 2.mp4', 'big 10.mp4', 'big.mp4']);
  expect(await ask(`file?id=${groups[1].id}`)).toMatchObject({
    path: ['/home', 'a', 'one.jpg'].join(sep),
    copies: { total: 1, rows: [{ path: ['/home', 'a', 'deep', 'er', 'two.JPG'].join(sep) }] },
  });
});

test('find and scan work beside the server, which follows the scans', async () => {
  const root = tempDir();
  const { run, paths, serve, catalog } = cabinet();
  run('scan', root);
  const { ask } = await serve();
  const summary = () => expect.poll(() => ask('summary'), { timeout: 60_000 });
  expect(await ask('files?text=a&sort=size')).toEqual({ total: 0, rows: [] });

  fs.writeFileSync(join(root, 'a'), 'a');
  run('scan', root);
  expect(paths()).toHaveLength(1);
  await summary().toMatchObject({ files: 1, generation: 2, isUpdating: false });

  const db = openDatabase(catalog, { lockTimeout: 60_000 });
  db.table('roots').update(2, { scanned: new Date() });
  await summary().toMatchObject({ files: 1, isUpdating: true });
  db.close();
  fs.writeFileSync(catalog, 'damaged');
  await summary().toMatchObject({
    files: 1,
    problem: expect.stringContaining('not a Kit database'),
  });
});

function statusOf(url, options) {
  return new Promise((resolve, reject) => {
    const sent = request(url, options, (response) => resolve(response.resume().statusCode));
    sent.on('error', reject).end();
  });
}

test('it answers only to localhost, only questions, and gives no file', async () => {
  const root = tempDir({ 'note.txt': 'the content' });
  const { run, serve, attempt } = cabinet();
  run('scan', root);
  const { url, ask, closed, pid } = await serve();
  expect(url.hostname).toBe('127.0.0.1');
  const cases = [
    [{ headers: { host: `localhost:${url.port}` } }, 200],
    [{ headers: { host: 'example.test' } }, 403],
    [{ headers: { host: 'localhost.example.test' }, path: '/api/files' }, 403],
    [{ method: 'POST' }, 405],
    [{ path: pathToFileURL(join(root, 'note.txt')).pathname }, 404],
    [{ path: '/../package.json' }, 404],
    [{ path: '/api/file?id=99' }, 404],
    [{ path: '/api/files?limit=501' }, 400],
    [{ path: '/api/files?offset=-1' }, 400],
    [{ path: '/api/files?sort=constructor' }, 400],
    [{ path: `/api/files?text=${'a'.repeat(1001)}` }, 400],
    [{ path: '/api/files?text=%E9%00%' }, 200],
  ];
  for (const [options, status] of cases) {
    expect([options, await statusOf(url, options)]).toEqual([options, status]);
  }
  expect(JSON.stringify(await ask('file?id=1'))).not.toContain('the content');
  expectFailure(attempt('serve', '--port', url.port), 'the port is in use');
  process.kill(pid, 'SIGINT');
  // On Windows that is a kill.
  expect(await closed).toEqual([isWindows ? 1 : 0, null]);
});

test('with --host every request needs the token', async () => {
  const { catalog, serve } = catalogued({ a: '' });
  const { url } = await serve('--host', '127.0.0.1');
  const token = url.searchParams.get('token');
  const cookie = (await fetch(url)).headers.get('set-cookie');
  expect(cookie).toMatch(/HttpOnly; SameSite=Strict$/);
  const api = `${url.origin}/api/summary`;
  const tries = [
    {},
    { authorization: 'Bearer wrong' },
    { authorization: `Bearer ${token}` },
    { cookie },
  ];
  const statuses = await Promise.all(tries.map((headers) => statusOf(api, { headers })));
  expect(statuses).toEqual([401, 401, 200, 200]);

  const weak = cabinet(catalog, { CABINET_TOKEN: 'short' });
  expectFailure(weak.attempt('serve', '--port=0', '--host', '127.0.0.1'), 'must have 16');
});

test.runIf(isLinux)('a request that waits for a busy server is still answered', async () => {
  const { url, pid } = await catalogued({ a: '' }).serve();
  const options = { agent: new Agent({ keepAlive: true }) };
  expect(await statusOf(url, options)).toBe(200);
  await delay(100);
  process.kill(pid, 'SIGSTOP');
  const waiting = statusOf(url, options);
  await delay(6500);
  process.kill(pid, 'SIGCONT');
  expect(await waiting).toBe(200);
});
