import { join } from 'node:path';
import { coded, isWine, savedForms, tempDir } from '@kit/internal/testing';
import { describe, expect, it } from 'vitest';
import { loadProject } from '../src/typescript.js';
import { load, projectDir, tsconfig } from './support.js';

describe('loadProject', () => {
  it.each([
    [
      { 'tsconfig.json': '{ "files": ["a.ts"] "x": 1 }' },
      'BAD_CONFIG',
      "tsconfig.json:1:21: ',' expected",
    ],
    [{ 'tsconfig.json': '{ "extends": "./base.json" }' }, 'BAD_CONFIG', 'base.json'],
    [{ 'tsconfig.json': '{ "include": ["src"] }' }, 'BAD_CONFIG', 'No inputs were found'],
    [{ 'tsconfig.json': '{ "files": ["gone.ts"] }' }, 'NOT_FOUND', 'gone.ts, which is not there'],
    [
      { 'tsconfig.json': '{ "references": [{ "path": "gone" }] }' },
      'NOT_FOUND',
      join('gone', 'tsconfig.json'),
    ],
    [{ 'package.json': '{ name }' }, 'BAD_CONFIG', 'package.json is not JSON'],
    [{ 'b.ts': '\nconst x = (1;' }, 'SYNTAX_ERROR', "b.ts:2:13: ')' expected"],
    [
      { 'b.ts': `${'['.repeat(50_000)}${']'.repeat(50_000)}` },
      'TOO_LARGE',
      'b.ts is nested too deeply',
    ],
  ])('says what is wrong with project %#', (files, code, message) => {
    expect(() => load({ 'a.ts': '', ...files })).toThrow(coded(code, message));
  });

  it('names a tsconfig that is missing', () => {
    const path = join(tempDir(), 'tsconfig.json');
    expect(() => loadProject(path)).toThrow(coded('NOT_FOUND', `there is no tsconfig at ${path}`));
  });

  it('reads a tsconfig however it was saved, and only warns of an option it does not know', () => {
    const text = `// café\n${tsconfig({ fromTheFuture: true }, { include: ['é'] })}`;
    for (const [form, content] of Object.entries(savedForms(text))) {
      const table = load({
        'tsconfig.json': content,
        'é/a.ts': 'export const a: 1 = 2;',
        'b.ts': '(',
      });
      expect(table.unused(), form).toMatchObject([{ path: 'é/a.ts', column: 14 }]);
      expect(table.warnings).toMatchObject([{ code: 'CONFIG' }]);
    }
  });

  it('takes a very long expression', () => {
    const table = load({
      'a.ts': `const a = 1;\nexport const sum = ${Array(3000).fill('a').join(' + ')};`,
    });
    const rows = table.references('app/a.a');
    expect(rows).toHaveLength(3001);
    expect(rows[1500].sourceLine.length).toBeLessThanOrEqual(400);
    expect(table.unused()).toMatchObject([{ name: 'sum' }]);
  });

  it('reports progress, and can be cancelled', () => {
    const root = projectDir({ 'a.ts': '', 'b.ts': '' });
    const controller = new AbortController();
    const heard = [];
    function onProgress(progress) {
      heard.push(progress);
      controller.abort(new Error('enough'));
    }
    expect(() => loadProject(root, { signal: controller.signal, onProgress })).toThrow('enough');
    expect(heard).toEqual([{ done: 1, total: 2 }]);
  });
});

describe('several projects', () => {
  const core = {
    'core/package.json': '{ "name": "@shop/core", "types": "dist/index.d.ts" }',
    'core/tsconfig.json': tsconfig(
      { composite: true, outDir: 'dist', rootDir: 'src' },
      { include: ['src'] },
    ),
    'core/src/index.ts': `export { price } from './price';`,
    'core/src/price.ts': 'export function price() { return 1; }\nexport const spare = price();',
    'web/node_modules/@shop/core': '-> ../../../core',
    'web/main.ts': `import { price } from '@shop/core';\nprice();\nfunction idle() {}`,
  };

  function expectOneTable(table) {
    const places = (rows) => rows.map(({ path, line }) => `${path}:${line}`);
    expect(places(table.references({ symbol: 'price', project: 'web' }))).toEqual([
      'web/main.ts:1',
      'web/main.ts:2',
    ]);
    expect(table.describe('price')).toMatchObject({
      fullName: '@shop/core/src/price.price',
      uses: 2,
    });
    expect(places(table.unused())).toEqual(['core/src/price.ts:2', 'web/main.ts:3']);
    expect(places(table.unused({ project: '@shop/core' }))).toEqual(['core/src/price.ts:2']);
    expect(table.externalReferences({ library: '@shop/core' })).toHaveLength(3);
  }

  it.skipIf(isWine)('are followed through references, and need not be built', () => {
    const root = tempDir({
      ...core,
      'tsconfig.json': '{ "files": [], "references": [{ "path": "web" }] }',
      'web/tsconfig.json': tsconfig({}, { references: [{ path: '../core' }] }),
    });
    expectOneTable(loadProject(root));
  });

  it.skipIf(isWine)("meet at each other's sources, and not at what is built from them", () => {
    const root = tempDir({
      ...core,
      'core/dist/index.d.ts': 'export declare function price(): number;',
      'web/tsconfig.json': tsconfig({ target: 'ES2015' }),
    });
    expectOneTable(loadProject([join(root, 'web'), join(root, 'core')]));
  });
});
