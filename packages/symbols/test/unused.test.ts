import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadProject } from '../src/typescript.js';
import { LIBRARIES, load, projectDir } from './support.js';

const names = (rows) => rows.map(({ fullName }) => fullName.replace(/^app\//, ''));

/** Each is a file of one project. What is named `dead` must be listed, and nothing else. */
const CASES = {
  plain: 'function used() {} used(); export function dead() {}',
  recursive: 'function dead(): void { dead(); }',
  documented: '/** {@link dead} */ function used() {} function dead() {} used();',
  typeOnly: 'interface A {} type B = A[]; const b: B = []; void b; interface dead {}',
  shorthand: 'const a = 1; void { a }; const dead = 2;',
  overloads: 'function f(a: 1): 1; function f(a: 2): 2; function f(a: any) { return a; } f(1);',
  valueAndType: 'const dead = 1; type dead = number; void (1 as dead);',
  whole: 'class dead { one() {} two() { this.one(); } }',
  members: 'class A { a() {} dead() {} } new A().a();',
  inList: 'class A { a() {} dead() {} } const list: A[] = []; list.push(new A()); list[+1].a();',
  privates: 'class A { #a = 1; private dead = 2; get() { return this.#a; } } new A().get();',
  overriding: `class A { run() {} } class B extends A { run() {} dead() {} }
    const a: A = new B(); a.run();`,
  implementing: 'interface I { run(): void } class A implements I { run() {} } new A();',
  structural: `class A { run() {} dead() {} }
    function go(it: { run(): void }) { void it; } go(new A());`,
  nested: `class A { run() {} } const holder = { list: [new A()] };
    const seen: { list: { run(): void }[] } = holder; void seen;`,
  constrained:
    'class A { run() {} } function go<T extends { run(): void }>(it: T) { void it; } go(new A());',
  serialised:
    'class B { deep = 1 } class A { private x = 1; b = new B() } JSON.stringify(new A());',
  serialisedLater: `interface I { a(): void } class A implements I { x = 1; a() {} }
    const i: I = new A(); JSON.stringify(i);`,
  dispatched: `class A { visit(kind: string) { (this as any)['on' + kind](); } }
    class B extends A { onText() {} private onTag() {} } new B().visit('');`,
  dispatchedLater: `interface I { a(): void } class A implements I { a() {} byName() {} }
    function go(i: I, name: string) { (i as any)[name](); } go(new A(), '');`,
  copiedByBase:
    'class A { copy() { return { ...this }; } } class B extends A { x = 1 } new B().copy();',
  staticOverride: `class A { static make() {} static go() { this.make(); } }
    class B extends A { static make() {} static dead() {} } B.go();`,
  constructed: `class A { start() {} dead() {} }
    declare function register(kind: new () => { start(): void }): void; register(A);`,
  calledBack:
    'class A { x = 1 } declare function show(it: unknown): void; declare const all: A[]; all.forEach(show);',
  satisfying: 'class A { go() {} } void (new A() satisfies { go(): void });',
  inheritedFit: `interface I { go(): void } class A { go() {} dead() {} }
    class B extends A implements I {} new B();`,
  serialisesItself: 'class dead { text() { return JSON.stringify(this); } }',
  spread: 'class A { x = 1 } void { ...new A() };',
  rest: 'const { skip, ...rest } = { skip: 1, b: 2 }; void rest;',
  computedKey: `class A { left() {} right() {} } declare const key: keyof A; new A()[key]();`,
  picked: `class A { chosen() {} } type P = Pick<A, 'chosen'>; void (0 as unknown as P);`,
  untyped: 'class A { viaAny() {} } new A(); declare const it: any; it.viaAny();',
  implicit: `class A { toString() { return ''; } toJSON() {} } new A();`,
  decorated:
    'declare function tag(...all: any[]): any; @tag class A { x = 1 } class B { @tag y() {} } new B();',
  library: `import { Base } from 'old'; class A extends Base { hook() {} } new A();`,
  enumerated: 'enum E { A, dead } void E.A;',
  listed: 'enum E { A, B } Object.keys(E);',
  reversed: 'enum E { A, B } void E[0 + 1];',
  asserted: `enum E { A, B } void (JSON.parse('1') as E);`,
  spaced: 'namespace N { export const a = 1; export const dead = 2; } void N.a;',
  tagged: '/** @public */ export function kept() {}',
  augmenting: 'declare global { interface Array<T> { extra: T } var flag: 1 }',
  data: 'interface I { never?: 1 } const o: I = {}; const p = { q: 1 }; void [o, p];',
};

describe('unused', () => {
  it('lists what is dead and nothing else, however a symbol is reached', () => {
    const files = Object.entries(CASES).map(([name, text]) => [
      `${name}.ts`,
      `${text}\nexport {};`,
    ]);
    const rows = load({ ...LIBRARIES, ...Object.fromEntries(files) }).unused();
    const expected = Object.keys(CASES).filter((name) => CASES[name].includes('dead'));
    expect(rows.map(({ path, name }) => `${path} ${name}`)).toEqual(
      expected.map((name) => `${name}.ts dead`).sort(),
    );
  });

  it('keeps all that the entries of package.json lead to', () => {
    const manifest = {
      name: 'app',
      exports: { '.': { types: './dist/types/api.d.ts' }, './plugins/*': './dist/plugins/*.js' },
      bin: { app: 'dist/tool.mjs' },
      scripts: { seed: 'tsx src/seed.ts' },
    };
    const table = load({
      'package.json': JSON.stringify(manifest),
      'src/api.ts': `export { open } from './inner'; export * from './star'; export * as ns from './ns';`,
      'src/inner.ts': `
        enum State { Open, Shut }
        class Row { cells() {} }
        class Cursor { state = State.Open; rows(): Row[] { return []; } protected hook() {} private dead() {} }
        export function open() { return { cursor: new Cursor() }; }
        export function notExported() {}`,
      'src/star.ts': 'export const viaStar = 1; export default function notViaStar() {}',
      'src/ns.ts': 'export const inNamespace = 1;',
      'src/plugins/a.ts': 'export const plugin = 1; const hidden = 2;',
      'src/tool.ts': 'export const tool = 1;',
      'src/seed.ts': 'export const seed = 1;',
      'src/index.ts': 'export const notAnEntry = 1;',
      'vite.config.ts': 'export default {};',
    });
    expect(table.warnings).toEqual([]);
    expect(names(table.unused())).toEqual([
      'src/index.notAnEntry',
      'src/inner.Cursor.dead',
      'src/inner.notExported',
      'src/plugins/a.hidden',
      'src/star.notViaStar',
    ]);
  });

  it('keeps the exports of a module that is loaded or passed whole', () => {
    const table = load({
      'index.ts': `
        import * as passed from './passed'; import * as named from './named';
        import { onlyImported } from './named';
        declare const start: (path: string) => void, language: string;
        Object.keys(passed); named.a; import('./lazy'); import(\`./locales/\${language}.js\`);
        start('./worker.js');`,
      'passed.ts': 'export const a = 1;',
      'named.ts': 'export const a = 1, b = 2, onlyImported = 3;',
      'lazy.ts': 'export default 1;',
      'locales/en.ts': 'export const hello = 1;',
      'worker.ts': 'export function job() {}',
    });
    expect(names(table.unused())).toEqual(['named.b', 'named.onlyImported']);
  });

  it('goes further on request, but not past code that runs', () => {
    const table = load({
      'a.ts': `
        function first() { second(); } function second() {}
        function ping() { pong(); } function pong() { ping(); }
        function handler() {} const server = setUp(handler); function setUp(it: unknown) { return it; }
        function live() { const idle = 1, _meant = 2; }
        live(); export {};`,
    });
    expect(names(table.unused())).toEqual(['a.first', 'a.server']);
    expect(names(table.unused({ transitive: true }))).toEqual([
      'a.first',
      'a.second',
      'a.ping',
      'a.pong',
      'a.server',
    ]);
    expect(names(table.unused({ locals: true }))).toEqual(['a.first', 'a.server', 'a.live.idle']);
    expect([table.isUnused('second'), table.isUnused('second', { transitive: true })]).toEqual([
      false,
      true,
    ]);
    table.keep('first');
    expect(table.isUnused('second', { transitive: true })).toBe(false);
  });

  it('takes more entries, and warns of one that it cannot trace', () => {
    const root = projectDir({
      'package.json': '{ "name": "app", "main": "build/bundle.js" }',
      'pages/a/b.ts': 'export default function page() {}',
      'index.ts': 'export const usual = 1;',
    });
    const table = loadProject(root);
    expect(table.unused()).toMatchObject([
      { name: 'page', fullName: 'app/pages/a/b.page', file: join(root, 'pages/a/b.ts'), line: 1 },
    ]);
    expect(table.warnings).toMatchObject([{ code: 'UNKNOWN_ENTRY' }]);
    expect(loadProject(root, { entries: ['pages/**/*.ts'] }).unused()).toEqual([]);
    expect(() => loadProject(root, { entries: ['pags/*'] })).toThrow('the entry pags/* is not');
  });

  it('reads JavaScript, with its types in comments and its require', () => {
    const table = load(
      {
        'package.json': '{ "name": "app", "main": "a.js" }',
        'a.js': `const { used } = require('./b'); class Typed {} function dead() {}
          /** @type {Typed} */ const value = used(); module.exports = { value };`,
        'b.js': 'function used() { return {}; } module.exports = { used };',
      },
      { allowJs: true, module: 'CommonJS', moduleResolution: 'Node10' },
    );
    expect(names(table.unused())).toEqual(['a.dead']);
    expect(table.references('b.used').filter(({ role }) => role === 'call')).toHaveLength(1);
  });
});
