import { describeValue, isRecord } from '@kit/internal';
import type { Problem } from './diagnostic.js';
import { childPointer } from './pointer.js';
import { suggest } from './suggest.js';

export const INVALID = Symbol('invalid');

/** Past this many, a file is not worth the time that suggestions take. */
const MOST_PROBLEMS = 200;

const NAMING = 'Name it with letters, digits, dots, dashes and underscores';

/** What one place in a file may hold. */
export interface Rule {
  expected: string;
  /** Whether the value is meant to be this, judged by its outside alone. */
  fits(value: unknown): boolean;
  /** For a value that fits. Gives a copy without its bad parts, or `INVALID`. */
  check(value: never, pointer: string, problems: Problem[]): unknown;
}

export function fail(
  problems: Problem[],
  pointer: string,
  problem: string,
  fix: () => string,
): typeof INVALID {
  if (problems.length < MOST_PROBLEMS) {
    // Most are thrown away, since trying a rule is how alternatives are told apart.
    let known: string | undefined;
    problems.push({
      pointer,
      problem,
      get fix() {
        known ??= fix();
        return known;
      },
    });
  }
  return INVALID;
}

export function isReference(value: unknown): value is { $ref: unknown } {
  return isRecord(value) && Object.hasOwn(value, '$ref');
}

export function apply(rule: Rule, value: unknown, pointer: string, problems: Problem[]): unknown {
  if (rule.fits(value)) {
    return rule.check(value as never, pointer, problems);
  }
  const found = isReference(value) ? 'a $ref' : describeValue(value);
  const unquoted = typeof value === 'string' && /^(true|false|-?[\d.]+)$/.test(value);
  const fix = unquoted ? 'Remove the quotes' : `Write ${rule.expected} here`;
  return fail(problems, pointer, `expected ${rule.expected}, got ${found}`, () => fix);
}

export function problemsOf(rule: Rule, value: unknown, pointer = ''): Problem[] {
  const problems: Problem[] = [];
  apply(rule, value, pointer, problems);
  return problems;
}

function scalar<Value>(type: string, expected: string, accepts?: (value: Value) => boolean): Rule {
  return {
    expected,
    fits: (value) => typeof value === type,
    check: (value: Value, pointer, problems) =>
      !accepts || accepts(value)
        ? value
        : fail(
            problems,
            pointer,
            `${describeValue(value)} is not allowed`,
            () => `Use ${expected}`,
          ),
  };
}

export const anything: Rule = { expected: 'anything', fits: () => true, check: (value) => value };
export const nothing: Rule = {
  expected: 'null',
  fits: (value) => value === null,
  check: () => null,
};
export const flag = scalar('boolean', 'true or false');

export function text(expected = 'a string', pattern?: RegExp): Rule {
  return scalar<string>('string', expected, pattern && ((value) => pattern.test(value)));
}

export function number(range = '', accepts: (value: number) => boolean = () => true): Rule {
  const expected = `a number ${range}`.trim();
  return scalar<number>('number', expected, (value) => Number.isFinite(value) && accepts(value));
}

export function between(least: number, most: number): Rule {
  return number(`from ${least} to ${most}`, (value) => value >= least && value <= most);
}

/** A name in the wrong letter case is a problem, but what it means is clear. */
function inOtherCase(name: unknown, names: Iterable<string>): string | undefined {
  const wanted = typeof name === 'string' ? name.toLowerCase() : undefined;
  return [...names].find((one) => one.toLowerCase() === wanted);
}

/** `what` names the choice, as in "unknown icon". */
export function choice(what: string, choices: readonly string[]): Rule {
  return {
    expected: `the name of ${/^[aeiou]/.test(what) ? 'an' : 'a'} ${what}`,
    fits: (value) => typeof value === 'string',
    check(value: string, pointer, problems) {
      if (choices.includes(value)) {
        return value;
      }
      fail(problems, pointer, `unknown ${what} ${describeValue(value)}`, () =>
        suggest(value, choices),
      );
      return inOtherCase(value, choices) ?? INVALID;
    },
  };
}

/** The first alternative that fits decides. */
export function either(...alternatives: (Rule | false | undefined)[]): Rule {
  const rules = alternatives.filter((rule) => typeof rule === 'object');
  return {
    expected: rules.map(({ expected }) => expected).join(' or '),
    fits: (value) => rules.some((rule) => rule.fits(value)),
    check: (value, pointer, problems) =>
      rules.find((rule) => rule.fits(value))?.check(value, pointer, problems),
  };
}

/** Narrows what a rule takes to be meant for it. */
export function when<Value>(test: (value: Value) => boolean, rule: Rule): Rule {
  return { ...rule, fits: (value) => rule.fits(value) && test(value as Value) };
}

/** Changes what a rule gives for a value that passed. */
export function mapped<Value>(rule: Rule, change: (value: Value) => unknown): Rule {
  return {
    ...rule,
    check(value, pointer, problems) {
      const checked = rule.check(value, pointer, problems);
      return checked === INVALID ? INVALID : change(checked as Value);
    },
  };
}

