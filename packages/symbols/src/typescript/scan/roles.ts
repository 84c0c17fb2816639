import type TS from 'typescript';
import type { ReferenceRole } from '../../table/reference.js';
import { ts } from '../compiler.js';
import { isInComment, isJavaScript, isTransparent, withQualifiers } from '../syntax.js';
import { isAssignment, isStep } from './purity.js';

/** Whether it is given a value, perhaps as part of a destructuring assignment. */
export function isAssignedTo(node: TS.Node): boolean {
  for (let target = node; ; target = target.parent) {
    const { parent } = target;
    if (isAssignment(parent)) {
      return parent.left === target;
    }
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) {
      return parent.initializer === target;
    }
    const isPartOfPattern =
      ts.isArrayLiteralExpression(parent) ||
      ts.isObjectLiteralExpression(parent) ||
      ts.isSpreadElement(parent) ||
      ts.isSpreadAssignment(parent) ||
      (ts.isShorthandPropertyAssignment(parent) && parent.name === target) ||
      (ts.isPropertyAssignment(parent) && parent.initializer === target);
    if (!isPartOfPattern && !isTransparent(parent)) {
      return isStep(parent) || ts.isDeleteExpression(parent);
    }
  }
}

function isImportName({ parent }: TS.Node): boolean {
  return (
    ts.isImportSpecifier(parent) ||
    ts.isImportClause(parent) ||
    ts.isNamespaceImport(parent) ||
    ts.isImportEqualsDeclaration(parent)
  );
}

/** In JavaScript, the types in comments are the program's types. */
function commentRole(name: TS.Node): ReferenceRole {
  const isType = isJavaScript(name) && ts.findAncestor(name, ts.isTypeNode) !== undefined;
  return isType ? 'type' : 'documentation';
}

function isCalled(node: TS.Node): boolean {
  const { parent } = node;
  return (
    ((ts.isCallExpression(parent) || ts.isDecorator(parent)) && parent.expression === node) ||
    (ts.isTaggedTemplateExpression(parent) && parent.tag === node) ||
    (ts.isJsxOpeningLikeElement(parent) && parent.tagName === node)
  );
}

/** Where only a type can stand. `typeof x` is in a type, but names a value. */
export function isTypePosition(name: TS.Node): boolean {
  const { parent } = withQualifiers(name);
  if (ts.isExpressionWithTypeArguments(parent) && ts.isHeritageClause(parent.parent)) {
    const clause = parent.parent;
    return clause.token === ts.SyntaxKind.ImplementsKeyword || !ts.isClassLike(clause.parent);
  }
  return ts.isTypeReferenceNode(parent) || (ts.isImportTypeNode(parent) && !parent.isTypeOf);
}

/** The role of a name that is not being declared. */
export function roleOf(name: TS.Node): ReferenceRole {
  if (isImportName(name)) {
    return 'import';
  }
  if (isInComment(name)) {
    return commentRole(name);
  }
  const node = withQualifiers(name);
  const { parent } = node;
  const isExport = ts.isExportSpecifier(parent) || ts.isNamespaceExport(parent);
  if (isExport || (ts.isExportAssignment(parent) && node === name)) {
    return 'export';
  }
  if (isCalled(node)) {
    return 'call';
  }
  if (ts.isNewExpression(parent) && parent.expression === node) {
    return 'construct';
  }
  if (ts.isExpressionWithTypeArguments(parent)) {
    return ts.isHeritageClause(parent.parent) ? 'extend' : 'read';
  }
  if (ts.isTypeNode(parent) || ts.isQualifiedName(parent)) {
    return 'type';
  }
  return isAssignedTo(node) ? 'write' : 'read';
}
