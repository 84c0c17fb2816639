import { anIntegerBetween, aString, describeValue, isRecord, type Rule } from '@kit/internal';
import { aListOf, aName, checkArgument, checkOptions, either, SymbolsError } from '../errors.js';

/**
 * Where the names in a replacement come from: `{ dirName: '@kit/path' }`. The long form gives the
 * exported name, which may be `default` or `*`. A relative path is read from the table's root.
 */
export type Imports = Readonly<Record<string, string | { from: string; name?: string }>>;

/** The options of a pattern or a template. */
export interface PatternOptions {
  /** How many arguments it takes, or their names. Default: the highest number in its text. */
  parameters?: number | readonly string[];
  imports?: Imports;
}

/** Text with `$1`, `$name`, `$*`, `$this` and `$types` in place of parts of a call. */
export interface Pattern {
  readonly text: string;
  /** How many arguments it takes, not counting `$*`; `undefined` if it says nothing of them. */
  readonly parameters: number | undefined;
  readonly parameterNames: readonly string[];
  /** Whether it has `$*`, and so takes any number more. */
  readonly takesRest: boolean;
  readonly imports: Imports;
}

/** `hole` is an argument's index, from 0, or one of the special holes. */
export type Hole = { hole: number | 'rest' | 'this' | 'types' };
export type Token = string | Hole;

const MOST_PARAMETERS = 255;
const PLACEHOLDER = /\$(\$|\*|\d+|[A-Za-z_]\w*)/;

function isImport(value: unknown): boolean {
  if (!isRecord(value)) {
    return aName.accepts(value);
  }
  const { from, name = 'default', ...others } = value;
  return aName.accepts(from) && aName.accepts(name) && Object.keys(others).length === 0;
}

export const someImports: Rule = {
  expected: 'an object that gives each name a specifier, or { from, name }',
  accepts: (value) => isRecord(value) && Object.values(value).every(isImport),
};

const aParameterName: Rule = {
  expected: 'a name other than this and types',
  accepts: (value) => typeof value === 'string' && /^(?!(this|types)$)[A-Za-z_]\w*$/.test(value),
};

export const PATTERN_RULES = {
  parameters: either(anIntegerBetween(0, MOST_PARAMETERS), aListOf(aParameterName)),
  imports: someImports,
};

function badPattern(text: string, problem: string): SymbolsError {
  return new SymbolsError('BAD_PATTERN', `the pattern ${describeValue(text)} ${problem}`);
}

function tokenize(text: string, names: readonly string[]): Token[] {
  const tokens: Token[] = [''];
  for (const [index, part] of text.split(PLACEHOLDER).entries()) {
    if (index % 2 === 0 || part === '$') {
      tokens[tokens.length - 1] += part;
    } else {
      tokens.push({ hole: holeOf(part, text, names) }, '');
    }
  }
  return tokens;
}

function holeOf(word: string, text: string, names: readonly string[]): Hole['hole'] {
  if (word === 'this' || word === 'types') {
    return word;
  }
  if (word === '*') {
    return 'rest';
  }
  const index = /^\d/.test(word) ? Number(word) - 1 : names.indexOf(word);
  if (index < 0 || index >= MOST_PARAMETERS) {
    throw badPattern(text, `has $${word}, which is no parameter; write $$ for a dollar sign`);
  }
  return index;
}

/** Text and holes by turns, starting and ending with text, which may be empty. */
export function tokensOf(pattern: Pattern): Token[] {
  return tokenize(pattern.text, pattern.parameterNames);
}

export function holesOf(tokens: Token[]): Hole['hole'][] {
  return tokens.flatMap((token) => (typeof token === 'string' ? [] : [token.hole]));
}

export function makePattern(text: string, options: PatternOptions): Pattern {
  checkArgument('the pattern', text, aString);
  checkOptions('pattern', options, PATTERN_RULES);
  const { parameters: given, imports = {} } = options;
  const parameterNames = typeof given === 'object' ? [...given] : [];
  if (new Set(parameterNames).size < parameterNames.length) {
    throw badPattern(text, 'has two parameters of one name');
  }
  const holes = holesOf(tokenize(text, parameterNames));
  const used = Math.max(0, ...holes.map((hole) => (typeof hole === 'number' ? hole + 1 : 0)));
  const declared = typeof given === 'object' ? given.length : given;
  if (declared !== undefined && used > declared) {
    throw badPattern(text, `has $${used}, but takes ${countOf(declared)}`);
  }
  const takesRest = holes.includes('rest');
  const parameters = declared ?? (used > 0 || takesRest ? used : undefined);
  return Object.freeze({ text, parameters, parameterNames, takesRest, imports });
}

export function optionsOf({ parameters, parameterNames, imports }: Pattern): PatternOptions {
  return { parameters: parameterNames.length > 0 ? parameterNames : parameters, imports };
}

export function countOf(argumentCount: number): string {
  return argumentCount === 1 ? '1 argument' : `${argumentCount} arguments`;
}

export function takesCount({ parameters = 0, takesRest }: Pattern, count: number): boolean {
  return takesRest ? count >= parameters : count === parameters;
}

/** Takes away an empty `$*`, and the comma that would be left beside it. */
export function withoutRest(tokens: Token[]): Token[] {
  const at = tokens.findIndex((token) => typeof token !== 'string' && token.hole === 'rest');
  if (at < 0) {
    return tokens;
  }
  const [before, after] = [tokens[at - 1] as string, tokens[at + 1] as string];
  const trimmed = before.trimEnd();
  const joined = trimmed.endsWith(',')
    ? trimmed.slice(0, -1) + after
    : before + after.replace(/^\s*,\s*/, '');
  return withoutRest(tokens.toSpliced(at - 1, 3, joined));
}

/** A template's text and its values, in order. */
export function fillPattern<Value>(pattern: Pattern, values: Value[]): (string | Value)[] {
  const { text, parameters = 0 } = pattern;
  if (!takesCount(pattern, values.length)) {
    throw badPattern(text, `takes ${countOf(parameters)}, got ${values.length}`);
  }
  const rest = values.slice(parameters).flatMap((value) => [', ', value]);
  const tokens = rest.length > 0 ? tokensOf(pattern) : withoutRest(tokensOf(pattern));
  return tokens.flatMap((token): (string | Value)[] => {
    if (typeof token === 'string') {
      return [token];
    }
    if (token.hole === 'this' || token.hole === 'types') {
      throw badPattern(text, `has $${token.hole}, which only a reference can fill`);
    }
    return token.hole === 'rest' ? rest.slice(1) : [values[token.hole]];
  });
}
