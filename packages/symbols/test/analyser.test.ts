import { coded } from '@kit/internal/testing';
import { describe, expect, it } from 'vitest';
import { Analyser, migrate } from '../src/index.js';
import { LIBRARIES, load, migrated } from './support.js';

const HEAD = `import * as old from 'old';\nold.limit;\n`;

function analyserOf(code) {
  const table = load({ ...LIBRARIES, 'a.ts': HEAD + code });
  const analyser = new Analyser(table);
  const result = () => analyser.plan().changes[0]?.after.slice(HEAD.length);
  return { table, analyser, result };
}

describe('the analyser', () => {
  it('marks components, warns of an unknown one, and shows a transform each use', () => {
    const { analyser } = analyserOf('class A { run() { return 1 + old.neg(old.add(2, 3)); } }');
    const marked = analyser.mark(7, ['old.gone', 'old.add', 'old.cut']);
    analyser.mark(8, ['old.neg']);
    expect(marked.map((symbol) => symbol?.name)).toEqual([undefined, 'add', 'cut']);
    expect(analyser.warnings).toMatchObject([{ code: 'UNKNOWN_SYMBOL' }]);
    const seen = [];
    expect(analyser.scan(7, (use) => seen.push(use))).toBe(0);
    expect(seen).toMatchObject([
      {
        component: 1,
        container: { fullName: 'app/a.A.run' },
        target: { fullName: 'old.add' },
        receiver: { text: 'old' },
        call: { arguments: [{ text: '2' }, { text: '3' }] },
        expressions: [
          { kind: 'member', text: 'old.add' },
          { kind: 'call', text: 'old.add(2, 3)' },
          { kind: 'call', text: 'old.neg(old.add(2, 3))' },
          { kind: 'binary', text: '1 + old.neg(old.add(2, 3))' },
        ],
      },
    ]);
    expect(() => analyser.scan(9, () => {})).toThrow(coded('INVALID_ARGUMENT', 'migration 9'));
    expect(() => analyser.scan(7, async () => {})).toThrow(coded('INVALID_ARGUMENT', 'async'));
  });

  it('composes transforms, templates, patterns and renames', () => {
    const { table, analyser, result } = analyserOf(
      'const n = 1;\nold.log(old.neg(old.add(n, old.neg(n))).toFixed());',
    );
    table.rename('n', 'count');
    table.setPattern('old.add', '$1 + $2');
    table.defineTemplate('times', '$1 * $2');
    analyser.mark(1, ['old.neg']);
    analyser.mark(2, ['old.log', 'old.add']);
    const edited = analyser.scan(1, (use) =>
      use.replaceWithTemplate(use.call, 'times', use.call.arguments[0], '-1'),
    );
    analyser.scan(2, (use) => {
      if (use.component === 0) {
        use.insertBefore(use.call, 'void ');
        use.insertAfter(use.call.arguments[0], ', true');
      } else {
        use.replace(use.call, ['~', use.call]);
      }
    });
    expect(edited).toBe(2);
    expect(result()).toBe(
      'const count = 1;\nvoid old.log((~(count + count * -1) * -1).toFixed(), true);',
    );
  });

  it('refuses edits that overlap, or that would lose another', () => {
    const { table, analyser, result } = analyserOf('old.neg(old.add(1, 2));');
    table.setPattern('old.add', '$1 + $2');
    const attempt = (name, transform) => () => {
      const other = new Analyser(table);
      other.mark(1, [name]);
      other.scan(1, transform);
      return other.plan().changes[0].after.slice(HEAD.length);
    };
    expect(attempt('old.add', (use) => use.replace(use.call, '3'))).toThrow(
      coded(
        'CONFLICT',
        'a.ts:3:9: the pattern for old.add conflicts with the transform of old.add',
      ),
    );
    expect(
      attempt('old.neg', (use) => use.replace(use.call, `-${use.call.arguments[0].text}`)),
    ).toThrow(coded('CONFLICT'));
    expect(
      attempt('old.neg', (use) =>
        use.replace({ start: use.call.start, end: use.call.end - 4 }, ''),
      ),
    ).toThrow(coded('CONFLICT'));
    expect(
      attempt('old.neg', (use) => use.replace(use.call, '0', { drops: use.call.arguments }))(),
    ).toBe('0;');
    expect(attempt('old.add', (use) => use.applyPattern('$1 + $2'))()).toBe('old.neg(1 + 2);');
    expect(attempt('old.neg', (use) => use.insertAfter(use.call, ')'))).toThrow(
      coded('BAD_REWRITE', 'Line 3: old.neg(1 + 2));'),
    );

    analyser.mark(1, ['old.neg']);
    const failing = (use) => {
      use.insertBefore(use.call, 'void ');
      throw new Error('mine');
    };
    expect(() => analyser.scan(1, failing)).toThrow('mine');
    expect(result()).toBe('old.neg(1 + 2);');
  });

  it('reports only the type errors that a migration adds', () => {
    const table = load({
      ...LIBRARIES,
      'a.ts': `${HEAD}const s: string = 1;\nconst n: number = old.neg(1);`,
    });
    const check = (replace) => migrate(table, { rules: [{ match: 'old.neg', replace }] }).check();
    expect(check('-$1')).toEqual([]);
    expect(check('String($1)')).toMatchObject([
      { line: 4, message: expect.stringContaining("'string' is not") },
    ]);
    expect(table.patternsOf('old.neg')).toEqual([]);
  });
});

