import {
  aFunction,
  anObject,
  aString,
  decodeSavedText,
  isRecord,
  messageOf,
  optionsProblem,
  type Rule,
} from '@kit/internal';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { remembered } from '../collections.js';
import {
  aListOf,
  aName,
  checkArgument,
  checkOptions,
  either,
  PROGRESS_RULES,
  type ProgressOptions,
  SymbolsError,
  unsupportedVersion,
} from '../errors.js';
import { readBytes } from '../files.js';
import { type Match, onlyMatch } from '../table/find.js';
import { Source } from '../table/source.js';
import { type SymbolTable, storeOf } from '../table/table.js';
import { Analyser, type Transform, unknownSymbol } from './analyser.js';
import {
  type Imports,
  makePattern,
  PATTERN_RULES,
  type PatternOptions,
  someImports,
} from './pattern.js';
import type { Plan } from './plan.js';

/** What to do with one symbol. It has one of `replace`, `template`, `rename` and `transform`. */
export interface MigrationRule extends PatternOptions {
  /** The symbol's name. */
  match: string;
  /** A pattern. */
  replace?: string;
  /** The name of one of the templates. */
  template?: string;
  /** The new name. */
  rename?: string;
  transform?: Transform;
}

/** A migration, as a rules file holds it. */
export interface MigrationRules {
  /** Default: 1, which is the only one. */
  version?: 1;
  /** For all the patterns and templates. A file imports only those that it then uses. */
  imports?: Imports;
  templates?: Record<string, string | (PatternOptions & { text: string })>;
  rules: readonly MigrationRule[];
}

const VERSION = 1;
const ACTIONS = ['replace', 'template', 'rename', 'transform'] as const;
const FILE_RULES = {
  $schema: aString,
  version: { expected: `${VERSION}`, accepts: (value: unknown) => value === VERSION },
  imports: someImports,
  templates: anObject,
  rules: aListOf(anObject),
};
const RULE_RULES = {
  match: aName,
  replace: aString,
  template: aName,
  rename: aName,
  transform: aFunction,
  ...PATTERN_RULES,
};

/** Runs one check, and says where in the rules it failed. */
function within<Result>(place: string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw new SymbolsError('BAD_RULES', `${place}: ${messageOf(error)}`, { cause: error });
  }
}

function checkFields(value: unknown, rules: Record<string, Rule>, required: string): void {
  const problem = optionsProblem(value, rules);
  if (problem) {
    throw new TypeError(problem);
  }
  checkArgument(required, (value as Record<string, unknown>)[required], rules[required]);
}

function checkRule(rule: MigrationRule, templates: string[]): void {
  checkFields(rule, RULE_RULES, 'match');
  const { replace, template, parameters, imports } = rule;
  if (ACTIONS.filter((action) => rule[action] !== undefined).length !== 1) {
    throw new TypeError(`it must have exactly one of ${ACTIONS.join(', ')}`);
  }
  if (replace !== undefined) {
    makePattern(replace, { parameters, imports });
  } else if (parameters !== undefined || imports !== undefined) {
    throw new TypeError('parameters and imports go only with replace');
  }
  if (template !== undefined && !templates.includes(template)) {
    throw new TypeError(`there is no template ${template}`);
  }
}

function templatesOf(rules: MigrationRules): Map<string, PatternOptions & { text: string }> {
  return new Map(
    Object.entries(rules.templates ?? {}).map(([name, template]) => [
      name,
      typeof template === 'string' ? { text: template } : template,
    ]),
  );
}

/** `name` is what a message calls the rules. */
export function checkRules(value: unknown, name: string): MigrationRules {
  if (isRecord(value) && typeof value.version === 'number' && value.version > VERSION) {
    throw unsupportedVersion(name, value.version, VERSION);
  }
  within(name, () => checkFields(value, FILE_RULES, 'rules'));
  const rules = value as MigrationRules;
  const templates = templatesOf(rules);
  for (const [key, template] of templates) {
    within(`${name}, template ${key}`, () => {
      checkArgument('it', template, either(aString, anObject));
      const { text, ...options } = template;
      makePattern(text, options);
    });
  }
  for (const [index, rule] of rules.rules.entries()) {
    within(`${name}, rule ${index + 1}`, () => checkRule(rule, [...templates.keys()]));
  }
  return rules;
}

/**
 * Reads a rules file: JSON, which may have comments and trailing commas, however it was saved.
 *
 * @throws {SymbolsError} `BAD_RULES`, with the line or the rule at fault.
 */
export function readRules(path: string): MigrationRules {
  checkArgument('path', path, aName);
  const { text } = decodeSavedText(readBytes(path, 'the rules file'));
  const errors: ParseError[] = [];
  const value = within(path, () => parse(text, errors, { allowTrailingComma: true }));
  if (errors.length > 0) {
    const place = new Source(path, path, text, false).where(errors[0].offset);
    const words = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    throw new SymbolsError('BAD_RULES', `${place}: this is not JSON: ${words.toLowerCase()}`);
  }
  return checkRules(value, path);
}

function applyRules(table: SymbolTable, rules: MigrationRules, options: ProgressOptions): Plan {
  const analyser = new Analyser(table);
  const templates = templatesOf(rules);
  const withImports = ({ parameters, imports }: PatternOptions): PatternOptions => ({
    parameters,
    imports: { ...rules.imports, ...imports },
  });
  for (const [name, template] of templates) {
    table.defineTemplate(name, template.text, withImports(template));
  }
  const transforms: Transform[] = [];
  const claims = new Map<string, number>();
  /** A later rule must not silently undo an earlier one. */
  function claim(index: number, { symbol }: Match, what: unknown[]): void {
    const earlier = remembered(claims, JSON.stringify([symbol.id, ...what]), () => index);
    if (earlier !== index) {
      const both = `rules ${earlier + 1} and ${index + 1}`;
      throw new SymbolsError('CONFLICT', `${both} are for the same uses of ${symbol.fullName}`);
    }
  }
  for (const [index, rule] of rules.rules.entries()) {
    const { match, rename, transform } = rule;
    const found = onlyMatch(storeOf(table), match);
    if (!found) {
      analyser.warnings.push(unknownSymbol(match));
    } else if (transform) {
      claim(index, found, ['transform', found.holder?.id]);
      analyser.mark(0, [match]);
      transforms.push(transform);
    } else if (rename !== undefined) {
      claim(index, found, ['rename']);
      table.rename(match, rename);
    } else {
      const pattern = templates.get(rule.template ?? '') ?? { ...rule, text: rule.replace ?? '' };
      const { parameters, takesRest } = table.setPattern(match, pattern.text, withImports(pattern));
      claim(index, found, ['pattern', found.holder?.id, parameters, takesRest]);
    }
  }
  if (transforms.length > 0) {
    analyser.scan(0, (use) => transforms[use.component](use), { signal: options.signal });
  }
  return analyser.plan(options);
}

/**
 * Plans a migration by its rules, together with the table's own patterns and renames. It leaves
 * the table as it was, and writes nothing.
 */
export function migrate(
  table: SymbolTable,
  rules: MigrationRules,
  options: ProgressOptions = {},
): Plan {
  const store = storeOf(table);
  checkOptions('migrate', options, PROGRESS_RULES);
  checkRules(rules, 'the rules');
  const undo = store.checkpoint();
  try {
    return applyRules(table, rules, options);
  } finally {
    undo();
  }
}
