import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { coded, isWindows, runNode, savedForms, tempDir, treeOf } from '@kit/internal/testing';
import { describe, expect, it } from 'vitest';
import { finishMigration, migrate, SymbolTable } from '../src/index.js';
import { loadProject } from '../src/typescript.js';
import { PACKAGE, projectDir } from './support.js';

const CLI = join(PACKAGE, 'dist/cli.js');
const FIXTURE = join(PACKAGE, 'test/fixtures/version-1.journal');
const JOURNAL = '.kit-symbols-journal';
const RULES = { rules: [{ match: 'one', rename: 'unit' }] };

const sources = (name) => ({
  'a.ts': `export const ${name} = 1;\n`,
  'b.ts': `import { ${name} } from './a';\n`,
  'c/d.ts': `export { ${name} } from '../a';\n`,
  'rules.json': JSON.stringify(RULES),
});

/** Runs the command, and kills it as it is about to replace the source file of that number. */
function killedAt(number) {
  const hook = `
    const fs = require('node:fs');
    const { renameSync } = fs;
    let count = 0;
    fs.renameSync = (from, to) => {
      if (to.endsWith('.ts') && ++count === ${number}) process.kill(process.pid, 'SIGKILL');
      renameSync(from, to);
    };`;
  const root = projectDir(sources('one'));
  const preload = join(tempDir({ 'hook.cjs': hook }), 'hook.cjs');
  const args = ['--require', preload, CLI, 'migrate', 'rules.json', '--write'];
  // Windows tells of a kill only by the exit code.
  expect(runNode(args, { cwd: root })).toMatchObject(
    isWindows ? { status: 1, stderr: '' } : { signal: 'SIGKILL' },
  );
  return { root, journal: join(root, JOURNAL) };
}

describe('a write that is killed', () => {
  it.each([1, 2, 3])('at file %i is reported by the next load, and can be finished', (number) => {
    const { root, journal } = killedAt(number);
    const { warnings } = loadProject(root);
    expect(warnings).toMatchObject([{ code: 'UNFINISHED_MIGRATION', file: journal }]);
    expect(runNode([CLI, 'finish', journal])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining(`changed ${4 - number} file`),
    });
    expect(treeOf(root)).toEqual(treeOf(projectDir(sources('unit'))));
  });

  it('stops another from being written over it', () => {
    const { root } = killedAt(2);
    const tree = treeOf(root);
    const plan = migrate(loadProject(root), { rules: [{ match: 'unit', rename: 'other' }] });
    expect(() => plan.write()).toThrow(coded('UNFINISHED_MIGRATION', 'kit-symbols finish'));
    expect(treeOf(root)).toEqual(tree);
  });

  it('is not finished over an edit, or without one of its files', () => {
    const { root, journal } = killedAt(2);
    const last = join(root, 'c/d.ts');
    const old = readFileSync(last);
    writeFileSync(last, 'mine');
    const tree = treeOf(root);
    expect(() => finishMigration(journal)).toThrow(coded('SOURCE_CHANGED', 'd.ts has changed'));
    expect(treeOf(root)).toEqual(tree);

    writeFileSync(last, old);
    rmSync(join(root, 'c', JSON.parse(readFileSync(journal, 'utf8')).files[2].staged));
    expect(() => finishMigration(journal)).toThrow(coded('SOURCE_CHANGED', 'd.ts has lost'));
    expect(readFileSync(join(root, 'b.ts'), 'utf8')).toBe(sources('one')['b.ts']);
  });
});

describe('a journal', () => {
  it('needs no root that can be written to', () => {
    const folder = tempDir({ 'a.bas': 'old' });
    const file = join(folder, 'a.bas');
    const table = new SymbolTable({ root: join(folder, 'missing') });
    table.addFile(file, 'old');
    const library = table.add({ kind: 'library', name: 'Demo' });
    const symbol = table.add({ kind: 'function', name: 'old', parent: library, file });
    table.addReference({ symbol, container: library, role: 'call', file, start: 0, end: 3 });
    migrate(table, { rules: [{ match: 'old', rename: 'fresh' }] }).write();
    expect(treeOf(folder)).toEqual({ 'a.bas': 'fresh' });
  });

  it('that is huge is refused', () => {
    const journal = join(tempDir({ [JOURNAL]: '' }), JOURNAL);
    truncateSync(journal, 600e6);
    expect(() => finishMigration(journal)).toThrow(coded('TOO_LARGE', JOURNAL));
  });

  const halfDone = () => ({
    'a.ts': 'new a\n',
    'c/d.ts': 'old d\n',
    'c/.kit-00000000-0000-4000-8000-000000000002.tmp': 'new d\n',
  });

  it('of version 1 is finished, however it was saved', () => {
    for (const content of Object.values(savedForms(readFileSync(FIXTURE, 'utf8')))) {
      const root = tempDir({ ...halfDone(), [JOURNAL]: content });
      expect(finishMigration(join(root, JOURNAL))).toEqual([join(root, 'c/d.ts')]);
      expect(treeOf(root)).toEqual(treeOf(tempDir({ 'a.ts': 'new a\n', 'c/d.ts': 'new d\n' })));
    }
  });

  it.each([
    ['"version": 1', '"version": 2', 'UNSUPPORTED_FORMAT'],
    ['"files"', '"files', 'CORRUPT'],
    ['".kit-00000000', '"../.kit-00000000', 'CORRUPT'],
  ])('with %s as %s is refused', (old, wrong, code) => {
    const root = tempDir(halfDone());
    const journal = join(root, JOURNAL);
    writeFileSync(journal, readFileSync(FIXTURE, 'utf8').replace(old, wrong));
    const tree = treeOf(root);
    expect(() => finishMigration(journal)).toThrow(coded(code, JOURNAL));
    expect(treeOf(root)).toEqual(tree);
  });
});