/** A bad item becomes null if that is allowed, so that the others keep their places. */
export function list(item: Rule, least = 0, most = Number.POSITIVE_INFINITY): Rule {
  return {
    expected: 'an array',
    fits: Array.isArray,
    check(values: unknown[], pointer, problems) {
      if (values.length < least || values.length > most) {
        const fix = least === most ? `Give ${most}` : `Give from ${least} to ${most}`;
        fail(problems, pointer, `it has ${values.length} items`, () => fix);
      }
      const checked = values.map((value, index) =>
        apply(item, value, `${pointer}/${index}`, problems),
      );
      const kept = checked.flatMap((value) => (value !== INVALID ? [value] : gapFor(item)));
      return kept.length < least ? INVALID : kept.slice(0, most);
    },
  };
}

function gapFor(item: Rule): null[] {
  return item.fits(null) ? [null] : [];
}

/** A name that ends in `!` is required. One whose rule is absent does not exist in this version. */
export type Fields = Record<string, Rule | false | undefined>;

/** `others` gives the rule for a property that is not in `fields`, if such are allowed. */
export function object(
  what: string,
  fields: Fields,
  others?: (name: string) => Rule | false,
): Rule {
  const given = Object.entries(fields).flatMap(([name, rule]) => (rule ? [{ name, rule }] : []));
  const rules = new Map(given.map(({ name, rule }) => [name.replace('!', ''), rule]));
  const required = given
    .filter(({ name }) => name.endsWith('!'))
    .map(({ name }) => name.slice(0, -1));
  return {
    expected: what,
    fits: (value) =>
      isRecord(value) && (!isReference(value) || Boolean(others?.('$ref')) || rules.has('$ref')),
    check(value: Record<string, unknown>, pointer, problems) {
      const kept = new Map<string, unknown>();
      const present = new Set<string>();
      for (const [written, child] of Object.entries(value)) {
        const at = childPointer(pointer, written);
        const own = rules.get(written) ?? others?.(written);
        const name = own ? written : (inOtherCase(written, rules.keys()) ?? written);
        if (!own) {
          const fix = (): string => suggest(written, others ? [] : [...rules.keys()], NAMING);
          fail(problems, at, `${what} cannot have ${describeValue(written)}`, fix);
        }
        const rule = own || rules.get(name);
        const checked = rule ? apply(rule, child, at, problems) : INVALID;
        present.add(name);
        if (checked !== INVALID) {
          kept.set(name, checked);
        }
      }
      for (const name of required.filter((one) => !present.has(one))) {
        fail(
          problems,
          pointer,
          `${what} lacks "${name}"`,
          () => `Add it, with ${rules.get(name)?.expected}`,
        );
      }
      return required.every((name) => kept.has(name)) ? Object.fromEntries(kept) : INVALID;
    },
  };
}

export function constant(value: string): Rule {
  return { ...choice('value', [value]), expected: `the value "${value}"` };
}

/** An object whose `key` says which of `variants` it is. */
export function tagged(
  what: string,
  variants: Record<string, Rule | false | undefined>,
  key = 'type',
): Rule {
  const names = Object.keys(variants).filter((name) => variants[name]);
  return {
    expected: what,
    fits: (value) => isRecord(value) && !isReference(value),
    check(value: Record<string, unknown>, pointer, problems) {
      const written = key in value ? key : (inOtherCase(key, Object.keys(value)) ?? key);
      const given = value[written];
      const name = inOtherCase(given, names);
      const fix = (): string => suggest(given, names);
      if (given === undefined) {
        fail(problems, pointer, `${what} lacks "${key}"`, fix);
      } else if (given !== name) {
        const problem = `${what} cannot have the ${key} ${describeValue(given)} here`;
        fail(problems, `${pointer}/${written}`, problem, fix);
      }
      const variant = name && variants[name];
      return variant
        ? variant.check({ ...value, [written]: name } as never, pointer, problems)
        : INVALID;
    },
  };
}

/** A value that may be any of many things. If it is none, its problems are those of the nearest. */
export function anyOf(rules: Rule[]): Rule {
  return {
    expected: 'a value that a layout can use',
    fits: (value) => rules.some((rule) => rule.fits(value)),
    check(value, pointer, problems) {
      let nearest: Problem[] = [];
      for (const rule of rules.filter((one) => one.fits(value))) {
        const found = problemsOf(rule, value, pointer);
        if (found.length === 0) {
          return value;
        }
        nearest =
          nearest.length === 0 || nearness(found, pointer) > nearness(nearest, pointer)
            ? found
            : nearest;
      }
      problems.push(...nearest.slice(0, MOST_PROBLEMS - problems.length));
      return INVALID;
    },
  };
}

/** The rule that was meant knows the value's tag, and has few problems, far down. */
function nearness(problems: Problem[], pointer: string): number {
  const isOtherTag = problems.some(
    (one) =>
      /^\/(type|input)$/.test(one.pointer.slice(pointer.length)) ||
      (one.pointer === pointer && /lacks "(type|input)"/.test(one.problem)),
  );
  const depth = problems[0].pointer.split('/').length;
  return -problems.length - (isOtherTag ? MOST_PROBLEMS : 0) - 1 / depth;
}
