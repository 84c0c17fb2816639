import fs from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { manifestIn, published, root, withSiblings } from '../../scripts/workspace.js';

const page = fs.readFileSync(join(root, 'docs/architecture.md'), 'utf8');

/** The last column of the package's row in the architecture page. */
function allowedFor(name) {
  const [, cell] = new RegExp(`^\\| \`@kit/${name}\` \\|.*\\|(.*)\\|$`, 'm').exec(page);
  const words = cell.match(/[a-z]+/g);
  return published.filter((one) => words.includes(one.name) || words.includes('all'));
}

function importsOf(folder) {
  const files = fs
    .readdirSync(join(folder, 'src'), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name));
  return files.flatMap((name) => {
    const file = join(folder, 'src', name);
    const { importedFiles } = ts.preProcessFile(fs.readFileSync(file, 'utf8'));
    return importedFiles.map(({ fileName }) => ({ file, specifier: fileName }));
  });
}

test.each(published)('$name imports only what the architecture page allows', ({ name, folder }) => {
  const entries = allowedFor(name).flatMap(({ manifest }) =>
    Object.keys(manifest.exports ?? {}).map((subpath) => manifest.name + subpath.slice(1)),
  );
  const allowed = [...entries, '@kit/internal', '@kit/internal/command-line'];
  const imports = importsOf(folder);
  const forbidden = imports.filter(({ file, specifier }) =>
    specifier.startsWith('.')
      ? !resolve(dirname(file), specifier).startsWith(folder + sep)
      : specifier.startsWith('@kit/') && !allowed.includes(specifier),
  );
  expect(imports.length).toBeGreaterThan(0);
  expect(forbidden).toEqual([]);
});

test.each(published)('$name uses each of its dependencies', ({ folder, manifest }) => {
  const specifiers = importsOf(folder).map(({ specifier }) => `${specifier}/`);
  const isUsed = (name) => specifiers.some((specifier) => specifier.startsWith(`${name}/`));
  expect(Object.keys(manifest.dependencies ?? {}).filter((name) => !isUsed(name))).toEqual([]);
});

test.each(['dependencies', 'optionalDependencies'])(
  'the root, which is Cabinet when it is installed from git, has its %s',
  (field) => {
    const all = withSiblings(['cabinet']).flatMap(({ manifest }) =>
      Object.entries(manifest[field] ?? {}),
    );
    const others = all.filter(([name]) => !name.startsWith('@kit/'));
    expect(manifestIn(root)[field]).toEqual(Object.fromEntries(others));
  },
);
