import type TS from 'typescript';
import type { SymbolDetails } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import { unwrapped } from '../syntax.js';

const LONGEST_DECLARATION = 400;

function headEnd(node: TS.Node): number {
  const { body, initializer, members } = node as Partial<TS.FunctionDeclaration> &
    Partial<Pick<TS.VariableDeclaration, 'initializer'>> & { members?: TS.NodeArray<TS.Node> };
  const value = ts.isExportAssignment(node) ? node.expression : initializer;
  if (value) {
    const inner = unwrapped(value);
    if (ts.isArrowFunction(inner) || ts.isFunctionExpression(inner)) {
      return inner.body.pos;
    }
    return ts.isLiteralExpression(inner) ? node.end : value.pos;
  }
  return body?.pos ?? members?.pos ?? node.end;
}

function keywordOf(node: TS.Node): string {
  if (!ts.isVariableDeclaration(node) || !ts.isVariableDeclarationList(node.parent)) {
    return '';
  }
  const list = node.parent;
  const opening = ts.isVariableStatement(list.parent) ? list.parent : list;
  return `${node.getSourceFile().text.slice(opening.getStart(), list.declarations.pos)} `;
}

/** The text of a declaration up to its body or its value, without comments. */
function declarationText(node: TS.Node): string {
  const start = node.getStart();
  const end = Math.min(headEnd(node), start + LONGEST_DECLARATION * 10);
  const source = keywordOf(node) + node.getSourceFile().text.slice(start, end);
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, undefined, source);
  let text = '';
  let lastEnd = 0;
  while (scanner.scan() !== ts.SyntaxKind.EndOfFileToken) {
    const word = scanner.getTokenText();
    text += scanner.getTextPos() - word.length > lastEnd ? ` ${word}` : word;
    lastEnd = scanner.getTextPos();
  }
  const line = text
    .replace(/\s+/g, ' ')
    .replace(/([(<]) /g, '$1')
    .replace(/,? \)/g, ')')
    .replace(/ ?(?:=>|[={;,:])$/, '');
  return line.length > LONGEST_DECLARATION ? `${line.slice(0, LONGEST_DECLARATION)}...` : line;
}

function declaresType(node: TS.Node): boolean {
  return (
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isTypeParameterDeclaration(node)
  );
}

export function typeOf(checker: TS.TypeChecker, symbol: TS.Symbol, node: TS.Node): TS.Type {
  return declaresType(node)
    ? checker.getDeclaredTypeOfSymbol(symbol)
    : checker.getTypeOfSymbol(symbol);
}

export function detailsOf(
  checker: TS.TypeChecker,
  symbol: TS.Symbol,
  node: TS.Node,
): SymbolDetails {
  const declaration = declarationText(node);
  if (ts.isConstructorDeclaration(node)) {
    const signature = checker.getSignatureFromDeclaration(node);
    return { declaration, type: signature && checker.signatureToString(signature) };
  }
  const type = typeOf(checker, symbol, node);
  const { InTypeAlias, NoTruncation, UseAliasDefinedOutsideCurrentScope } = ts.TypeFormatFlags;
  const expansion = ts.isTypeAliasDeclaration(node) ? InTypeAlias : 0;
  // The compiler shortens long types. Those of functions are short enough, and worth having whole.
  const length = ts.isFunctionLike(node) && symbol.declarations?.length === 1 ? NoTruncation : 0;
  const flags = expansion | length | UseAliasDefinedOutsideCurrentScope;
  const literal = type.isStringLiteral() || type.isNumberLiteral() ? type.value : undefined;
  const constant = ts.isEnumMember(node) ? checker.getConstantValue(node) : literal;
  const isStorable = typeof constant === 'string' || Number.isFinite(constant);
  return {
    declaration,
    type: checker.typeToString(type, undefined, flags),
    value: isStorable && !declaresType(node) ? constant : undefined,
  };
}
