import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isWindows, isWine, runNode, tempDir, treeOf } from '@kit/internal/testing';
import { describe, expect, it } from 'vitest';
import { LIBRARIES, PACKAGE, projectDir } from './support.js';

const FILES = {
  ...LIBRARIES,
  'src/a.ts': `import { add } from 'old';\nexport const sum = add(1, 2);\n`,
  'src/b.ts': `import { add } from 'old';\nadd(3, 4);\n`,
  'rules.json': JSON.stringify({
    templates: { sum: '$1 + $2' },
    rules: [
      { match: 'old.add', template: 'sum' },
      { match: 'old.gone', rename: 'x' },
    ],
  }),
};

const run = (cwd, ...args) => runNode([join(PACKAGE, 'dist/cli.js'), ...args], { cwd });

describe('kit-symbols', () => {
  it('lists from the nearest project, or from a saved table', () => {
    const root = projectDir(FILES);
    expect(run(join(root, 'src'), 'unused', '--fail')).toMatchObject({
      status: 1,
      stdout: 'src/a.ts:2:14  constant app/src/a.sum  0 uses\n',
    });
    expect(run(root, 'save', 'table', '-p', 'tsconfig.json', '--entry', 'src/a.ts').status).toBe(0);
    const list = (...args) => run(root, ...args, '--table', 'table');
    expect(list('unused', '--fail', '--json')).toMatchObject({ status: 0, stdout: '[]\n' });
    expect(list('refs', 'sum').stdout).toBe(
      'constant app/src/a.sum\n  src/a.ts:2:14  declaration  export const sum = add(1, 2);\n',
    );
    expect(list('external', 'old', '--format', 'csv').stdout.trim().split('\r\n')).toHaveLength(7);
    expect(list('definitions').stdout).toContain('module app/src/b');
    expect(list('refs', 'nope')).toMatchObject({
      status: 1,
      stderr: 'kit-symbols: there is no symbol nope\n',
    });
  });

  it('prints a diff, and writes only when told to and when it can write all', () => {
    const root = projectDir(FILES);
    const tree = treeOf(root);
    const { stdout, stderr } = run(root, 'migrate', 'rules.json');
    expect(stdout).toContain(
      `+++ b/src/b.ts\n@@ -1,2 +1,1 @@\n-import { add } from 'old';\n-add(3, 4);\n+3 + 4;\n`,
    );
    expect(stderr).toContain('warning: old.gone is not in the project');
    chmodSync(join(root, 'src/b.ts'), 0o444);
    expect(run(root, 'migrate', 'rules.json', '--write').stderr).toContain(
      isWindows ? 'b.ts: operation not permitted' : 'b.ts: permission denied',
    );
    expect(treeOf(root)).toEqual(tree);
    chmodSync(join(root, 'src/b.ts'), 0o644);
    expect(run(root, 'migrate', 'rules.json', '--write', '--check')).toMatchObject({
      status: 0,
      stdout: '',
    });
    expect(readFileSync(join(root, 'src/a.ts'), 'utf8')).toBe('export const sum = 1 + 2;\n');
  });

  it('takes transforms from a module, and stops at a new type error', () => {
    const root = projectDir({
      ...FILES,
      'rules.mjs': `export default { rules: [{ match: 'old.add', transform: (use) => use.applyPattern('nope($*)') }] };`,
    });
    const tree = treeOf(root);
    const { status, stderr } = run(root, 'migrate', 'rules.mjs', '--write', '--check');
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining("a.ts:1:20: Cannot find name 'nope'"),
    ]);
    expect(treeOf(root)).toEqual(tree);
  });

  it.each([
    [['unused'], 1, 'there is no tsconfig.json in'],
    [['migrate', 'gone.json'], 1, 'cannot read the rules file gone.json: no such file'],
    [['refs'], 2, 'refs takes'],
    [['unused', '--format', 'xml'], 2, '--format must be one of text, json, csv'],
  ])('explains %j', (args, status, message) => {
    expect(run(tempDir(), ...args)).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
  });

  it.skipIf(isWine)('says what to install when TypeScript is not there', () => {
    const links = ['@kit', 'diff', 'jsonc-parser'].map((name) => [
      `node_modules/${name}`,
      `-> ${join(PACKAGE, 'node_modules', name)}`,
    ]);
    const root = projectDir(Object.fromEntries(links));
    cpSync(join(PACKAGE, 'dist'), join(root, 'dist'), { recursive: true });
    const { stderr } = runNode(['dist/cli.js', 'unused'], {
      cwd: root,
      env: { PATH: process.env.PATH },
    });
    expect(stderr).toContain('needs the package typescript; install it with');
  });
});
