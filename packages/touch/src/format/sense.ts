import { describeValue } from '@kit/internal';
import type { Problem } from './diagnostic.js';
import { WHEEL_SLOTS } from './names.js';
import { eachObject } from './pointer.js';
import type { Resolved } from './resolve.js';
import { suggest } from './suggest.js';
import type { Button, Wheel } from './types.js';

function overflow({ outer = [] }: Wheel, pointer: string): Problem[] {
  let used = 0;
  const index = outer.findIndex((entry) => {
    used += Array.isArray(entry) ? 2 : 1;
    // A cluster that starts in the last slot wraps round, if the first is free.
    const wraps = used === WHEEL_SLOTS + 1 && Array.isArray(entry) && outer[0] === null;
    return used > WHEEL_SLOTS && entry !== null && !wraps;
  });
  const problem = `slot overflow: this needs slot ${used} of a wheel that has ${WHEEL_SLOTS}`;
  const fix = 'Remove a control or a null before it; a cluster takes two slots';
  return index < 0 ? [] : [{ pointer: `${pointer}/outer/${index}`, problem, fix }];
}

function indicatorMismatches({ pullAction, styles = {} }: Button, pointer: string): Problem[] {
  const count = (pullAction as { items?: unknown[] } | undefined)?.items?.length ?? 1;
  return Object.entries(styles)
    .filter(
      ([, { pullIndicator }]) => Array.isArray(pullIndicator) && pullIndicator.length !== count,
    )
    .map(([state]) => ({
      pointer: `${pointer}/styles/${state}/pullIndicator`,
      problem: `it needs one entry for each of the pull's ${count} segments`,
      fix: 'Use null for a segment that has no style',
    }));
}

/** What a schema cannot see. */
export function senseProblems({ content, colors }: Resolved): Problem[] {
  const problems: Problem[] = [];
  function requireName(
    what: string,
    name: string,
    known: object,
    pointer: string,
    where: string,
  ): void {
    if (!Object.hasOwn(known, name)) {
      problems.push({
        pointer,
        problem: `there is no ${what} ${describeValue(name)}`,
        get fix() {
          return suggest(name, Object.keys(known), `Add it to ${where}`);
        },
      });
    }
  }
  eachObject(content, '/content', (object, pointer) => {
    if (Array.isArray(object.outer)) {
      problems.push(...overflow(object, pointer));
    } else if (object.type === 'button') {
      problems.push(...indicatorMismatches(object as unknown as Button, pointer));
    } else if (object.type === 'layer') {
      requireName(
        'layer',
        object.target as string,
        content.layers ?? {},
        `${pointer}/target`,
        '/content/layers',
      );
    }
    for (const key of object.type === 'color' ? ['value'] : ['color', 'fill']) {
      const name = /^colors\/(?!system_)(.+)/.exec(`${object[key]}`)?.[1];
      if (name) {
        requireName('colour', name, colors.default, `${pointer}/${key}`, '/styles/colors/default');
      }
    }
  });
  return problems;
}
