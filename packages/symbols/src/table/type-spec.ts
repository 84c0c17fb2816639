import { describeValue } from '@kit/internal';
import { SymbolsError } from '../errors.js';
import type { CodeSymbol } from './symbol.js';

/** A parsed type. `other` is a form with no parts here, such as an object or a conditional type. */
export type TypeSpec = { text: string } & (
  | { kind: 'named'; name: string; arguments: TypeSpec[]; symbol: CodeSymbol | undefined }
  | { kind: 'array'; element: TypeSpec; dimensions: number; isReadonly: boolean }
  | { kind: 'optional'; type: TypeSpec }
  | { kind: 'union' | 'intersection' | 'tuple'; members: TypeSpec[] }
  | { kind: 'function'; parameters: ParameterSpec[]; returns: TypeSpec }
  | { kind: 'literal'; value: string | number | boolean }
  | { kind: 'other' }
);

/** A parameter of a parsed function type. */
export interface ParameterSpec {
  name: string;
  type: TypeSpec | undefined;
  isOptional: boolean;
  isRest: boolean;
}

/** A word, a sign, or a pair of brackets with what is between them. */
interface Token {
  text: string;
  start: number;
  end: number;
  inner?: Token[];
}

const TOKEN =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`|=>|\.\.\.|-?\d[\w.]*|[\p{ID_Start}_$@][\p{ID_Continue}$./]*|\S/gsu;
const NAME = /^[\p{ID_Start}_$@]/u;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '<': '>', '{': '}' };
const OPERATORS = ['keyof', 'typeof', 'infer', 'unique', 'asserts', 'new', 'abstract', 'import'];
const DEEPEST_TYPE = 200;

/** `lookUp` gives the symbol that a name stands for. */
export function parseTypeSpec(
  text: string,
  lookUp: (name: string) => CodeSymbol | undefined,
): TypeSpec {
  const parser = new TypeParser(text, lookUp);
  return parser.type(parser.tokens(), 0);
}

function split(tokens: Token[], separator: string): Token[][] {
  const groups: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === separator) {
      groups.push([]);
    } else {
      groups[groups.length - 1].push(token);
    }
  }
  return groups;
}

/** The items between commas, of which the last may be followed by one. */
function items(bracket: Token): Token[][] {
  const groups = split(bracket.inner ?? [], ',');
  return groups.at(-1)?.length === 0 ? groups.slice(0, -1) : groups;
}

function literalValue(word: string): string | number | boolean | undefined {
  if (word === 'true' || word === 'false') {
    return word === 'true';
  }
  if (/^["']/.test(word)) {
    const body = word.slice(1, -1).replace(/\\.|"/gs, (found) => JSON_ESCAPES[found] ?? found);
    try {
      return JSON.parse(`"${body}"`);
    } catch {
      return undefined;
    }
  }
  return /^-?\d/.test(word) && !Number.isNaN(Number(word)) ? Number(word) : undefined;
}

const JSON_ESCAPES: Record<string, string> = { '"': '\\"', "\\'": "'" };

class TypeParser {
  constructor(
    private readonly text: string,
    private readonly lookUp: (name: string) => CodeSymbol | undefined,
  ) {}

  tokens(): Token[] {
    const top: Token[] = [];
    const open: Token[] = [];
    for (const { 0: text, index: start } of this.text.matchAll(TOKEN)) {
      const token: Token = { text, start, end: start + text.length };
      const bracket = open.at(-1);
      if (bracket && CLOSERS[bracket.text] === text) {
        bracket.end = token.end;
        open.pop();
        continue;
      }
      if (/^[)\]>}"'`]$/.test(text)) {
        throw this.fault(`the ${text} at column ${start + 1} has no partner`);
      }
      (bracket?.inner ?? top).push(token);
      if (Object.hasOwn(CLOSERS, text)) {
        token.inner = [];
        open.push(token);
      }
    }
    if (open.length > 0) {
      throw this.fault(`the ${open[0].text} at column ${open[0].start + 1} is not closed`);
    }
    return top;
  }

  type(tokens: Token[], depth: number): TypeSpec {
    if (tokens.length === 0) {
      throw this.fault('a type is missing');
    }
    if (depth > DEEPEST_TYPE) {
      throw this.fault(`it has more than ${DEEPEST_TYPE} levels`);
    }
    const text = this.textOf(tokens);
    const part = (inner: Token[]): TypeSpec => this.type(inner, depth + 1);
    const arrow = tokens[0].text === '<' ? 2 : 1;
    if (tokens[arrow]?.text === '=>' && tokens[arrow - 1].text === '(') {
      const parameters = items(tokens[arrow - 1]).map((item) => this.parameter(item, part));
      return { kind: 'function', text, parameters, returns: part(tokens.slice(arrow + 1)) };
    }
    if (tokens.some((token) => ['extends', 'is', '=>', ':', '...'].includes(token.text))) {
      return { kind: 'other', text };
    }
    for (const [sign, kind] of [['|', 'union'] as const, ['&', 'intersection'] as const]) {
      const groups = split(tokens[0].text === sign ? tokens.slice(1) : tokens, sign);
      if (groups.length > 1) {
        return { kind, text, members: groups.map(part) };
      }
      if (tokens[0].text === sign) {
        return part(groups[0]);
      }
    }
    if (tokens.length > 1 && OPERATORS.includes(tokens[0].text)) {
      return { kind: 'other', text };
    }
    return this.suffixed(tokens, part) ?? this.simple(tokens, part);
  }

  private suffixed(tokens: Token[], part: (inner: Token[]) => TypeSpec): TypeSpec | undefined {
    const text = this.textOf(tokens);
    const last = tokens[tokens.length - 1];
    const isReadonly = tokens[0].text === 'readonly' && tokens.length > 1;
    const before = tokens.slice(isReadonly ? 1 : 0, -1);
    if (before.length === 0) {
      return isReadonly ? { ...part([last]), text } : undefined;
    }
    if (last.text === '?') {
      return { kind: 'optional', text, type: part(before) };
    }
    if (!last.inner || !'[('.includes(last.text)) {
      return undefined;
    }
    const isRank = last.inner.every((token) => token.text === ',');
    const dimensions = last.inner.length + 1;
    return isRank
      ? { kind: 'array', text, element: part(before), dimensions, isReadonly }
      : { kind: 'other', text };
  }

  private simple(tokens: Token[], part: (inner: Token[]) => TypeSpec): TypeSpec {
    const text = this.textOf(tokens);
    const [first, second] = tokens;
    const isName = NAME.test(first.text);
    const stray = isName && second?.text === '<' ? tokens[2] : second;
    if (stray || (!first.inner && !isName && !/^["'`\d]|^-\d/.test(first.text))) {
      const { text: word, start } = stray ?? first;
      throw this.fault(`the ${word} at column ${start + 1} does not belong there`);
    }
    const value = literalValue(first.text);
    if (value !== undefined) {
      return { kind: 'literal', text, value };
    }
    if (isName) {
      const list = second ? split(second.inner ?? [], ',').map(part) : [];
      const name = first.text;
      return { kind: 'named', text, name, arguments: list, symbol: this.lookUp(name) };
    }
    if (first.text === '[') {
      return { kind: 'tuple', text, members: items(first).map(part) };
    }
    return first.text === '(' ? part(first.inner ?? []) : { kind: 'other', text };
  }

  private parameter(tokens: Token[], part: (inner: Token[]) => TypeSpec): ParameterSpec {
    const isRest = tokens[0]?.text === '...';
    const name = tokens[isRest ? 1 : 0];
    if (!name) {
      throw this.fault('a parameter is missing');
    }
    const colon = tokens.findIndex((token) => token.text === ':');
    return {
      name: this.textOf([name]),
      type: colon < 0 ? undefined : part(tokens.slice(colon + 1)),
      isOptional: tokens[isRest ? 2 : 1]?.text === '?',
      isRest,
    };
  }

  private textOf(tokens: Token[]): string {
    return this.text.slice(tokens[0].start, tokens[tokens.length - 1].end);
  }

  private fault(problem: string): SymbolsError {
    return new SymbolsError('BAD_TYPE', `${describeValue(this.text)} is not a type: ${problem}`);
  }
}
