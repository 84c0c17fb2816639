import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { canMount, IN_OWN_MOUNTS, isLinux, runNode, tempDir } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { fill } from './fixtures/archive.js';
import { open, people, person } from './support/databases.js';

const CLI = join(import.meta.dirname, '../dist/cli.js');

function workplace(options = {}, fillWith = fill) {
  const cwd = tempDir();
  const at = (name) => join(cwd, name);
  const db = open(at('app.kit'), options);
  fillWith(db);
  const dump = `${[...db.dump()].join('\n')}\n`;
  db.close();
  function run(line, more = {}) {
    const { status, stdout, stderr } = runNode([CLI, ...line.split(' ').filter(Boolean)], {
      cwd,
      ...more,
    });
    return { status, stdout, stderr };
  }
  return { cwd, at, run, dump };
}

const succeeded = (text) => ({ status: 0, stdout: expect.stringContaining(text), stderr: '' });
const failed = (status, text) => ({ status, stdout: '', stderr: expect.stringContaining(text) });

test('info shows tables, columns and keys, for people or as JSON', () => {
  const { run } = workplace();
  const { stdout } = run('info app.kit');
  expect(stdout).toMatch(
    /^app.kit: format 2, [\d,]+ bytes, [\d,]+ free, 1 table\n\narchive: 6 rows/,
  );
  expect(stdout).toContain(
    '  nr: record number, last 16\n  title: text\n  year: integer, nullable\n',
  );
  expect(stdout).toContain('  key swedish (title sv): unique, 6 entries');
  expect(stdout).toContain('  key paused (year): offline, 5 entries');
  const [table] = JSON.parse(run('info app.kit --json').stdout).tables;
  expect(table).toMatchObject({ name: 'archive', rows: 6, definition: { idColumn: 'nr' } });
});

test("a table's name cannot command the terminal", () => {
  const { run } = workplace({}, (db) => db.table({ name: '\x1b[2Jx', columns: { a: 'text' } }));
  expect(run('info app.kit')).toEqual(succeeded('\\x1b[2Jx: 0 rows'));
});

test('check passes a sound file and fails a damaged one, which salvage then copies', () => {
  const { run, at } = workplace({}, (db) =>
    db.table(people).addMany(Array.from({ length: 1000 }, (_, index) => person(index))),
  );
  expect(run('check app.kit')).toEqual(succeeded('app.kit is sound'));
  const file = readFileSync(at('app.kit'));
  file[file.indexOf('Last500\x04Al')] ^= 1;
  writeFileSync(at('app.kit'), file);
  expect(run('check app.kit')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/checksum\napp.kit is damaged\n$/),
  });
  expect(run('dump app.kit out.jsonl')).toEqual(failed(1, 'kit-isam salvage'));
  expect(run('salvage app.kit new.kit').stdout).toMatch(/people: 8\d\d rows saved, [12]\d\d lost/);
  expect(run('check new.kit --json')).toEqual(succeeded('{"ok":true,"problems":[]}'));
  writeFileSync(at('app.kit'), file.subarray(0, 9000));
  expect(run('check app.kit --json')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('cut short'),
  });
});

test('backup, compact, dump and load all keep the same content', () => {
  const { run, dump, at } = workplace();
  expect(run('backup app.kit copy.kit')).toEqual(succeeded('to copy.kit'));
  expect(run('compact copy.kit')).toEqual(succeeded('copy.kit went from'));
  expect(run('dump copy.kit out.jsonl')).toEqual(succeeded(''));
  expect(readFileSync(at('out.jsonl'), 'utf8')).toBe(dump);
  expect(run('load new.kit out.jsonl')).toEqual(succeeded('Loaded 6 rows in 1 table'));
  expect(run('load piped.kit', { input: run('dump new.kit').stdout })).toEqual(succeeded('Loaded'));
  expect(run('dump piped.kit').stdout).toBe(dump);
});

test.each([
  ['a BOM and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['bare CRs and no last line end', (text) => text.trimEnd().replaceAll('\n', '\r')],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE with no BOM', (text) => Buffer.from(text, 'utf16le').swap16()],
])('a dump saved with %s loads the same', (_name, saved) => {
  const { run, dump } = workplace();
  expect(run('load new.kit', { input: saved(dump) })).toEqual(succeeded('Loaded'));
  expect(run('dump new.kit').stdout).toBe(dump);
});

