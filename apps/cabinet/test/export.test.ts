import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { decrypt } from '@kit/crypt';
import { isLinux, tempDir } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { csvLines } from '../src/commands/export-formats.js';
import { cabinet, catalogued, expectFailure, inTerminal } from './cabinet.js';

const hasPython = spawnSync('python3', ['--version']).status === 0;
const SHA256_OF_ABC = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
const AWKWARD = ['+1;=2', '=SUM(1,2)', '@a "b"', 'café\nsecond line'];

function readCsv(text, delimiter) {
  const program = `import csv, io, json, sys
text = sys.stdin.buffer.read().decode('utf-8-sig')
print(json.dumps(list(csv.reader(io.StringIO(text, newline=''), delimiter=sys.argv[1]))))`;
  return JSON.parse(spawnSync('python3', ['-c', program, delimiter], { input: text }).stdout);
}

test.runIf(isLinux && hasPython)(
  "Python reads a CSV's names exactly, and none is a formula",
  () => {
    const { run, root } = catalogued(Object.fromEntries(AWKWARD.map((name) => [name, 'abc'])));
    const output = join(tempDir(), 'files.csv');
    run('export', '--output', output);
    expect(fs.readFileSync(output, 'utf8')).toBe(`\ufeff${run('export')}`);
    const [header, ...rows] = readCsv(fs.readFileSync(output), ',');
    expect(header).toEqual(['path', 'size', 'modified', 'created', 'crc32', 'sha256', 'volume']);
    expect(rows.map(([path, size, , , crc, sha]) => [path, size, crc, sha])).toEqual(
      AWKWARD.map((name) => [`${root}/${name}`, '3', `${0x352441c2}`, SHA256_OF_ABC]),
    );

    const file = { path: '/a;=1', size: 1, crc32: 0, sha256: '', volume: '=1;+2, "-3' };
    const labelled = [...csvLines([file], false)].join('');
    for (const delimiter of [',', ';']) {
      const cells = [run('export'), labelled].flatMap((text) => readCsv(text, delimiter).flat());
      expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
    }
  },
);

test.runIf(isLinux)('JSON Lines give names exactly, and no export can command a terminal', () => {
  const root = tempDir({ 'clear\x1b[2J\n': 'abc', other: '' });
  fs.writeFileSync(Buffer.from(`${root}/caf\xe9`, 'latin1'), 'abc');
  const { run } = cabinet();
  run('scan', root);
  const lines = run('export', '--format', 'jsonl', '--min-size', '1').trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { path: `${root}/caf\udce9`, size: 3, sha256: SHA256_OF_ABC },
    { path: `${root}/clear\x1b[2J\n` },
  ]);
  expect(lines.join('') + run('export')).not.toContain('\x1b');
  expect(run('export', 'caf')).toContain('caf\\xe9');
});

test('an encrypted export is an age file, and a refused one writes nothing', async () => {
  const { catalog, attempt, run } = catalogued({ a: 'abc' });
  const folder = tempDir();
  const output = join(folder, 'files.jsonl.age');
  expectFailure(attempt('export', '--encrypt', '-o', output), 'set CABINET_EXPORT_PASSWORD');
  expectFailure(attempt('export', '-o', catalog), 'is the catalogue itself');
  expectFailure(attempt('export', '-o', join(folder, 'absent/files.csv')), 'absent');
  expect(fs.readdirSync(folder)).toEqual([]);

  cabinet(catalog, { CABINET_EXPORT_PASSWORD: 'sesame' }).run('export', '-o', output);
  const plain = await decrypt(fs.readFileSync(output), 'sesame');
  expect(Buffer.from(plain).toString()).toBe(run('export', '--format', 'jsonl'));
});

test('an encrypted catalogue hides its names, and its page needs a token', async () => {
  const root = tempDir({ 'confidential-name': 'a' });
  const { catalog, run, paths, serve } = cabinet(undefined, { CABINET_PASSWORD: 'sesame' });
  run('scan', root);
  expect(fs.readFileSync(catalog).includes('confidential')).toBe(false);
  expect(paths()).toEqual([join(root, 'confidential-name')]);
  expectFailure(cabinet(catalog).attempt('find', 'a'), 'set CABINET_PASSWORD');
  expectFailure(cabinet(catalog, { CABINET_PASSWORD: 'no' }).attempt('dupes'), 'password');

  const { url } = await serve();
  expect([(await fetch(url.origin)).status, (await fetch(url)).status]).toEqual([401, 200]);
});

test('a catalogue that has no password does not pretend to take one', () => {
  const { catalog } = catalogued({ a: '' });
  const { attempt } = cabinet(catalog, { CABINET_PASSWORD: 'sesame' });
  expectFailure(attempt('scan', tempDir(), '--encrypt'), 'made without a password');
  expect(attempt('scan', tempDir()).stderr).toContain('CABINET_PASSWORD is not used');
});

test.runIf(isLinux)('a terminal is asked for the password, which is not shown', async () => {
  const root = tempDir({ a: 'a' });
  const { catalog } = cabinet();
  const scan = ['scan', root, '--encrypt', '--catalog', catalog];
  expect(await inTerminal(scan, ['one\r', 'two\r'])).toEqual({
    status: 1,
    output: expect.stringContaining('the two passwords differ'),
  });
  expect((await inTerminal(scan, ['\x03'])).status).toBe(130);
  expect(fs.existsSync(catalog)).toBe(false);

  const made = await inTerminal(scan, ['sésame\r', 'sésame\r']);
  const found = await inTerminal(['find', 'a', '--catalog', catalog], ['sésamx\x7fe\r']);
  expect([made.status, found.status]).toEqual([0, 0]);
  expect(found.output).toContain(join(root, 'a'));
  expect(made.output + found.output).not.toContain('sésam');
});
