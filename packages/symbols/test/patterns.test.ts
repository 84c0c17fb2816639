import { basename } from 'node:path';
import { seeded } from '@kit/internal/testing';
import { describe, expect, it } from 'vitest';
import { migrated } from './support.js';

const HEAD = `import * as old from 'old';
declare const a: number, b: number, list: old.List | undefined, next: () => number, all: [1, 2];
let i = 0;
`;

const RULES = {
  rules: [
    { match: 'old.add', replace: '$1 + $2' },
    { match: 'old.neg', replace: '-$1' },
    { match: 'old.log', replace: `console.log('at', $*)` },
    { match: 'old.cut', replace: '$1.trim()' },
    { match: 'old.cut', replace: 'strip($end, $text)', parameters: ['text', 'end'] },
    { match: 'old.make', replace: '[$1, $1]' },
    { match: 'old.make', replace: 'create$types()', parameters: 0 },
    { match: 'old.limit', replace: 'a ?? b' },
    { match: 'old.List.size', replace: '$this.length', parameters: 0 },
    { match: 'old.List.push', replace: '$this.append($1)' },
    { match: 'old.List.constructor', replace: '{ size: $1 }' },
    { match: 'old.Queue.on', replace: 'listen($this, $1)' },
  ],
};

const REWRITTEN = [
  ['i = old.add(a, b);', 'i = a + b;'],
  ['i = old.add(a, b) * 2;', 'i = (a + b) * 2;'],
  ['i = 2 - old.add(a, b);', 'i = 2 - (a + b);'],
  ['i = old.add(old.add(a, b), old.add(a, b));', 'i = a + b + (a + b);'],
  ['i = old.add(a ? 1 : 2, b * 2);', 'i = (a ? 1 : 2) + b * 2;'],
  ['i = old.neg(old.neg(a));', 'i = -(-a);'],
  ['i = old.neg(a) ** 2;', 'i = (-a) ** 2;'],
  ['i = old.neg(old.add(next(), next()));', 'i = -(next() + next());'],
  ['i = old.limit || 1;', 'i = (a ?? b) || 1;'],
  [`i = old['add'](a, b);`, 'i = a + b;'],
  [`old.cut('a' + b).length;`, `('a' + b).trim().length;`],
  [`old.cut(String(next()), 'x');`, `strip('x', String(next()));`],
  ['old.log();', `console.log('at');`],
  ['old.log(a,  /* b */ ...all);', `console.log('at', a,  /* b */ ...all);`],
  ['i = old.add(a /* one */, // two\n  b);', 'i = a + b /* one */ /* two */;'],
  ['old.make<string>();', 'create<string>();'],
  ['void old.make(a);', 'void [a, a];'],
  ['i = list!.size();', 'i = list!.length;'],
  ['void list?.size();', 'void list?.length;'],
  [
    'list!\n  .push(1) // first\n  .push(\n    old.neg(2),\n  );',
    'list!\n  .append(1) // first\n  .append(\n    -2,\n  );',
  ],
  ['void (() => new old.List(1));', 'void (() => ({ size: 1 }));'],
  [`new old.Queue().on('x');`, `listen(new old.Queue(), 'x');`],
  ['i = 1\nold.add(a, b).toFixed()', 'i = 1\n;(a + b).toFixed()'],
];

const LEFT = [
  ['void old.make(next());', 'the pattern would repeat `next()`, which may have side effects'],
  [`old.cut(String(i++), 'x' + i);`, 'the pattern would move `String(i++)` across a side effect'],
  ['old.add(...all);', 'a spread hides which arguments it has'],
  ['[1].map(old.neg);', 'it is not called here'],
  ['old.make<1>(1);', 'it has type arguments, and the pattern has no $types'],
  ['old.neg?.(1);', 'it is called only if it is there'],
  ['const { limit } = old;', 'it is taken by destructuring here'],
  [`export { neg } from 'old';`, 'it is exported here'],
  [`list!.on('x');`, 'it is not reached through old.Queue'],
  [`(null as old.Queue | null)?.on('x');`, 'the pattern would lose its optional chain'],
  ['(null as any as old.List | { size(): 1 }).size();', 'it may also be app/'],
];

function migrateEach(rows) {
  const sources = rows.map(([source], index) => [`${index}.ts`, HEAD + source]);
  return migrated(Object.fromEntries(sources), RULES);
}

