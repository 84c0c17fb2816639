import type TS from 'typescript';
import type { SymbolKind } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import { isDecorated, isTransparent } from '../syntax.js';
import { isPure } from './purity.js';

type KindName = keyof typeof TS.SyntaxKind;

const KIND_NAMES: Partial<Record<KindName, SymbolKind>> = {
  ModuleDeclaration: 'namespace',
  ClassDeclaration: 'class',
  ClassExpression: 'class',
  InterfaceDeclaration: 'interface',
  EnumDeclaration: 'enum',
  EnumMember: 'enumMember',
  TypeAliasDeclaration: 'type',
  JSDocTypedefTag: 'type',
  JSDocCallbackTag: 'type',
  FunctionDeclaration: 'function',
  FunctionExpression: 'function',
  VariableDeclaration: 'variable',
  BindingElement: 'variable',
  ExportAssignment: 'constant',
  Constructor: 'constructor',
  MethodDeclaration: 'method',
  MethodSignature: 'method',
  PropertyDeclaration: 'property',
  PropertySignature: 'property',
  PropertyAssignment: 'property',
  ShorthandPropertyAssignment: 'property',
  JsxAttribute: 'property',
  GetAccessor: 'accessor',
  SetAccessor: 'accessor',
  Parameter: 'parameter',
  TypeParameter: 'typeParameter',
};

/** A declaration that has only these above it can be named from another file. */
const OPEN_SCOPE_NAMES: KindName[] = [
  'SourceFile',
  'ModuleBlock',
  'ModuleDeclaration',
  'ClassDeclaration',
  'ClassExpression',
  'InterfaceDeclaration',
  'EnumDeclaration',
  'TypeAliasDeclaration',
  'TypeLiteral',
  'UnionType',
  'IntersectionType',
  'ParenthesizedType',
  'ObjectLiteralExpression',
  'PropertyAssignment',
  'PropertySignature',
  'PropertyDeclaration',
  'VariableStatement',
  'VariableDeclarationList',
  'VariableDeclaration',
  'ObjectBindingPattern',
  'ArrayBindingPattern',
  'BindingElement',
  'ExportAssignment',
  'JSDoc',
  'EndOfFileToken',
];

let kinds: Map<TS.SyntaxKind, SymbolKind> | undefined;
let openScopes: Set<TS.SyntaxKind> | undefined;

function plainKind(node: TS.Node): SymbolKind | undefined {
  kinds ??= new Map(
    Object.entries(KIND_NAMES).map(([name, kind]) => [ts.SyntaxKind[name as KindName], kind]),
  );
  return kinds.get(node.kind);
}

export function nameNodeOf(node: TS.Node): TS.Node | undefined {
  return plainKind(node)
    ? (node as TS.NamedDeclaration).name
    : ts.getNameOfDeclaration(node as TS.Declaration);
}

/** The name that a declaration has in the table. */
export function nameOf(node: TS.Node): string {
  const name = nameNodeOf(node);
  if (!name) {
    return ts.isConstructorDeclaration(node) ? 'constructor' : 'default';
  }
  const inner = ts.isComputedPropertyName(name) ? name.expression : name;
  const isPlain = ts.isLiteralExpression(inner) || (inner === name && ts.isMemberName(name));
  return (isPlain && (inner as TS.Identifier).text) || name.getText();
}

/** Whether the node declares one thing that belongs in the table. */
export function isDeclaration(node: TS.Node): boolean {
  if (!plainKind(node)) {
    return false;
  }
  const name = nameNodeOf(node);
  if (!name) {
    return !ts.isClassExpression(node) && !ts.isFunctionExpression(node) && !ts.isParameter(node);
  }
  return !ts.isObjectBindingPattern(name) && !ts.isArrayBindingPattern(name);
}

export function isParameterProperty(node: TS.Node): boolean {
  return ts.isParameterPropertyDeclaration(node, node.parent);
}

export function kindOf(node: TS.Node): SymbolKind {
  // What is left is declared by an assignment, as in `this.size = 0`.
  const kind = plainKind(node) ?? 'property';
  if (kind === 'variable') {
    if (ts.isBindingElement(node) && ts.isParameter(ts.walkUpBindingElementsAndPatterns(node))) {
      return 'parameter';
    }
    return ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const ? 'constant' : 'variable';
  }
  return isParameterProperty(node) ? 'property' : kind;
}

/** The class for a property that a constructor or a method declares; otherwise the node above. */
export function holderOf(node: TS.Node): TS.Node {
  if (isParameterProperty(node)) {
    return node.parent.parent;
  }
  return (
    (ts.isExpression(node) && !plainKind(node) && ts.findAncestor(node, ts.isClassLike)) ||
    node.parent
  );
}

export function isLocal(node: TS.Node): boolean {
  const kind = kindOf(node);
  const isNamedExpression = ts.isFunctionExpression(node) || ts.isClassExpression(node);
  if (kind === 'parameter' || kind === 'typeParameter' || isNamedExpression) {
    return true;
  }
  openScopes ??= new Set(OPEN_SCOPE_NAMES.map((name) => ts.SyntaxKind[name]));
  for (let above = holderOf(node); above; above = above.parent) {
    if (!openScopes.has(above.kind) && !isTransparent(above)) {
      return true;
    }
  }
  return false;
}

export function hasEffects(node: TS.Node): boolean {
  if (ts.isClassLike(node)) {
    const runsAtOnce = (member: TS.ClassElement): boolean =>
      ts.isClassStaticBlockDeclaration(member) ||
      isDecorated(member) ||
      (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static ? hasEffects(member) : false);
    const bases = node.heritageClauses?.flatMap((clause) => clause.types) ?? [];
    return (
      isDecorated(node) ||
      node.members.some(runsAtOnce) ||
      bases.some((base) => !isPure(base.expression))
    );
  }
  if (ts.isModuleDeclaration(node)) {
    return true;
  }
  if (ts.isEnumDeclaration(node)) {
    return node.members.some(hasEffects);
  }
  const value = ts.isExportAssignment(node)
    ? node.expression
    : (node as TS.VariableDeclaration).initializer;
  return value !== undefined && !isPure(value);
}
