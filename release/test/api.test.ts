import fs from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { entriesOf, libraries, programOf } from './support.js';

function declarationFilesOf({ folder }) {
  const names = fs.readdirSync(join(folder, 'dist')).filter((name) => name.endsWith('.d.ts'));
  return names.map((name) => join(folder, 'dist', name));
}

const program = programOf(libraries.flatMap(declarationFilesOf));
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

function exportsOf({ folder }, { types }) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(join(folder, types)));
  return checker.getExportsOfModule(module);
}

/** Each entry's names, and then every declaration that they need, in an order that is stable. */
function reportOf(library) {
  const lists = entriesOf(library).map((entry) => {
    const names = exportsOf(library, entry).map(({ name }) => `  ${name}`);
    return [`${entry.specifier} exports:`, ...names.sort()].join('\n');
  });
  const declarations = declarationFilesOf(library)
    .map((path) => program.getSourceFile(path))
    .flatMap((file) =>
      file.statements
        .filter((one) => !ts.isImportDeclaration(one) && !ts.isExportDeclaration(one))
        .map((one) => printer.printNode(ts.EmitHint.Unspecified, one, file)),
    );
  return `${[...lists, ...declarations.sort()].join('\n\n')}\n`;
}

describe.each(libraries)('$name', (library) => {
  test('has the API that its report shows', async () => {
    await expect(reportOf(library)).toMatchFileSnapshot(join(library.folder, 'api.txt'));
  });

  test('has no `any` in its types, and nothing of @kit/internal', () => {
    expect(reportOf(library).match(/.*(?<!['"])\bany\b(?!['"]).*/g)).toBeNull();
    const texts = declarationFilesOf(library).map((path) => fs.readFileSync(path, 'utf8'));
    expect(texts.join()).not.toContain('@kit/internal');
  });

  test('has a doc comment on each export', () => {
    const bare = entriesOf(library)
      .flatMap((entry) => exportsOf(library, entry))
      .filter((symbol) => {
        const target =
          symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        return target.getDocumentationComment(checker).length === 0;
      });
    expect(bare.map(({ name }) => name)).toEqual([]);
  });
});
