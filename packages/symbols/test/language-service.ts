import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';

const registry = ts.createDocumentRegistry();

const DECLARATIONS = [
  ts.isClassDeclaration,
  ts.isInterfaceDeclaration,
  ts.isTypeAliasDeclaration,
  ts.isEnumDeclaration,
  ts.isEnumMember,
  ts.isModuleDeclaration,
  ts.isFunctionDeclaration,
  ts.isVariableDeclaration,
  ts.isBindingElement,
  ts.isParameter,
  ts.isTypeParameterDeclaration,
  ts.isClassElement,
  ts.isTypeElement,
  ts.isPropertyAssignment,
];

function isAssignedKey({ parent }) {
  const { left, operatorToken } = parent.parent ?? {};
  return (
    ts.isObjectLiteralExpression(parent) &&
    left === parent &&
    operatorToken.kind === ts.SyntaxKind.EqualsToken
  );
}

/** What an editor answers about a project, with no help from kit. */
export function languageService(tsconfig) {
  const { config } = ts.readConfigFile(tsconfig, ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, dirname(tsconfig));
  const service = ts.createLanguageService(
    {
      ...ts.sys,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getCurrentDirectory: () => dirname(tsconfig),
      getCompilationSettings: () => options,
      getScriptFileNames: () => fileNames,
      getScriptVersion: () => '0',
      getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFileSync(name, 'utf8')),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
    },
    registry,
  );
  const program = service.getProgram();

  const keys = [];

  function declarations() {
    const found = [];
    function visit(node) {
      const { name } = node;
      const isNamed = name && ts.isMemberName(name) && !['this', 'global'].includes(name.text);
      if (isNamed && DECLARATIONS.some((test) => test(node))) {
        const file = node.getSourceFile().fileName;
        const isTopLevel = !ts.findAncestor(node.parent, ts.isFunctionLike);
        found.push({ name: name.text, file, start: name.getStart(), isTopLevel });
      }
      if (isNamed && isAssignedKey(node)) {
        keys.push(name);
      }
      ts.forEachChild(node, visit);
    }
    for (const name of fileNames) {
      visit(program.getSourceFile(name));
    }
    return found;
  }

  function references({ file, start }) {
    return (service.findReferences(file, start) ?? [])
      .flatMap((group) => group.references)
      .filter(({ fileName }) => fileNames.includes(fileName));
  }

  /**
   * The service misses the key of `({ key } = value)` when the value's type is generic. For those
   * the compiler itself is asked.
   */
  function assignedKeys({ name, file, start }) {
    const checker = program.getTypeChecker();
    const isThis = (node) =>
      node.getSourceFile().fileName === file && node.name?.getStart() === start;
    return keys
      .filter((key) => key.text === name)
      .filter((key) =>
        checker.getPropertySymbolOfDestructuringAssignment(key)?.declarations.some(isThis),
      )
      .map((key) => ({
        fileName: key.getSourceFile().fileName,
        textSpan: { start: key.getStart() },
      }));
  }

  return { declarations, references, assignedKeys, fileNames, program };
}

function placesOf(list) {
  return [...new Set(list.map(([file, start]) => `${resolve(file)}@${start}`))].sort();
}

/** The declarations for which kit and the language service name different places. */
export function disagreements(table, service, declarations) {
  const declared = new Map(
    table
      .references()
      .filter(({ role }) => role === 'declaration')
      .map(({ file, start, fullName }) => [`${file}@${start}`, fullName]),
  );
  const listed = new Set(service.fileNames.map((name) => resolve(name)));
  return declarations.flatMap((declaration) => {
    const fullName = declared.get(`${resolve(declaration.file)}@${declaration.start}`);
    const rows = fullName ? table.references(fullName).filter(({ file }) => listed.has(file)) : [];
    const ours = placesOf(rows.map(({ file, start }) => [file, start]));
    const theirs = placesOf(
      [...service.references(declaration), ...service.assignedKeys(declaration)].map(
        ({ fileName, textSpan }) => [fileName, textSpan.start],
      ),
    );
    const missing = theirs.filter((place) => !ours.includes(place));
    const extra = ours.filter((place) => !theirs.includes(place));
    return missing.length + extra.length > 0 ? [{ ...declaration, fullName, missing, extra }] : [];
  });
}
