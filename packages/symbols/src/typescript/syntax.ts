import type TS from 'typescript';
import type { Span } from '../table/source.js';
import { ts } from './compiler.js';

/**
 * Visits `root` and all beneath it, comments too, in the order of the text. `visit` gives the
 * context for a node's children. It keeps its own stack, since a long sum is a deep tree.
 */
export function walk<Context>(
  root: TS.Node,
  context: Context,
  visit: (node: TS.Node, context: Context) => Context,
): void {
  const nodes = [root];
  const contexts = [context];
  const children: TS.Node[] = [];
  const collect = (child: TS.Node): void => {
    children.push(child);
  };
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    const inner = visit(node, contexts.pop() as Context);
    (node as { jsDoc?: TS.Node[] }).jsDoc?.forEach(collect);
    ts.forEachChild(node, collect);
    while (children.length > 0) {
      nodes.push(children.pop() as TS.Node);
      contexts.push(inner);
    }
  }
}

export function forEachNode(root: TS.Node, visit: (node: TS.Node) => void): void {
  walk<void>(root, undefined, visit);
}

export function spanOf(node: TS.Node): Span {
  return { start: node.getStart(), end: node.end };
}

/** The span of a name, which leaves out its quotes. */
export function nameSpan(node: TS.Node, file: TS.SourceFile): Span {
  const quote = Number(ts.isStringLiteralLike(node));
  return { start: node.getStart(file) + quote, end: node.end - quote };
}

function childAt(node: TS.Node, offset: number): TS.Node | undefined {
  const holds = (child: TS.Node): TS.Node | undefined =>
    child.pos <= offset && offset < child.end ? child : undefined;
  const search = (list: TS.NodeArray<TS.Node>): TS.Node | undefined => {
    let low = 0;
    let high = list.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (list[middle].end <= offset) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return list[low] && holds(list[low]);
  };
  return (node as { jsDoc?: TS.Node[] }).jsDoc?.find(holds) ?? ts.forEachChild(node, holds, search);
}

/** The innermost node that holds the character at `offset`. */
export function nodeAt(file: TS.SourceFile, offset: number): TS.Node {
  let node: TS.Node = file;
  for (let child = childAt(node, offset); child; child = childAt(node, offset)) {
    node = child;
  }
  return node;
}

export function hasModifier(node: TS.Node, flags: TS.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node as TS.Declaration) & flags) !== 0;
}

export function isDecorated(node: TS.Node): boolean {
  return ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;
}

export function isInComment(node: TS.Node): boolean {
  return (node.flags & ts.NodeFlags.JSDoc) !== 0;
}

export function isJavaScript(node: TS.Node): boolean {
  return (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

/** Brackets and type assertions, which leave a value as it is. */
export function isTransparent(
  node: TS.Node,
): node is TS.Expression & { expression: TS.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isTypeAssertionExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

export function unwrapped(node: TS.Node): TS.Node {
  let inner = node;
  while (isTransparent(inner)) {
    inner = inner.expression;
  }
  return inner;
}

export function isShorthandBinding(node: TS.Node): node is TS.BindingElement {
  return (
    ts.isBindingElement(node) &&
    ts.isObjectBindingPattern(node.parent) &&
    !node.propertyName &&
    !node.dotDotDotToken
  );
}

/** `a.b` or `a['b']` for the name `b`; otherwise the name itself. */
export function withQualifiers(name: TS.Node): TS.Node {
  const { parent } = name;
  const isQualified =
    (ts.isPropertyAccessExpression(parent) && parent.name === name) ||
    (ts.isQualifiedName(parent) && parent.right === name) ||
    (ts.isElementAccessExpression(parent) &&
      parent.argumentExpression === name &&
      ts.isLiteralExpression(name));
  return isQualified ? parent : name;
}

/** What stands before the dot of a qualified name. */
export function qualifierOf(node: TS.Node): TS.Node | undefined {
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return node.expression;
  }
  return ts.isQualifiedName(node) ? node.left : undefined;
}

/** The specifier of `require('x')` or `import('x')`. */
export function loadedBy(node: TS.Node | undefined): TS.StringLiteralLike | undefined {
  if (!node || !ts.isCallExpression(node) || node.arguments.length === 0) {
    return undefined;
  }
  const { expression, arguments: list } = node;
  const isLoader =
    expression.kind === ts.SyntaxKind.ImportKeyword ||
    (ts.isIdentifier(expression) && expression.text === 'require');
  return isLoader && ts.isStringLiteralLike(list[0]) ? list[0] : undefined;
}

export function isModuleSpecifier(node: TS.Node): node is TS.StringLiteralLike {
  if (!ts.isStringLiteralLike(node)) {
    return false;
  }
  const { parent } = node;
  return (
    (parent as TS.ImportDeclaration).moduleSpecifier === node ||
    ts.isExternalModuleReference(parent) ||
    (ts.isLiteralTypeNode(parent) && ts.isImportTypeNode(parent.parent)) ||
    loadedBy(parent) === node
  );
}

/** The module specifiers of a file, from the list that the compiler keeps. */
export function specifiersOf(file: TS.SourceFile): TS.StringLiteralLike[] {
  const { imports = [] } = file as { imports?: TS.StringLiteralLike[] };
  // Those with no position are implied, as the JSX runtime is.
  return imports.filter((specifier) => specifier.pos >= 0);
}

export function parseErrorsOf(file: TS.SourceFile): TS.Diagnostic[] {
  return (file as { parseDiagnostics?: TS.Diagnostic[] }).parseDiagnostics ?? [];
}

export function parse(fileName: string, text: string): TS.SourceFile {
  return ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
}
