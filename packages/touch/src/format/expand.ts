import { describeValue, isRecord } from '@kit/internal';
import type { Problem } from './diagnostic.js';
import { DEEPEST } from './document.js';
import { childPointer, keysOf, valueAt } from './pointer.js';
import { isReference } from './rules.js';
import { suggest } from './suggest.js';

/** A few references to references can otherwise make a small file enormous. */
const MOST_VALUES = 200_000;

/** Thrown for what no loader can get round. */
export class Unexpandable extends Error {
  constructor(readonly problem: Problem) {
    super(problem.problem);
  }
}

type Home = 'layout' | 'context';

/** Replaces each `$ref` with a copy of its target. One that leads nowhere stays. */
export class Expander {
  readonly problems: Problem[] = [];
  /** The outermost references that were followed, by pointer. */
  readonly sites = new Map<string, string>();
  readonly stateNames = new Set<string>();
  /** Of the values copied. */
  count = 0;
  readonly #roots: Record<Home, unknown>;
  readonly #following: string[] = [];

  constructor(layout: unknown, context: unknown) {
    this.#roots = { layout, context };
  }

  expand(home: Home, pointer: string): unknown {
    return this.#copy(valueAt(this.#roots[home], pointer), home, pointer, 0);
  }

  #copy(value: unknown, home: Home, pointer: string, depth: number): unknown {
    if (++this.count > MOST_VALUES || depth > 2 * DEEPEST) {
      const problem = `with its references it has more than ${MOST_VALUES} values or ${2 * DEEPEST} levels`;
      throw new Unexpandable({ pointer, problem, fix: 'Use fewer references within definitions' });
    }
    if (isReference(value) && typeof value.$ref === 'string') {
      return this.#follow(value.$ref, home, pointer, depth);
    }
    const copyChild = (child: unknown, key: string | number): unknown =>
      this.#copy(child, home, childPointer(pointer, key), depth + 1);
    if (Array.isArray(value)) {
      return value.map(copyChild);
    }
    return isRecord(value)
      ? Object.fromEntries(
          Object.entries(value).map(([key, child]) => [key, copyChild(child, key)]),
        )
      : value;
  }

  #follow(reference: string, from: Home, pointer: string, depth: number): unknown {
    const [file, fragment = ''] = reference.split('#');
    // A layout can name only one other file, however deep its language's folder is.
    const home = file === '' ? from : 'context';
    const target = decodeFragment(fragment);
    const value =
      /^[a-z]+:|^\/\//i.test(file) || !target.startsWith('/')
        ? undefined
        : valueAt(this.#roots[home], target);
    if (value === undefined) {
      this.#reportMissing(reference, home, target, pointer);
      return { $ref: reference };
    }
    const key = `${home}#${target}`;
    if (this.#following.includes(key)) {
      const cycle = [...this.#following.slice(this.#following.indexOf(key)), key];
      const problem = `references form a cycle: ${cycle.map((one) => one.replace('layout#', '#')).join(' -> ')}`;
      throw new Unexpandable({ pointer, problem, fix: 'Replace one of them with a value' });
    }
    if (this.#following.length === 0) {
      this.sites.set(pointer, reference);
    }
    if (home === 'context' && target.startsWith('/state/')) {
      this.stateNames.add(keysOf(target)[1]);
    }
    this.#following.push(key);
    const copy = this.#copy(value, home, pointer, depth + 1);
    this.#following.pop();
    return copy;
  }

  #reportMissing(reference: string, home: Home, target: string, pointer: string): void {
    const root = this.#roots[home];
    if (root === undefined) {
      const problem = `${describeValue(reference)} needs the context file, and none was given`;
      this.problems.push({ pointer, problem, fix: 'Give it as the context', isWarning: true });
      return;
    }
    const cut = target.lastIndexOf('/');
    const siblings = valueAt(root, target.slice(0, Math.max(cut, 0)));
    this.problems.push({
      pointer,
      problem: `${describeValue(reference)} leads nowhere`,
      get fix() {
        const names = isRecord(siblings) && cut > 0 ? Object.keys(siblings) : [];
        return suggest(
          target.slice(cut + 1),
          names,
          'Use #/definitions/name or ../../context.json#/state/name',
        );
      },
    });
  }
}

function decodeFragment(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}
