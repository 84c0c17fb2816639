import type TS from 'typescript';
import type { Call, Expression, Site } from '../../migrate/front-end.js';
import type { Reference } from '../../table/reference.js';
import type { CodeSymbol } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import type { Binder } from '../scan/binder.js';
import { originOf } from '../scan/origins.js';
import { anyEvaluated, isPure } from '../scan/purity.js';
import {
  isInComment,
  loadedBy,
  nodeAt,
  qualifierOf,
  unwrapped,
  withQualifiers,
} from '../syntax.js';

/** For the kinds whose names in the compiler would not do. */
const KIND_WORDS: Record<string, string> = {
  SpreadElement: 'spread',
  FirstLiteralToken: 'numericLiteral',
  FirstTemplateToken: 'template',
};

function kindOf(node: TS.Node): string {
  if (ts.isMemberName(node)) {
    return 'name';
  }
  if (qualifierOf(node)) {
    return 'member';
  }
  const name = ts.SyntaxKind[node.kind];
  return KIND_WORDS[name] ?? name[0].toLowerCase() + name.slice(1).replace(/Expression$/, '');
}

/** Its value could be changed by other code: it reads a property or a variable that is assigned. */
function mayChange(binder: Binder, node: TS.Node): boolean {
  if (!ts.isIdentifier(node)) {
    return qualifierOf(node) !== undefined;
  }
  const { checker, workspace } = binder;
  const symbol =
    checker.getShorthandAssignmentValueSymbol(node.parent) ?? checker.getSymbolAtLocation(node);
  return binder.symbolsOf(symbol).some((each) => workspace.reassigned.has(each));
}

function expressionOf(binder: Binder, file: TS.SourceFile, node: TS.Node): Expression {
  const [start, end] = [node.getStart(file), node.end];
  return {
    kind: kindOf(node),
    start,
    end,
    text: file.text.slice(start, end),
    // Most are never asked, and to ask each would take the square of the depth.
    get isPure() {
      return isPure(node);
    },
    get isConstant() {
      return isPure(node) && !anyEvaluated(node, (part) => mayChange(binder, part));
    },
  };
}

function callOf(
  binder: Binder,
  file: TS.SourceFile,
  node: TS.CallExpression | TS.NewExpression,
): Call {
  const { arguments: list, typeArguments } = node;
  const { text } = file;
  return Object.assign(expressionOf(binder, file, node), {
    arguments: list?.map((argument) => expressionOf(binder, file, argument)) ?? [],
    argumentList: list && { start: list.pos, end: node.end - 1 },
    typeArguments: typeArguments && {
      start: typeArguments.pos - 1,
      end: text.lastIndexOf('>', list?.pos ?? node.end) + 1,
    },
  });
}

/** Those between the parts of the call, and not those inside its arguments. */
function commentsIn(node: TS.Node, call: TS.Node | undefined): Site['comments'] {
  const { text } = node.getSourceFile();
  const gaps = new Set<number>();
  for (const part of [node, call ?? node].flatMap((each) => each.getChildren())) {
    for (const token of part.kind === ts.SyntaxKind.SyntaxList ? part.getChildren() : [part]) {
      gaps.add(token.pos);
    }
  }
  const ranges = [...gaps].flatMap((at) => [
    ...(ts.getTrailingCommentRanges(text, at) ?? []),
    ...(ts.getLeadingCommentRanges(text, at) ?? []),
  ]);
  return [...new Map(ranges.map((range) => [range.pos, range])).values()].map(({ pos, end }) => {
    const body = text.slice(pos, end).replace(/^\/[/*]+|\*\/$/g, '');
    const inline = `/* ${body.replace(/\s+/g, ' ').replaceAll('*/', '* /').trim()} */`;
    return { start: pos, end, inline };
  });
}

/** The specifier of `require('x')` or `await import('x')`, or of a constant that holds one. */
function loaderOf(checker: TS.TypeChecker, value: TS.Node): TS.StringLiteralLike | undefined {
  const declaration = checker.getSymbolAtLocation(value)?.valueDeclaration;
  const isConstant =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  const source = unwrapped((isConstant && declaration.initializer) || value);
  return loadedBy(ts.isAwaitExpression(source) ? unwrapped(source.expression) : source);
}

function holdersOf(binder: Binder, name: TS.Node, receiver: TS.Node | undefined): CodeSymbol[] {
  const { checker } = binder;
  if (!receiver) {
    const symbol =
      checker.getShorthandAssignmentValueSymbol(name.parent) ?? checker.getSymbolAtLocation(name);
    const origin = originOf(binder, symbol);
    return origin ? [origin.module] : [];
  }
  const inner = unwrapped(receiver);
  const specifier = loaderOf(checker, inner);
  const loaded = specifier && binder.libraries.entry(specifier.text);
  if (loaded) {
    return [loaded];
  }
  const symbol = checker.getSymbolAtLocation(inner);
  const origin = originOf(binder, symbol);
  const named = origin && origin.name === undefined ? [origin.module] : [];
  const values = binder.symbolsOf(symbol);
  const isModule = values.some(({ kind }) => kind === 'library' || kind === 'module');
  const type = checker.getTypeAtLocation(receiver).getNonNullableType();
  const types = binder.symbolsOf(checker.getApparentType(type).symbol);
  return [...named, ...(isModule && named.length > 0 ? [] : values), ...types];
}

function obstacleAt(name: TS.Node, reference: Reference, call?: TS.Node): string | undefined {
  const { parent } = withQualifiers(name);
  const isKey =
    ts.isBindingElement(parent) && parent.initializer !== name && withQualifiers(name) === name;
  if (isKey) {
    return 'it is taken by destructuring here';
  }
  const isNamed = (parent as TS.NamedDeclaration).name === name;
  if (isNamed && !(ts.isShorthandPropertyAssignment(parent) && reference.role === 'read')) {
    return 'it is the name of a property here';
  }
  if (ts.isLiteralTypeNode(parent) || ts.isImportTypeNode(parent) || isInComment(name)) {
    return 'only a name can stand here';
  }
  if (call && (call as TS.CallExpression).questionDotToken) {
    return 'it is called only if it is there';
  }
  const isSuper = (qualifierOf(withQualifiers(name)) ?? name).kind === ts.SyntaxKind.SuperKeyword;
  return isSuper ? 'it is reached through super' : undefined;
}

function expressionsAround(node: TS.Node): TS.Node[] {
  const found: TS.Node[] = [];
  ts.findAncestor(node.parent, (above) => {
    if (ts.isExpression(above)) {
      found.push(above);
    }
    return ts.isStatement(above) || ts.isClassElement(above);
  });
  return found;
}

/** The syntax around a reference. */
export function siteOf(binder: Binder, file: TS.SourceFile, reference: Reference): Site {
  const name = nodeAt(file, reference.start);
  const node = withQualifiers(name);
  const { parent } = node;
  const isCalled = ts.isCallOrNewExpression(parent) && parent.expression === node;
  const call = isCalled ? callOf(binder, file, parent) : undefined;
  const receiver = qualifierOf(node);
  return {
    expression: expressionOf(binder, file, node),
    enclosing: () =>
      expressionsAround(node).map((each) =>
        each === parent && call ? call : expressionOf(binder, file, each),
      ),
    receiver: receiver && expressionOf(binder, file, receiver),
    call,
    holders: holdersOf(binder, name, receiver),
    comments: commentsIn(node, isCalled ? parent : undefined),
    isOptional: ts.isOptionalChain(node),
    obstacle: obstacleAt(name, reference, isCalled ? parent : undefined),
  };
}
