import { relativePath, slash, wildcardMatcher } from '@kit/path';

/** A root's patterns, which apply to all that lies beneath it. */
export interface Ignore {
  root: string;
  patterns: string[];
}

export type IgnoreTest = (name: string, isFolder: boolean) => boolean;

const ANY_FOLDERS = '**';

interface Rule {
  /** One for each name of a path from the root. */
  parts: (typeof ANY_FOLDERS | ((name: string) => boolean))[];
  isForFolders: boolean;
}

function ruleOf(pattern: string): Rule {
  const slashed = pattern.replaceAll(slash, '/');
  const names = slashed.split('/').filter((name) => name !== '' && name !== '.');
  const isAnchored = slashed.slice(0, -1).includes('/');
  const ignoreCase = process.platform === 'win32' || process.platform === 'darwin';
  return {
    parts: (isAnchored ? names : [ANY_FOLDERS, ...names]).map((name) =>
      name === ANY_FOLDERS ? ANY_FOLDERS : wildcardMatcher(name, { ignoreCase }),
    ),
    isForFolders: slashed.endsWith('/'),
  };
}

/** Says what is wrong with a pattern, if anything. */
export function patternProblem(pattern: string): string | undefined {
  const names = pattern.split('/');
  if (names.every((name) => name === '' || name === '.')) {
    return 'It must name something below the folder.';
  }
  return names.includes('..') ? 'It cannot lead out of the folder.' : undefined;
}

/** The parts that may match next, given those that could match `name`. */
function advance({ parts }: Rule, places: number[], name: string): number[] {
  const next = new Set<number>();
  for (const place of places) {
    for (let at = place; at < parts.length; at++) {
      const part = parts[at];
      if (part !== ANY_FOLDERS) {
        if (part(name)) {
          next.add(at + 1);
        }
        break;
      }
      next.add(at).add(at + 1);
    }
  }
  return [...next];
}

const rules = new Map<string, Rule>();

/** Gives the test for the entries of one folder. */
export function ignoreTest({ root, patterns }: Ignore, folder: string): IgnoreTest {
  if (patterns.length === 0) {
    return () => false;
  }
  const names = folder === root ? [] : relativePath(root, folder).split(slash);
  const states = patterns.map((pattern) => {
    const rule = rules.get(pattern) ?? ruleOf(pattern);
    rules.set(pattern, rule);
    return { rule, places: names.reduce((places, name) => advance(rule, places, name), [0]) };
  });
  return (name, isFolder) =>
    states.some(
      ({ rule, places }) =>
        (isFolder || !rule.isForFolders) && advance(rule, places, name).includes(rule.parts.length),
    );
}
