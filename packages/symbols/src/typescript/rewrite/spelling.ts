import type TS from 'typescript';
import { SymbolsError } from '../../errors.js';
import type { Reference } from '../../table/reference.js';
import type { CodeSymbol } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import type { Binder } from '../scan/binder.js';
import { isInComment, isShorthandBinding, nodeAt, parse, parseErrorsOf } from '../syntax.js';
import { isFreeName } from './bindings.js';

const IDENTIFIER = /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

function isShorthand(name: TS.Node): boolean {
  const { parent } = name;
  const isLocalBinding = isShorthandBinding(parent) && !isRequired(parent);
  return (
    (isLocalBinding || ts.isShorthandPropertyAssignment(parent)) &&
    (parent as TS.NamedDeclaration).name === name
  );
}

/** In JavaScript, `const { a } = require('x')` declares nothing of its own. */
function isRequired(node: TS.Node): boolean {
  const { symbol } = node as { symbol?: TS.Symbol };
  return symbol !== undefined && (symbol.flags & ts.SymbolFlags.Alias) !== 0;
}

/** `{ x }` is a key and then a value. The scan records the value first. */
export function splitName(file: TS.SourceFile, references: readonly Reference[]): Reference[][] {
  if (!isShorthand(nodeAt(file, references[0].start))) {
    return [[...references]];
  }
  return [references.slice(1), references.slice(0, 1)];
}

function refusal(reference: Reference, name: string, cause: string): string {
  const { file, line, column, symbol } = reference;
  return `${file}:${line}:${column}: cannot rename ${symbol.fullName} to ${name}: ${cause}`;
}

function isReserved(name: string): boolean {
  const strictWords =
    /^(?:await|yield|let|static|implements|interface|package|private|protected|public|arguments|eval)$/;
  return strictWords.test(name) || parseErrorsOf(parse('name.ts', `var ${name};`)).length > 0;
}

/** The new name must not be hidden here, nor hide something that this file uses. */
function checkScope(
  binder: Binder,
  node: TS.Node,
  reference: Reference,
  name: string,
  nameOf: (symbol: CodeSymbol) => string,
): void {
  const { Value, Type, Namespace, Alias } = ts.SymbolFlags;
  const rival = binder.checker.resolveName(name, node, Value | Type | Namespace | Alias, false);
  if (!rival) {
    return;
  }
  const [other] = binder.symbolsOf(rival);
  const movesAway = other && other.name === name && nameOf(other) !== name;
  const { identifiers } = node.getSourceFile() as { identifiers?: Map<string, string> };
  const isIdleGlobal = other?.isExternal && identifiers?.has(name) === false;
  if (!movesAway && !isIdleGlobal) {
    const cause = `that is the name of ${other?.fullName ?? 'something else'} here`;
    throw new SymbolsError('CONFLICT', refusal(reference, name, cause));
  }
}

/** The text that takes the place of a word whose symbols are renamed. */
export function spell(
  binder: Binder,
  file: TS.SourceFile,
  groups: Reference[][],
  names: string[],
  nameOf: (symbol: CodeSymbol) => string,
): string {
  const [reference] = groups[groups.length - 1];
  const node = nodeAt(file, reference.start);
  const [key, name = key] = names;
  const invalid = names.find((each) => !IDENTIFIER.test(each));
  if (invalid !== undefined) {
    throw new SymbolsError('BAD_REWRITE', refusal(reference, invalid, 'that is not an identifier'));
  }
  const isVariable = ts.isIdentifier(node) && isFreeName(node) && !ts.isEnumMember(node.parent);
  if (isVariable && name !== reference.text && !isInComment(node)) {
    if (isReserved(name)) {
      throw new SymbolsError('BAD_REWRITE', refusal(reference, name, 'that word is reserved'));
    }
    checkScope(binder, node, reference, name, nameOf);
  }
  return key === name ? name : `${key}: ${name}`;
}