describe('patterns', () => {
  it('keep the meaning and the layout of what they rewrite', () => {
    const result = migrateEach(REWRITTEN);
    expect(
      REWRITTEN.map(([source], index) => [source, result[`${index}.ts`].slice(HEAD.length)]),
    ).toEqual(REWRITTEN);
    expect(result.warnings).toEqual([]);
  });

  it('leave what they cannot rewrite safely, and say why', () => {
    const { plan } = migrateEach(LEFT);
    expect(plan.changes).toEqual([]);
    const reasons = LEFT.map(
      (_, index) => plan.warnings.find(({ file }) => basename(file) === `${index}.ts`)?.message,
    );
    expect(reasons).toEqual(LEFT.map(([, reason]) => expect.stringContaining(reason)));
  });

  it('give random nested expressions the values that they had', () => {
    const random = seeded(7);
    const functions = { add: (x, y) => x + y, neg: (x) => -x, limit: 4 };
    function expression(depth) {
      const part = () => expression(depth - 1);
      const forms = [
        () => `old.add(${part()}, ${part()})`,
        () => `old.neg(${part()})`,
        () => `${part()} ${random.pick(['*', '-', '>>', '%', '<=', '&&', '|', '==='])} ${part()}`,
        () => `(${part()}, ${part()})`,
        () => `${part()} ? ${part()} : ${part()}`,
        () => `old.add(${part()}, 1).toString().length`,
      ];
      return depth === 0
        ? random.pick(['a', 'b', '3', 'old.limit', 'next()'])
        : random.pick(forms)();
    }
    const lines = Array.from({ length: 300 }, () => `out.push(${expression(3)});`).join('\n');
    const after = migrated({ 'a.ts': HEAD + lines }, RULES)['a.ts'].slice(HEAD.length);
    function run(code, old) {
      const out = [];
      let count = 0;
      new Function('old', 'a', 'b', 'next', 'out', code)(old, 4, 7, () => ++count, out);
      return out;
    }
    expect(run(after, undefined)).toEqual(run(lines, functions));
  });
});

const IMPORT_RULES = {
  imports: { plus: 'new', most: 'new', Settings: 'new', add: 'new', helper: './lib/help.js' },
  rules: [
    { match: 'old.add', replace: 'plus($1, $2)' },
    { match: 'old.neg', replace: 'add(0, -$1)' },
    { match: 'old.limit', replace: 'most' },
    { match: 'old.Options', replace: 'Settings' },
    { match: 'old.cut', replace: 'helper($1)' },
    { match: 'old.log', replace: 'all.log($*)', imports: { all: { from: 'new', name: '*' } } },
  ],
};

const IMPORTS = {
  'replaced.ts': [
    `// Heading\nimport { add } from "old"\n\nadd(1, 2)\n`,
    `// Heading\nimport { plus } from "new"\n\nplus(1, 2)\n`,
  ],
  'partly.ts': [
    `import {\n  add as sum,\n  make,\n  limit,\n} from 'old';\nmake({ limit, n: sum(1, 2) });`,
    `import {\n  make,\n} from 'old';\nimport { most, plus } from 'new';\nmake({ limit: most, n: plus(1, 2) });`,
  ],
  'merged.ts': [
    `import { most as top } from 'new';\nimport { add, limit, Mode } from 'old';\nadd(top, limit);`,
    `import { most as top, plus } from 'new';\nimport { Mode } from 'old';\nplus(top, top);`,
  ],
  'hidden.ts': [
    `import * as old from 'old';\nexport const f = (plus: number) => old.add(plus, 1), g = (old: 1) => old;`,
    `import { plus as plus2 } from 'new';\nexport const f = (plus: number) => plus2(plus, 1), g = (old: 1) => old;`,
  ],
  'freed.ts': [
    `import { add, neg } from 'old';\nadd(1, neg(2));`,
    `import { add, plus } from 'new';\nplus(1, add(0, -2));`,
  ],
  'taken.ts': [
    `import { add, neg } from 'old';\n[neg(2)].reduce(add);`,
    `import { add } from 'old';\nimport { add as add2 } from 'new';\n[add2(0, -2)].reduce(add);`,
  ],
  'typed.ts': [
    `import type { Options } from 'old';\nexport let a: Options[];`,
    `import type { Settings } from 'new';\nexport let a: Settings[];`,
  ],
  'deep/er.ts': [
    `import { cut, log } from 'old'; // why\r\nlog(cut('a'));\r\n`,
    `// why\r\nimport * as all from 'new';\r\nimport { helper } from '../lib/help.js';\r\nall.log(helper('a'));\r\n`,
  ],
  'lib/help.ts': [
    `import { cut } from 'old';\nexport const helper = (s: string) => s, x = cut('a');`,
    `export const helper = (s: string) => s, x = helper('a');`,
  ],
  'required.cjs': [
    `#!/usr/bin/env node\n'use strict';\nconst { add } = require('old');\nadd(1, 2);`,
    `#!/usr/bin/env node\n'use strict';\nconst { plus } = require('new');\nplus(1, 2);`,
  ],
};

describe('imports', () => {
  it("are added and taken away in the file's own style", () => {
    const sides = [0, 1].map((side) =>
      Object.fromEntries(Object.entries(IMPORTS).map(([name, texts]) => [name, texts[side]])),
    );
    expect(migrated(sides[0], IMPORT_RULES, { allowJs: true })).toMatchObject(sides[1]);
  });
});
