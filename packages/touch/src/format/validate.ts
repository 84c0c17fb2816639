import { describeValue, isRecord } from '@kit/internal';
import type { Problem } from './diagnostic.js';
import { Expander, Unexpandable } from './expand.js';
import { VERSIONS, versionName } from './grammar/dialect.js';
import { grammarOf } from './grammar/index.js';
import { childPointer, valueAt } from './pointer.js';
import { type Resolved, resolve } from './resolve.js';
import { problemsOf } from './rules.js';
import { senseProblems } from './sense.js';
import type { State, StateValue } from './types.js';
import { versionOf } from './version.js';

/** A layout's JSON values, times the state values tried. A large layout has about 500. */
const MOST_TRIED_VALUES = 1_000_000;

/** Where a later version would take it, that is the likeliest fix. */
function grammarProblems(kind: 'layout' | 'context', value: unknown, version: number): Problem[] {
  const check = (one: number): Problem[] => problemsOf(grammarOf(one)[kind], value);
  const problems = check(version);
  if (problems.length === 0) {
    return problems;
  }
  const later = VERSIONS.filter((one) => one > version).map((one) => ({
    version: one,
    problems: check(one),
  }));
  return problems.map((problem) => {
    const isWithin = ({ pointer }: Problem): boolean =>
      `${pointer}/`.startsWith(`${problem.pointer}/`) || problem.pointer.startsWith(`${pointer}/`);
    const enough = later.find((one) => !one.problems.some(isWithin));
    const fix = enough && `This needs version ${versionName(enough.version)} or later in $schema`;
    return fix ? { ...problem, fix } : problem;
  });
}

export function stateOf(context: unknown): State {
  const state = valueAt(context, '/state');
  const isValue = ([, value]: [string, unknown]): boolean => typeof value !== 'object';
  return Object.fromEntries(Object.entries(isRecord(state) ? state : {}).filter(isValue)) as State;
}

export function withState(context: unknown, changes: State): unknown {
  return isRecord(context) ? { ...context, state: { ...stateOf(context), ...changes } } : undefined;
}

/** A list that is not one is left out, and `contextProblems` reports it. */
function allowedValuesOf(context: unknown): [string, StateValue[]][] {
  try {
    const lists = new Expander(undefined, context).expand('context', '/allowedStateValues');
    return Object.entries(isRecord(lists) ? lists : {})
      .filter((entry): entry is [string, StateValue[]] => Array.isArray(entry[1]))
      .map(([name, values]) => [name, values.filter((value) => typeof value !== 'object')]);
  } catch {
    return [];
  }
}

/** Follows every reference, so that a cycle is found even where nothing uses it. */
function referenceProblems(context: unknown): Problem[] {
  const expander = new Expander(undefined, context);
  try {
    expander.expand('context', '');
    return expander.problems;
  } catch (error) {
    if (!(error instanceof Unexpandable)) {
      throw error;
    }
    return [error.problem];
  }
}

export function contextProblems(value: unknown): Problem[] {
  const problems: Problem[] = [];
  const version = Math.max(3, versionOf(value, problems));
  const state = stateOf(value);
  const lists = valueAt(value, '/allowedStateValues');
  const allowed = new Map(allowedValuesOf(value));
  for (const name of Object.keys(isRecord(lists) ? lists : {})) {
    const pointer = childPointer('/allowedStateValues', name);
    if (!Object.hasOwn(state, name) || !allowed.has(name)) {
      const problem = allowed.has(name)
        ? `the state has no ${describeValue(name)}`
        : 'this is not a list of values';
      problems.push({ pointer, problem, fix: 'Correct it, or remove it', isWarning: true });
    }
  }
  return [...grammarProblems('context', value, version), ...referenceProblems(value), ...problems];
}

/** The problems of what references brought in. Those of the rest are known already. */
function broughtIn({ expanded, expander }: Resolved, version: number): Problem[] {
  if (expander.sites.size === 0) {
    return [];
  }
  const grammar = grammarOf(version);
  const problems = [
    ...problemsOf(grammar.content, expanded.content, '/content'),
    ...(expanded.styles === undefined
      ? []
      : problemsOf(grammar.palettes, expanded.styles, '/styles')),
  ];
  return problems.flatMap((problem) => {
    let site = problem.pointer;
    while (site !== '' && !expander.sites.has(site)) {
      site = site.slice(0, site.lastIndexOf('/'));
    }
    const through = `through ${describeValue(expander.sites.get(site))}`;
    return site === '' ? [] : [{ ...problem, problem: `${problem.problem}, ${through}` }];
  });
}

export interface Findings {
  version: number;
  /** Against the format's rules. */
  problems: Problem[];
  /** Allowed by the official schema, but of no use. */
  senseless: Problem[];
  /** Under the context's own state, and then under each allowed value. Empty if it cannot run. */
  variants: Resolved[];
}

const keyOf = ({ pointer, problem }: Problem): string => `${pointer} ${problem}`;

function tryAllowedValues(findings: Findings, layout: unknown, context: unknown): void {
  const { expander } = findings.variants[0];
  const known = new Set([...findings.problems, ...findings.senseless].map(keyOf));
  const trials = allowedValuesOf(context)
    .filter(([name]) => expander.stateNames.has(name))
    .flatMap(([name, values]) => [...new Set(values)].map((value) => ({ name, value })));
  const most = Math.floor(MOST_TRIED_VALUES / expander.count);
  if (trials.length > most) {
    const problem = `only ${most} of its ${trials.length} allowed state values were tried`;
    findings.problems.push({
      pointer: '',
      problem,
      fix: 'Split it, or allow fewer',
      isWarning: true,
    });
  }
  for (const { name, value } of trials.slice(0, most)) {
    const variant = resolve(layout, withState(context, { [name]: value }));
    const onlyNew = (problems: Problem[]): Problem[] =>
      problems
        .filter((problem) => !known.has(keyOf(problem)))
        .map((one) => ({
          ...one,
          problem: `when ${name} is ${describeValue(value)}, ${one.problem}`,
        }));
    findings.problems.push(...onlyNew(broughtIn(variant, findings.version)));
    findings.senseless.push(...onlyNew(senseProblems(variant)));
    findings.variants.push(variant);
  }
}

export function examine(layout: unknown, context: unknown, triesAllowedValues: boolean): Findings {
  const problems: Problem[] = [];
  const version = versionOf(layout, problems);
  const findings: Findings = { version, problems, senseless: [], variants: [] };
  problems.push(...grammarProblems('layout', layout, version));
  if (!isRecord(valueAt(layout, '/content'))) {
    return findings;
  }
  try {
    const definitions = new Expander(layout, context);
    definitions.expand('layout', '/definitions');
    const resolved = resolve(layout, context);
    problems.push(
      ...resolved.expander.problems,
      ...definitions.problems,
      ...broughtIn(resolved, version),
    );
    findings.senseless = senseProblems(resolved);
    findings.variants.push(resolved);
    if (triesAllowedValues) {
      tryAllowedValues(findings, layout, context);
    }
  } catch (error) {
    if (!(error instanceof Unexpandable)) {
      throw error;
    }
    problems.unshift(error.problem);
    findings.variants = [];
  }
  return findings;
}

export function asWarnings(problems: Problem[]): Problem[] {
  return problems.map((problem) => Object.create(problem, { isWarning: { value: true } }));
}
