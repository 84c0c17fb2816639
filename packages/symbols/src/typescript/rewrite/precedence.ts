import type TS from 'typescript';
import { ts } from '../compiler.js';
import { parse, parseErrorsOf } from '../syntax.js';

/** From the loosest. `as` and `satisfies` bind as `<` does. */
const OPERATORS = [
  [','],
  ['='],
  ['?'],
  ['||', '??'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!=', '===', '!=='],
  ['<', '>', '<=', '>=', 'in', 'instanceof'],
  ['<<', '>>', '>>>'],
  ['+', '-'],
  ['*', '/', '%'],
  ['**'],
];
const rankOfOperator = (sign: string): number => OPERATORS.findIndex((row) => row.includes(sign));
const ASSIGNMENT = rankOfOperator('=');
const CONDITIONAL = rankOfOperator('?');
const RELATION = rankOfOperator('<');
const UNARY = OPERATORS.length;
const POSTFIX = UNARY + 1;
const MEMBER = UNARY + 2;

function signOf(node: TS.Node): string | undefined {
  return ts.isBinaryExpression(node) ? ts.tokenToString(node.operatorToken.kind) : undefined;
}

function isUnary(node: TS.Node): boolean {
  return (
    ts.isPrefixUnaryExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isTypeOfExpression(node) ||
    ts.isVoidExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isTypeAssertionExpression(node)
  );
}

/** How tightly an expression holds together. */
function rankOf(node: TS.Node): number {
  const sign = signOf(node);
  if (sign) {
    const rank = rankOfOperator(sign);
    return rank < 0 ? ASSIGNMENT : rank;
  }
  if (ts.isArrowFunction(node) || ts.isYieldExpression(node)) {
    return ASSIGNMENT;
  }
  if (ts.isConditionalExpression(node)) {
    return CONDITIONAL;
  }
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) {
    return RELATION;
  }
  if (isUnary(node)) {
    return UNARY;
  }
  const isBareNew = ts.isNewExpression(node) && !node.arguments;
  return ts.isPostfixUnaryExpression(node) || isBareNew ? POSTFIX : MEMBER;
}

/** Whether more follows it, as in `slot.x`, `slot()` and `slot!`. */
function isHead(slot: TS.Node): boolean {
  const { parent } = slot;
  const takesHead =
    ts.isPropertyAccessExpression(parent) ||
    ts.isElementAccessExpression(parent) ||
    ts.isCallOrNewExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isExpressionWithTypeArguments(parent) ||
    ts.isDecorator(parent);
  return takesHead
    ? parent.expression === slot
    : ts.isTaggedTemplateExpression(parent) && parent.tag === slot;
}

/** The loosest expression that can stand in the place of `slot`. */
function rankNeeded(slot: TS.Node): number {
  const { parent } = slot;
  if (isHead(slot) || ts.isPostfixUnaryExpression(parent)) {
    return MEMBER;
  }
  if (ts.isBinaryExpression(parent)) {
    const rank = rankOf(parent);
    const isLeft = parent.left === slot;
    if (signOf(parent) === '**') {
      return isLeft ? POSTFIX : rank;
    }
    if (rank === ASSIGNMENT) {
      return isLeft ? MEMBER : rank;
    }
    return isLeft ? rank : rank + 1;
  }
  if (ts.isConditionalExpression(parent) && parent.condition === slot) {
    return CONDITIONAL + 1;
  }
  if (isUnary(parent) || ts.isAsExpression(parent) || ts.isSatisfiesExpression(parent)) {
    return rankOf(parent);
  }
  return ts.isParenthesizedExpression(parent) || ts.isExpressionStatement(parent) ? 0 : ASSIGNMENT;
}

/** `??` may not be mixed with `||` or `&&`, whatever their ranks. */
function mixesNullish(inner: TS.Node, outer: TS.Node): boolean {
  const signs = [signOf(inner), signOf(outer)];
  return signs.includes('??') && (signs.includes('||') || signs.includes('&&'));
}

function hasCallAtHead(node: TS.Node): boolean {
  let head = node;
  while (ts.isPropertyAccessExpression(head) || ts.isElementAccessExpression(head)) {
    head = head.expression;
  }
  return ts.isCallExpression(head);
}

/** The statement or the arrow function whose body starts with `slot`, if there is one. */
export function opened(slot: TS.Node): TS.Node | undefined {
  let node = slot;
  while (ts.isExpression(node.parent) && node.parent.getStart() === slot.getStart()) {
    node = node.parent;
  }
  const { parent } = node;
  const isBody = ts.isArrowFunction(parent) && parent.body === node;
  return isBody || ts.isExpressionStatement(parent) ? parent : undefined;
}

function breaksAsHead(expression: TS.Node, slot: TS.Node): boolean {
  return (
    ts.isNumericLiteral(expression) ||
    (ts.isOptionalChain(expression) && !ts.isOptionalChain(slot.parent)) ||
    (ts.isNewExpression(slot.parent) && hasCallAtHead(expression))
  );
}

/** The expression that `text` is, or `undefined` if it is something else, such as a statement. */
function parseExpression(fileName: string, text: string): TS.Node | undefined {
  const file = parse(fileName, `async function* _() { (${text}\n) }`);
  const statements = (file.statements[0] as TS.FunctionDeclaration).body?.statements ?? [];
  const whole = (statements[0] as TS.ExpressionStatement | undefined)?.expression;
  const isOne = statements.length === 1 && whole && ts.isParenthesizedExpression(whole);
  return isOne && parseErrorsOf(file).length === 0 ? whole.expression : undefined;
}

/** `text`, in brackets if it would not otherwise be one operand in the place of `slot`. */
export function bracketed(text: string, slot: TS.Node): string {
  const file = slot.getSourceFile();
  const expression = ts.isPartOfTypeNode(slot) ? undefined : parseExpression(file.fileName, text);
  if (!expression) {
    return text;
  }
  const start = /^(?:\{|function\b|class\b|async\s+function\b)/.exec(text)?.[0];
  const opener = start && opened(slot);
  const needsBrackets =
    rankOf(expression) < rankNeeded(slot) ||
    mixesNullish(expression, slot.parent) ||
    (isHead(slot) && breaksAsHead(expression, slot)) ||
    (opener && (start === '{' || ts.isExpressionStatement(opener))) ||
    // `a -` and `-b` must not make `a --b`.
    (/^[+-]/.test(text) && file.text[slot.getStart() - 1] === text[0]);
  return needsBrackets ? `(${text})` : text;
}
