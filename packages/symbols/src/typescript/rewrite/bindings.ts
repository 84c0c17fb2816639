import type TS from 'typescript';
import { ts } from '../compiler.js';
import { forEachNode, loadedBy, withQualifiers } from '../syntax.js';

/** A name that a file imports or requires. */
export interface Binding {
  local: TS.Identifier;
  /** The exported name, `default` or `*`. */
  name: string;
  from: string;
  isTypeOnly: boolean;
  statement: TS.Statement;
  /** The item between braces, if it is one. */
  element?: TS.ImportSpecifier | TS.BindingElement;
}

/** Whether an identifier is a variable or a type, and not a property, a label or the like. */
export function isFreeName(node: TS.Identifier): boolean {
  const { parent } = node;
  if (withQualifiers(node) !== node) {
    return false;
  }
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
  }
  const isKey =
    (ts.isObjectLiteralElement(parent) || ts.isClassElement(parent) || ts.isTypeElement(parent)) &&
    !ts.isShorthandPropertyAssignment(parent) &&
    parent.name === node;
  return !isKey && (parent as TS.BindingElement).propertyName !== node;
}

function importedBy(statement: TS.ImportDeclaration): Binding[] {
  const { importClause: clause, moduleSpecifier } = statement;
  const from = (moduleSpecifier as TS.StringLiteral).text;
  const common = { from, statement, isTypeOnly: clause?.isTypeOnly ?? false };
  const main = clause?.name ? [{ ...common, local: clause.name, name: 'default' }] : [];
  const named = clause?.namedBindings;
  if (!named || ts.isNamespaceImport(named)) {
    return named ? [...main, { ...common, local: named.name, name: '*' }] : main;
  }
  const others = named.elements.map((element) => ({
    ...common,
    element,
    local: element.name,
    name: (element.propertyName ?? element.name).text,
    isTypeOnly: common.isTypeOnly || element.isTypeOnly,
  }));
  return [...main, ...others];
}

function requiredBy(statement: TS.VariableStatement): Binding[] {
  const [{ name: target, initializer }, ...more] = statement.declarationList.declarations;
  const specifier = loadedBy(initializer);
  const isRequire = specifier && ts.isIdentifier((initializer as TS.CallExpression).expression);
  if (!isRequire || more.length > 0 || statement.modifiers || ts.isArrayBindingPattern(target)) {
    return [];
  }
  const common = { from: specifier.text, statement, isTypeOnly: false };
  if (ts.isIdentifier(target)) {
    return [{ ...common, local: target, name: '*' }];
  }
  if (!target.elements.every((each) => ts.isIdentifier(each.name) && !each.dotDotDotToken)) {
    return [];
  }
  return target.elements.map((element) => ({
    ...common,
    element,
    local: element.name as TS.Identifier,
    name: (element.propertyName ?? element.name).getText(),
  }));
}

export function bindingsOf(file: TS.SourceFile): Binding[] {
  return file.statements.flatMap((statement): Binding[] => {
    if (ts.isImportDeclaration(statement)) {
      return importedBy(statement);
    }
    if (ts.isImportEqualsDeclaration(statement) && !statement.modifiers) {
      const { moduleReference: target, name: local, isTypeOnly } = statement;
      const from = ts.isExternalModuleReference(target) && (target.expression as TS.StringLiteral);
      return from ? [{ local, name: '*', from: from.text, isTypeOnly, statement }] : [];
    }
    return ts.isVariableStatement(statement) ? requiredBy(statement) : [];
  });
}

/** The names of the bindings that the file's code uses. A local of the same name is no use. */
export function usedBindings(file: TS.SourceFile, bindings: Binding[]): Set<string> {
  const options = { noLib: true, noResolve: true, allowJs: true, types: [] };
  const host = {
    ...ts.createCompilerHost(options),
    fileExists: () => false,
    getSourceFile: () => file,
  };
  const checker = ts.createProgram([file.fileName], options, host).getTypeChecker();
  const byName = new Map(bindings.map((binding) => [binding.local.text, binding.local]));
  const used = new Set<string>();
  forEachNode(file, (node) => {
    const local = ts.isIdentifier(node) && isFreeName(node) && byName.get(node.text);
    if (!local || local === node || used.has(local.text)) {
      return;
    }
    const { parent } = node;
    const symbol = ts.isExportSpecifier(parent)
      ? undefined
      : (checker.getShorthandAssignmentValueSymbol(parent) ?? checker.getSymbolAtLocation(node));
    // With nothing else loaded, what has no declaration can only be the import.
    if (
      !symbol?.declarations?.length ||
      symbol.declarations.includes(local.parent as TS.Declaration)
    ) {
      used.add(local.text);
    }
  });
  return used;
}
