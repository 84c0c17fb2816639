import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isWine, runNode, seeded, tempDir } from '@kit/internal/testing';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { migrate, readRules } from '../src/index.js';
import { loadProject } from '../src/typescript.js';
import { disagreements, languageService } from './language-service.js';
import { PACKAGE, projectDir, REPOSITORY } from './support.js';

const SAMPLE_SIZE = 200;

/** Mostly what other files can name, since parameters and locals are the easy part. */
function sample(declarations) {
  const random = seeded(20);
  const chosen = new Set();
  while (chosen.size < SAMPLE_SIZE) {
    const declaration = random.pick(declarations);
    if (declaration.isTopLevel || random.chance(0.1)) {
      chosen.add(declaration);
    }
  }
  return [...chosen];
}

/** With only its main entries, since the package also exports every internal file. */
function rxjs() {
  const entries = ['.', 'ajax', 'fetch', 'operators', 'testing', 'webSocket'];
  const exports = entries.map((name) => [`./${name}`, `./dist/esm/${name}/index.js`]);
  const root = tempDir({
    'package.json': JSON.stringify({ name: 'rxjs', exports: Object.fromEntries(exports) }),
    'tsconfig.json': JSON.stringify({
      extends: './base.json',
      compilerOptions: { incremental: false, types: [] },
      include: ['src'],
    }),
  });
  cpSync(join(PACKAGE, 'node_modules/rxjs/tsconfig.json'), join(root, 'base.json'));
  cpSync(join(PACKAGE, 'node_modules/rxjs/src'), join(root, 'src'), { recursive: true });
  return join(root, 'tsconfig.json');
}

/** The files that get new errors once the declarations are renamed, and so out of reach. */
function brokenWithout(rows, { program, fileNames }) {
  const host = ts.createCompilerHost(program.getCompilerOptions());
  host.getSourceFile = (name, format) => {
    const file = program.getSourceFile(name);
    const starts = rows
      .filter((row) => row.file === name)
      .map(({ line, column }) => file.getPositionOfLineAndCharacter(line - 1, column - 1));
    const text = starts.reduceRight(
      (old, at) => `${old.slice(0, at)}gone${old.slice(at)}`,
      file.text,
    );
    return starts.length > 0 ? ts.createSourceFile(name, text, format) : file;
  };
  const changed = ts.createProgram(fileNames, program.getCompilerOptions(), host);
  const errorsIn = (compiled, name) =>
    compiled
      .getSemanticDiagnostics(compiled.getSourceFile(name))
      .map(({ code }) => code)
      .join();
  return fileNames.filter((name) => {
    const errors = errorsIn(changed, name);
    return errors !== '' && errors !== errorsIn(program, name);
  });
}

describe('real projects', () => {
  it("rxjs has the language service's references, and compiles without what is unused", () => {
    const config = rxjs();
    const [table, service] = [loadProject(config), languageService(config)];
    expect(disagreements(table, service, sample(service.declarations()))).toEqual([]);
    const unused = table.unused();
    // The word for each of these stands once in the sources. No entry leads to umd.ts.
    expect(unused.filter(({ path }) => !path.endsWith('umd.ts')).map(({ name }) => name)).toEqual([
      'observableToBeFn',
      'TestTools',
      'subscribeToArray',
    ]);
    expect(brokenWithout(unused, service)).toEqual([]);
  });

  it("@kit/filehdl has the language service's references, and its entry keeps its exports", () => {
    const config = join(REPOSITORY, 'packages/filehdl/tsconfig.json');
    const [table, service] = [loadProject(config), languageService(config)];
    expect(disagreements(table, service, sample(service.declarations()))).toEqual([]);
    expect(table.warnings).toEqual([]);
    expect(table.describe('@kit/filehdl/src/index.fileCrc32Sync').uses).toBe(0);
    expect(table.unused({ transitive: true })).toEqual([]);
  });
});

describe('the example migration', () => {
  const PROGRAM = `
    import path, { basename, dirname as up, isAbsolute, sep } from 'node:path';
    import windows from 'node:path/win32';
    import { posix } from 'path';
    const paths = [''];
    for (let at = 0; paths[at].length < 5; at++) paths.push(...['a', '.', '/', '\\\\'].map((end) => paths[at] + end));
    for (const fileName of paths.filter((each) => !each.includes('//'))) {
      console.log(JSON.stringify([
        basename(up(fileName)), path.dirname(up(fileName)).length, [fileName].map(isAbsolute), { sep },
        basename(fileName, 'a'), path.win32.basename(fileName), windows.basename(fileName), posix.sep,
      ]));
    }`;

  const nodeProject = (main) =>
    projectDir(
      {
        'main.ts': main,
        'node_modules/@kit/path': `-> ${join(REPOSITORY, 'packages/path')}`,
        'node_modules/@types/node': `-> ${join(REPOSITORY, 'node_modules/@types/node')}`,
      },
      { lib: ['ES2023'], types: ['node'], noUnusedLocals: true, skipLibCheck: true },
    );

  it.skipIf(isWine)(
    'follows a module that is loaded late, and gives the true reason for what it leaves',
    () => {
      const root = nodeProject(`
      const late = await import('node:path');
      export const name = late.basename('a/b');
      export const other = (await import('node:path')).basename('a/b');
      export const { isAbsolute } = late;`);
      const plan = migrate(loadProject(root), readRules(join(PACKAGE, 'examples/node-path.jsonc')));
      expect(plan.changes[0].after).toContain("name = fileName('a/b')");
      expect(plan.warnings.map(({ message }) => message.split('as it is: ')[1])).toEqual([
        "the pattern would drop `(await import('node:path'))`, which may have side effects",
        'it is taken by destructuring here',
      ]);
    },
  );

  it.skipIf(isWine)('gives code that type-checks and behaves the same', () => {
    const root = nodeProject(PROGRAM);
    function run() {
      const source = readFileSync(join(root, 'main.ts'), 'utf8');
      writeFileSync(join(root, 'main.js'), source);
      return runNode([join(root, 'main.js')]);
    }
    const before = run();
    const table = loadProject(root);
    expect(table.find('path.join').fullName).toBe('node:path.PlatformPath.join');
    const plan = migrate(table, readRules(join(PACKAGE, 'examples/node-path.jsonc')));
    plan.write();
    expect(plan.changes[0].after).toContain(
      "fileName2(dirName(fileName) || '.'), (dirName(dirName(fileName) || '.') || '.').length",
    );
    expect(plan.warnings.map(({ message }) => message.split(': ').at(-1))).toEqual([
      'no pattern takes 2 arguments',
      ...Array(3).fill('it is not reached through node:path'),
    ]);
    expect(ts.getPreEmitDiagnostics(languageService(join(root, 'tsconfig.json')).program)).toEqual(
      [],
    );
    expect(before.stdout.split('\n').length).toBeGreaterThan(1000);
    expect(run().stdout).toBe(before.stdout);
  });
});
