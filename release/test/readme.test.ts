// Checks the types of every example in a package's README, and runs it.
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hasBrowser, openPage } from '@kit/internal/browser';
import { tempDir } from '@kit/internal/testing';
import { transformSync } from 'esbuild';
import { afterAll, describe, expect, test } from 'vitest';
import { root } from '../../scripts/workspace.js';
import { EXAMPLES } from './examples.js';
import { libraries, programOf, run, typeErrorsOf } from './support.js';

// Within this package, so that the examples can import all the others.
const home = fileURLToPath(new URL('../.examples', import.meta.url));
afterAll(() => fs.rmSync(home, { recursive: true }));

function blocksOf({ folder }) {
  const readme = fs.readFileSync(join(folder, 'README.md'), 'utf8');
  return Array.from(readme.matchAll(/^```ts\n(.*?)^```$/gms), ([, code]) => code);
}

const examples = libraries.flatMap((library) =>
  blocksOf(library).map((code, at) => {
    const setting = EXAMPLES[library.name]?.[at] ?? {};
    const source = [setting.before, code, setting.after, 'export {};'].join('\n');
    const path = join(home, library.name, setting.file ?? `example-${at + 1}`);
    fs.mkdirSync(join(home, library.name), { recursive: true });
    fs.writeFileSync(`${path}.ts`, source);
    fs.writeFileSync(`${path}.js`, transformSync(source, { loader: 'ts', target: 'node20' }).code);
    return { ...setting, library, path, title: `${library.name} ${at + 1}` };
  }),
);

async function outputInPage({ path, library, serves = {} }) {
  const source = fs.readFileSync(`${path}.js`, 'utf8');
  const files = Object.entries(serves).map(([name, file]) => [name, join(library.folder, file)]);
  const page = await openPage(source, undefined, Object.fromEntries(files));
  await expect.poll(() => page.consoleMessages(), { timeout: 30_000 }).not.toEqual([]);
  expect(await page.pageErrors()).toEqual([]);
  return (await page.consoleMessages()).map((message) => message.text()).join('\n');
}

test('every example has its expected output', () => {
  const counts = libraries.map((library) => [library.name, blocksOf(library).length]);
  const expected = Object.entries(EXAMPLES).map(([name, { length }]) => [name, length]);
  expect(Object.fromEntries(counts)).toEqual(Object.fromEntries(expected));
});

test('every example has the right types', () => {
  const files = examples.map(({ path }) => `${path}.ts`);
  expect(typeErrorsOf(programOf(files, { skipLibCheck: true }))).toEqual([]);
});

describe.each(examples)('$title', (example) => {
  const { path, files, prints, isPage, platform = process.platform } = example;
  test.runIf(platform === process.platform && (hasBrowser || !isPage))(
    'prints what it should',
    async () => {
      const output = isPage
        ? await outputInPage(example)
        : run(process.execPath, [`${path}.js`], tempDir(files));
      expect(output.trim()).toEqual(
        prints instanceof RegExp ? expect.stringMatching(prints) : prints,
      );
    },
  );
});

test('every link between pages leads to a file, and to a heading in it', () => {
  const pages = run('git', ['ls-files', '*.md'], root).trim().split('\n');
  const anchorsOf = (file) =>
    Array.from(fs.readFileSync(file, 'utf8').matchAll(/^#+ (.*)$/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w\- ]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) => {
    const prose = fs.readFileSync(join(root, page), 'utf8').replace(/```.*?```|`[^`\n]*`/gs, '');
    const links = Array.from(prose.matchAll(/\]\((?!https?:)([^)\s]+)\)/g), ([, link]) => link);
    return links.flatMap((link) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(root, page, '..', path) : join(root, page);
      const file = target.endsWith('.md') ? target : join(target, 'README.md');
      const isSound = fs.existsSync(target) && (!anchor || anchorsOf(file).includes(anchor));
      return isSound ? [] : `${page}: ${link}`;
    });
  });
  expect(broken).toEqual([]);
});