describe('renames', () => {
  const rename = (sources, pairs) =>
    migrated(sources, {
      rules: Object.entries(pairs).map(([match, name]) => ({ match, rename: name })),
    });

  it('follow aliases, shorthands, overrides and comments', () => {
    const result = rename(
      {
        'a.ts': `/** {@link size} */ export const size = 1;
          export interface Box { width: number; open(): void }
          export class Crate implements Box { constructor(public width: number) {} open() {} }`,
        'b.ts': `import { size, size as n, type Box } from './a'; export { size };
          const width = n, box = { width, open() {} } satisfies Box, bag = { size };
          const { width: w } = box; box['open'](); { const { width } = box; void width; }`,
      },
      { 'a.size': 'count', 'Box.width': 'span', 'Crate.open': 'lift' },
    );
    expect(result['a.ts']).toBe(`/** {@link count} */ export const count = 1;
          export interface Box { span: number; lift(): void }
          export class Crate implements Box { constructor(public span: number) {} lift() {} }`);
    expect(
      result['b.ts'],
    ).toBe(`import { count, count as n, type Box } from './a'; export { count };
          const width = n, box = { span: width, lift() {} } satisfies Box, bag = { size: count };
          const { span: w } = box; box['lift'](); { const { span: width } = box; void width; }`);
    expect(result.plan.check()).toEqual([]);
  });

  it('can swap two names, and rename a library and its parts', () => {
    const result = rename(
      { 'a.ts': `import { neg } from 'old';\nconst a = 1, b = neg(a);\nexport * from 'old/sub';` },
      { 'app/a.a': 'b', 'app/a.b': 'a', 'old.neg': 'negate', old: '@scope/next' },
    );
    expect(result['a.ts']).toBe(
      `import { negate } from '@scope/next';\nconst b = 1, a = negate(b);\nexport * from '@scope/next/sub';`,
    );
  });

  it('refuse a name that would change the meaning', () => {
    const table = load({
      ...LIBRARIES,
      'a.ts': `import { Base } from 'old';
        const top = 1, other = 2; function f(inner: number) { return top + inner + Math.PI; }
        class A extends Base { on() {} one() {} } class B extends A { two() {} }
        const sides: Record<'left', 1> = { left: 1 }; export {};`,
    });
    const refusals = [
      ['top', 'other', 'CONFLICT', 'app/a.other has that name'],
      ['top', 'inner', 'CONFLICT', 'that is the name of app/a.f.inner here'],
      ['f.inner', 'top', 'CONFLICT', 'that is the name of app/a.top here'],
      ['top', 'Math', 'CONFLICT', 'globalThis.Math'],
      ['B.two', 'one', 'CONFLICT', 'app/a.A.one has that name'],
      ['A.one', 'two', 'CONFLICT', 'app/a.B.two has that name'],
      ['app/a.A.on', 'off', 'CONFLICT', 'shares its name with old.Base.on'],
      ['sides.left', 'port', 'CONFLICT', 'which the project does not declare'],
      ['top', 'class', 'BAD_REWRITE', 'reserved'],
      ['top', 'a b', 'BAD_REWRITE', 'not an identifier'],
      ['app/a', 'b', 'BAD_REWRITE', 'not written in the code'],
    ];
    for (const [match, name, code, message] of refusals) {
      const attempt = () => migrate(table, { rules: [{ match, rename: name }] });
      expect(attempt, `${match} to ${name}`).toThrow(coded(code, message));
    }
  });
});