test('a mistake gets a line that names it, and changes no file', () => {
  const { run, dump, cwd, at } = workplace();
  writeFileSync(at('notes.txt'), 'precious');
  const before = readFileSync(at('app.kit'));
  const mistakes = [
    ['', 2, 'a command is missing'],
    ['mend app.kit', 2, 'no command mend'],
    ['backup app.kit', 2, 'backup takes 2 files'],
    ['info app.kit --jsno', 2, '--jsno'],
    ['info app.kit --wait soon', 2, 'number of seconds'],
    ['info missing.kit', 1, 'missing.kit'],
    ['compact missing.kit', 1, 'missing.kit'],
    ['check notes.txt', 1, 'not a Kit database'],
    ['backup app.kit notes.txt', 1, 'already exists'],
    ['dump app.kit notes.txt', 1, 'notes.txt'],
    ['dump app.kit app.kit --overwrite', 1, 'the database itself'],
    ['load new.kit missing.jsonl', 1, 'missing.jsonl'],
    ['load new.kit app.kit', 1, 'not UTF-8 text'],
    ['load new.kit', 1, 'cut short', dump.slice(0, dump.indexOf('{"end"'))],
    ['load new.kit', 1, 'legacy code page', Buffer.from(dump, 'latin1')],
    ['load app.kit', 1, 'already has a table archive', dump],
  ];
  for (const [line, status, message, input] of mistakes) {
    expect(run(line, { input }), line).toEqual(failed(status, message));
  }
  expect([readdirSync(cwd), readFileSync(at('app.kit')).equals(before)]).toEqual([
    ['app.kit', 'notes.txt'],
    true,
  ]);
  expect(readFileSync(at('notes.txt'), 'utf8')).toBe('precious');
  expect([run('--help'), run('-V')]).toEqual([succeeded('Usage: kit-isam'), succeeded('0.1.0')]);
});

test('a password comes from the environment or from a file, however that was saved', () => {
  const { run, at } = workplace({ password: 'pä ss', workFactor: 1 });
  expect(run('check app.kit')).toEqual(failed(1, 'KIT_ISAM_PASSWORD'));
  const env = { ...process.env, KIT_ISAM_PASSWORD: 'pä ss' };
  expect(run('info app.kit', { env })).toEqual(succeeded('encrypted (aes, 256 bits)'));
  writeFileSync(at('password.txt'), Buffer.from('\ufeffpä ss\r\n', 'utf16le'));
  expect(run('dump app.kit out.jsonl --password-file password.txt')).toEqual(succeeded(''));
  expect(isLinux ? statSync(at('out.jsonl')).mode & 0o077 : 0).toBe(0);
});

test('a database that a writer has open is refused', () => {
  const { run, at } = workplace();
  open(at('app.kit'));
  expect(run('info app.kit --wait 0.1')).toEqual(failed(1, '--wait'));
});

test.runIf(isLinux)('a closed pipe is no error', () => {
  const { cwd } = workplace();
  const line = 'set -o pipefail; "$0" "$1" dump app.kit | head -c 10';
  const { status, stdout, stderr } = spawnSync('bash', ['-c', line, process.execPath, CLI], {
    cwd,
    encoding: 'utf8',
  });
  expect([status, stdout, stderr]).toEqual([0, '{"format":', '']);
});

test.runIf(isLinux && canMount())(
  'on a real disk that fills up, backup and compact leave all as it was',
  () => {
    const crowd = Array.from({ length: 20_000 }, (_, index) => person(index));
    const { cwd, at } = workplace({}, (db) => db.table(people).addMany(crowd));
    const { size } = statSync(at('app.kit'));
    const steps = `
    mkdir small && mount -t tmpfs -o size=${Math.ceil(size * 1.5)} none small && cp app.kit small && cd small
    "$0" "$1" backup app.kit copy.kit; "$0" "$1" compact app.kit; "$0" "$1" check app.kit
    ls -A; stat -c %s app.kit`;
    const [command, ...flags] = IN_OWN_MOUNTS;
    const { stdout, stderr } = spawnSync(
      command,
      [...flags, 'sh', '-c', steps, process.execPath, CLI],
      { cwd, encoding: 'utf8' },
    );
    expect(stderr.match(/the disk is full/g)).toHaveLength(2);
    expect(stdout).toBe(`app.kit is sound\napp.kit\n${size}\n`);
  },
);
