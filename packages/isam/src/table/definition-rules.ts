// The checks that every part of a definition shares.
import { describeValue, oneOf, optionsProblem, type Rule } from '@kit/internal';
import { IsamError } from '../errors.js';
import { COMPARE_RULES, type CompareRule, inOrder } from '../text/rules.js';
import type { TextComparison } from './definition-types.js';

const MAX_NAME_LENGTH = 255;

export const aName: Rule = {
  expected: `a string of 1 to ${MAX_NAME_LENGTH} characters`,
  accepts: (value) => typeof value === 'string' && value !== '' && value.length <= MAX_NAME_LENGTH,
};

const aCompareRule = oneOf(COMPARE_RULES);

export const TEXT_RULES = {
  rules: {
    expected: `an array in which each is ${aCompareRule.expected}`,
    accepts: (value) => Array.isArray(value) && Array.from(value).every(aCompareRule.accepts),
  },
  language: {
    expected: 'a language tag, such as "sv"',
    accepts: (value) => standardTag(value) !== undefined,
  },
} satisfies Record<string, Rule>;

function standardTag(value: unknown): string | undefined {
  try {
    return typeof value === 'string' ? Intl.getCanonicalLocales(value)[0] : undefined;
  } catch {
    return undefined;
  }
}

/** Checked rules and language in their standard form, and absent if they have no effect. */
export function standardComparison({ rules = [], language }: TextComparison): {
  rules: CompareRule[] | undefined;
  language: string | undefined;
} {
  return { rules: rules.length > 0 ? inOrder(rules) : undefined, language: standardTag(language) };
}

export function invalid(subject: string, problem: string): IsamError {
  return new IsamError('INVALID_DEFINITION', `${subject}: ${problem}`);
}

export function checkFields<Fields>(
  subject: string,
  fields: Fields,
  rules: Record<string, Rule>,
  required: (keyof Fields & string)[],
): void {
  const problem = optionsProblem(fields, rules);
  if (problem) {
    throw invalid(subject, problem);
  }
  for (const name of required) {
    if (fields[name] === undefined) {
      throw invalid(subject, `${name} is missing; it must be ${rules[name].expected}`);
    }
  }
}

export function namedEntries<Part>(
  subject: string,
  kind: string,
  parts: { readonly [name: string]: Part },
  limit: number,
): [string, Part][] {
  const entries = Object.entries(parts);
  if (entries.length > limit) {
    throw invalid(subject, `it has ${entries.length} ${kind}s, and the limit is ${limit}`);
  }
  for (const [name] of entries) {
    if (!aName.accepts(name)) {
      throw invalid(
        subject,
        `a ${kind}'s name must be ${aName.expected}, got ${describeValue(name)}`,
      );
    }
  }
  return entries;
}

/** Without the properties that are `undefined`, as it would be after a trip through JSON. */
export function compact<Part extends object>(part: Part): Part {
  return Object.fromEntries(
    Object.entries(part).filter(([, value]) => value !== undefined),
  ) as Part;
}
