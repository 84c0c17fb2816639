import type TS from 'typescript';
import { ts } from '../compiler.js';

export function isAssignment(node: TS.Node): node is TS.BinaryExpression {
  if (!ts.isBinaryExpression(node)) {
    return false;
  }
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** `++` or `--`. */
export function isStep(node: TS.Node): boolean {
  return (
    (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
    (node.operator === ts.SyntaxKind.PlusPlusToken ||
      node.operator === ts.SyntaxKind.MinusMinusToken)
  );
}

function acts(node: TS.Node): boolean {
  return (
    ts.isCallLikeExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isSpreadElement(node) ||
    ts.isClassExpression(node) ||
    isAssignment(node) ||
    isStep(node)
  );
}

/** Whether `test` holds for any part that is evaluated at once, and so not in a function. */
export function anyEvaluated(root: TS.Node, test: (node: TS.Node) => boolean): boolean {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (test(node)) {
      return true;
    }
    if (!ts.isFunctionLike(node) && !ts.isTypeNode(node)) {
      ts.forEachChild(node, (child) => {
        pending.push(child);
      });
    }
  }
  return false;
}

/** Reading a property counts as pure, although a getter could do anything. */
export function isPure(expression: TS.Node): boolean {
  return !anyEvaluated(expression, acts);
}
