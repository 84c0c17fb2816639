// Packs each package, and installs it with npm in an empty project outside the checkout.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { filterProblems } from '@arethetypeswrong/core/problems';
import { build } from 'esbuild';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  manifestIn,
  packageNamed,
  published,
  root,
  tarballOf,
  withSiblings,
} from '../../scripts/workspace.js';
import { expectWorkingCabinet } from './cabinet.js';
import { entriesOf, libraries, programOf, run, typeErrorsOf } from './support.js';

const FILES = 'fs-native-extensions iconv-lite safer-buffer';

/** What each brings beside kit's own packages, and what the lock's add-on needs to load itself. */
const OTHERS = {
  path: '',
  async: '',
  input: '',
  filehdl: FILES,
  dir: FILES,
  os: FILES,
  crypt: FILES,
  resultset: FILES,
  isam: `${FILES} double-metaphone`,
  xmldb: `${FILES} double-metaphone saxes xmlchars`,
  touch: `${FILES} fflate jsonc-parser lucide`,
  symbols: `${FILES} diff jsonc-parser`,
  cabinet: `${FILES} double-metaphone commander`,
};
const OF_THE_ADD_ON = /^(bare-|require-addon|which-runtime)/;

const BROWSER_ENTRIES = [
  ['path', '@kit/path'],
  ['async', '@kit/async'],
  ['input', '@kit/input'],
  ['input', '@kit/input/browser'],
  ['touch', '@kit/touch'],
  ['touch', '@kit/touch/dom'],
];

const home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'kit-')));
const projectOf = (name) => join(home, name);
const install = (name, ...specs) =>
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...specs], projectOf(name));
const command = (name, ...args) =>
  run('npx', ['--no', '--', `kit-${name}`, ...args], projectOf(name));
const bytesOf = (found) => fs.readFileSync(join(home, tarballOf(found)));
const installed = new Map();

beforeAll(() => {
  const filters = published.map(({ manifest }) => `--filter=${manifest.name}`);
  run(
    'npx',
    ['-y', manifestIn(root).packageManager, ...filters, 'pack', '--pack-destination', home],
    root,
  );
  for (const { name } of published) {
    fs.mkdirSync(projectOf(name));
    fs.writeFileSync(join(projectOf(name), 'package.json'), '{}');
    install(name, ...withSiblings([name]).map((one) => join(home, tarballOf(one))));
    const lock = JSON.parse(fs.readFileSync(join(projectOf(name), 'package-lock.json'), 'utf8'));
    installed.set(name, Object.entries(lock.packages).slice(1));
  }
  // Its optional peer, which a project that it reads will have.
  install('symbols', `typescript@${packageNamed('symbols').manifest.devDependencies.typescript}`);
}, 600_000);

afterAll(() => fs.rmSync(home, { recursive: true }));

describe.each(published)('$name', (found) => {
  const { name, manifest } = found;

  test('brings only what it needs, and no install script', () => {
    const names = installed.get(name).map(([path]) => path.replace('node_modules/', ''));
    const siblings = withSiblings([name]).map((one) => one.manifest.name);
    const expected = [...siblings, ...OTHERS[name].split(' ').filter(Boolean)];
    expect(names.filter((one) => !OF_THE_ADD_ON.test(one)).sort()).toEqual(expected.sort());
    expect(installed.get(name).filter(([, { hasInstallScript }]) => hasInstallScript)).toEqual([]);
    const files = fs.readdirSync(join(projectOf(name), 'node_modules', manifest.name));
    expect(files.sort()).toEqual(
      ['LICENSE', 'README.md', 'package.json', ...manifest.files].sort(),
    );
  });

  test('passes publint', async () => {
    const { messages } = await publint({
      pack: { tarball: new Uint8Array(bytesOf(found)).buffer },
      strict: true,
      level: 'warning',
    });
    expect(messages).toEqual([]);
  });
});

describe.each(libraries)('$name as a library', (found) => {
  const { name } = found;

  test('passes are-the-types-wrong', async () => {
    const analysis = await checkPackage(createPackageFromTarballData(bytesOf(found)));
    // That mode is for a Node that cannot require an ES module, which Node 20.19 can.
    const outdated = filterProblems(analysis, { kind: ['CJSResolvesToESM'] });
    expect(analysis.problems.filter((problem) => !outdated.includes(problem))).toEqual([]);
  });

  test('gives one module to import and to require', () => {
    const specifiers = entriesOf(found).map(({ specifier }) => specifier);
    const source = `
      for (const specifier of ${JSON.stringify(specifiers)}) {
        const required = require(specifier);
        import(specifier).then((module) => console.log(module === required && Object.keys(module).length > 0));
      }`;
    expect(run(process.execPath, ['--eval', source], projectOf(name))).toBe(
      'true\n'.repeat(specifiers.length),
    );
  });
});

test('the types of every entry hold in an ES module and in CommonJS', () => {
  const files = libraries.flatMap((library) =>
    ['use.mts', 'use.cts'].map((file) => {
      const lines = entriesOf(library).map(
        ({ specifier }, at) => `export * as entry${at} from '${specifier}';`,
      );
      fs.writeFileSync(join(projectOf(library.name), file), lines.join('\n'));
      return join(projectOf(library.name), file);
    }),
  );
  expect(typeErrorsOf(programOf(files))).toEqual([]);
});

test.each(BROWSER_ENTRIES)(
  '%s: %s bundles for a browser with no shims',
  async (name, specifier) => {
    const stdin = { contents: `export * from '${specifier}';`, resolveDir: projectOf(name) };
    const options = {
      bundle: true,
      platform: 'browser',
      format: 'esm',
      write: false,
      metafile: true,
    };
    const { warnings, metafile, outputFiles } = await build({ stdin, ...options });
    const imported = Object.values(metafile.outputs).flatMap(({ imports }) => imports);
    const siblings = Object.keys(metafile.inputs).filter((path) =>
      /@kit\/(filehdl|dir)/.test(path),
    );
    expect([warnings, imported, siblings]).toEqual([[], [], []]);
    expect(outputFiles[0].text).not.toMatch(/\bBuffer\.|\brequire\(/);
  },
);

describe('commands', () => {
  test('kit-isam', () => {
    fs.copyFileSync(
      join(root, 'packages/isam/test/fixtures/dump-v1.jsonl'),
      join(projectOf('isam'), 'dump.jsonl'),
    );
    command('isam', 'load', 'new.kit', 'dump.jsonl');
    expect(command('isam', 'dump', 'new.kit')).toContain('"table"');
  });

  test('kit-input', () => {
    const recording = join(root, 'packages/input/test/fixtures/recording-v1.hid');
    expect(command('input', 'replay', recording)).toContain('StickRight Action3');
  });

  test('kit-touch', () => {
    command('touch', 'create', 'game');
    command('touch', 'pack', 'game');
    expect(fs.readFileSync(join(projectOf('touch'), 'game.takx'), 'latin1')).toContain(
      'takxmanifest.json',
    );
  });

  test('kit-symbols', () => {
    fs.writeFileSync(join(projectOf('symbols'), 'tsconfig.json'), '{ "files": ["main.ts"] }');
    fs.writeFileSync(join(projectOf('symbols'), 'main.ts'), 'function forgotten() {}\nexport {};');
    expect(command('symbols', 'unused')).toContain('forgotten');
  });

  test('cabinet', () =>
    expectWorkingCabinet(projectOf('cabinet'), 'node_modules/@kit/cabinet/dist/cli.js'));
});
