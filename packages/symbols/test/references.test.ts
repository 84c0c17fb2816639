import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadProject } from '../src/typescript.js';
import { disagreements, languageService } from './language-service.js';
import { LIBRARIES, load, projectDir } from './support.js';

const SOURCES = {
  'shapes.ts': `
    /** See {@link area} and {@link Circle.radius}. */
    export interface Shape { area(): number; name?: string; 'odd key'?: 1 }
    export abstract class Base<T> implements Shape { abstract area(): number; tag?: T }
    export class Circle extends Base<string> {
      static unit = new Circle(1);
      static #made = 0;
      static of(radius: number) { this.#made++; return new this(radius); }
      constructor(readonly radius: number) { super(); void radius; }
      area() { return this.radius ** 2; }
      get width() { return this.radius * 2; }
      set width(value) { void value; }
    }
    export class Square implements Shape { area() { return 1; } }
    export class Stranger { area() { return 0; } }
    /** @param shape What to measure. */
    export function area(shape: Shape): number;
    export function area(shape: Shape[]): number[];
    export function area(shape: any): any { return shape.area(); }
    export const Token = { parse: (text: string) => text };
    export type Token = string;
    export enum Colour { Red, Green = Red + 1 }
    export namespace Colour { export const first = Colour.Red; }
    export type Event = { kind: 'move'; x: number } | { kind: 'stop'; why: string };
    export default function main() {}
  `,
  'index.ts': `
    export { area, area as measure, type Shape, default as start } from './shapes';
    export * from './shapes';
    export * as all from './shapes';
  `,
  'use.tsx': `
    import run, { area as size, Circle, Colour, Token, type Event } from './shapes';
    import type { Shape } from './index';
    import * as index from './index';
    import { measure, all, start } from './index';
    const name = 'a';
    const shape: Shape = { name, area: () => size(new Circle(2)), 'odd key': 1 };
    const { area: method, name: label = '' } = shape;
    const { radius } = Circle.unit;
    const bag = { measure, radius, method, label };
    const token: Token = Token.parse(shape['name'] ?? '');
    type Named = Shape['name'] | typeof Token | import('./shapes').Square | Partial<Shape>;
    function handle(event: Event, either: Circle | index.Square): Event {
      either.area();
      return event.kind === 'move' ? { kind: 'stop', why: token } : { kind: 'move', x: bag.radius };
    }
    const sides: Record<'left' | 'right', number> = { left: 1, right: 2 };
    function Button(props: { title: string }) { return props.title; }
    const page = <Button title="a"></Button>;
    all.area([]); index.measure(shape); run(); start(); Circle.of(sides.left).width = Colour.first;
    export { handle, page, type Named };
  `,
};

describe('references', () => {
  it("are the language service's, for every declaration in every form", () => {
    const config = join(projectDir(SOURCES, { jsx: 'preserve' }), 'tsconfig.json');
    const service = languageService(config);
    const declarations = service.declarations();
    expect(declarations).toHaveLength(65);
    expect(disagreements(loadProject(config), service, declarations)).toEqual([]);
  });

  it('say what each does, and in whose code', () => {
    const table = load({
      'a.ts': `export let n = 0;\nexport class A { constructor() { n++; } }`,
      'b.ts': [
        `import { A, n as m } from './a';`,
        'export class B extends A { constructor() { super(); } run(a: A) { const x = m; return x; } }',
        'export function make() { return new A(); }',
      ].join('\n'),
    });
    const summary = (which) =>
      table.references(which).map((row) => `${row.path}:${row.line} ${row.role} ${row.container}`);
    expect(summary('n')).toEqual([
      'a.ts:1 declaration app/a.n',
      'a.ts:2 write app/a.A.constructor',
      'b.ts:1 import app/b',
      'b.ts:1 import app/b',
      'b.ts:2 read app/b.B.run',
    ]);
    expect(summary('A').slice(2)).toEqual([
      'b.ts:2 extend app/b.B',
      'b.ts:2 type app/b.B.run',
      'b.ts:3 construct app/b.make',
    ]);
    expect(summary('A.constructor')).toEqual([
      'a.ts:2 declaration app/a.A.constructor',
      'b.ts:2 construct app/b.B.constructor',
      'b.ts:3 construct app/b.make',
    ]);
  });

  it('include a generic property in a destructuring assignment, which the service misses', () => {
    const table = load({
      'a.ts':
        'export interface Box<T> { item: T }\nlet item: string;\n({ item } = {} as Box<string>);',
    });
    expect(table.references('Box.item').map(({ line }) => line)).toEqual([1, 3]);
  });

  it('leave out relatives on request', () => {
    const table = load(SOURCES, { jsx: 'preserve' });
    const exact = table.references({ symbol: 'Square.area', related: false });
    expect(exact.map(({ role }) => role)).toEqual(['declaration', 'call']);
    expect(table.references('Square.area').length).toBe(7);
  });
});

describe('libraries', () => {
  const files = {
    ...LIBRARIES,
    'node_modules/bare/index.js': '',
    'a.ts': [
      `import { add as sum, List } from 'old';`,
      `import * as bare from 'bare';`,
      `import { pick as choose } from '@not/installed/sub';`,
      `new List(sum(1, 2)).on('x');`,
      'bare.util.go(choose, Math.PI);',
    ].join('\n'),
  };

  it('lists what uses each, whether or not it has types', () => {
    const table = load(files);
    const uses = table.externalReferences().filter(({ role }) => role !== 'import');
    expect(uses.map((row) => `${row.fullName} ${row.role} ${row.line}`)).toEqual([
      '@not/installed/sub.pick read 5',
      'bare read 5',
      'bare.util read 5',
      'bare.util.go call 5',
      'old.Base.on call 4',
      'old.List construct 4',
      'old.List.constructor construct 4',
      'old.add call 4',
    ]);
    expect(table.warnings.map(({ code, line }) => [code, line])).toEqual([
      ['UNRESOLVED_IMPORT', 2],
      ['UNRESOLVED_IMPORT', 3],
    ]);
    const names = (options) => table.externalReferences(options).map(({ fullName }) => fullName);
    expect(names({ library: 'globalThis' })).toEqual(['globalThis.Math', 'globalThis.Math.PI']);
    expect(names({ standard: true })).toContain('globalThis.Math.PI');
    expect(names({ library: '@not/installed/other' })).toHaveLength(4);
  });

  it("takes a project's own types for a library as that library's", () => {
    const table = load({
      'shims.d.ts': `declare module 'legacy' { export function go(): void }\ndeclare module 'blank';`,
      'a.ts': `import { go } from 'legacy';\nimport { any } from 'blank';\ngo(any());`,
    });
    const calls = table.externalReferences().filter(({ role }) => role === 'call');
    expect(calls.map(({ fullName }) => fullName)).toEqual(['blank.any', 'legacy.go']);
  });

  it('finds and describes what the code never names', () => {
    const table = load(files);
    expect(table.describe('old.cut')).toMatchObject({
      kind: 'function',
      library: 'old',
      className: 'old',
      type: '(text: string, end?: string | undefined) => string',
      declaration: 'export declare function cut(text: string, end?: string): string',
      path: 'node_modules/old/index.d.ts',
      line: 5,
      uses: 0,
    });
    expect(table.findMember('old.Queue', 'on').fullName).toBe('old.Base.on');
    expect(table.find('neg').fullName).toBe('old.neg');
    expect(table.find('Array.isArray').fullName).toBe('globalThis.ArrayConstructor.isArray');
    expect(table.find('old.List').defaultMember.kind).toBe('constructor');
    expect(table.find('old.default').fullName).toBe('old.main');
    expect(table.enumValue('old.Mode.Run')).toBe(8);
    expect(table.flagsText('old.Mode', 11)).toBe('Both | Run');
    expect([table.isUnused('old.neg'), table.isUnused('old.add')]).toEqual([true, false]);
  });
});

describe('symbols of a project', () => {
  it('each have a full name that finds them again', () => {
    const table = load(SOURCES, { jsx: 'preserve' });
    const rows = table.definitions({ locals: true });
    expect(rows.length).toBeGreaterThan(65);
    for (const { fullName, line, column } of rows) {
      expect(table.find(fullName)).toMatchObject({ fullName, line, column });
    }
    expect(table.find('index.measure').fullName).toBe('app/shapes.area');
    expect(table.find('index.all.Circle.tag').fullName).toBe('app/shapes.Base.tag');
    expect(table.find('shapes').defaultMember.name).toBe('main');
    expect(table.enumName('Colour', 1)).toBe('Green');
    expect(table.parseType('Base<Shape>', 'app/shapes').arguments[0].symbol.kind).toBe('interface');
  });

  it('have a declaration without the body, and a type', () => {
    const table = load({
      'a.ts': `
        export const twice = (n: number /* any */): number => n * 2, size = 3;
        export class A<T> { private static async run(
          first: string, // the name
        ): Promise<void> {} }
        export const Level = { Low: 1, High: 'h' } as const;
        export type Pair = [A<1>, string];`,
    });
    const described = ['twice', 'size', 'A', 'run', 'Pair'].map((name) => table.describe(name));
    expect(described.map(({ declaration, type }) => [declaration, type])).toEqual([
      ['export const twice = (n: number): number', '(n: number) => number'],
      ['export const size = 3', '3'],
      ['export class A<T>', 'A<T>'],
      [
        'private static async run(first: string): Promise<void>',
        '(first: string) => Promise<void>',
      ],
      ['export type Pair = [A<1>, string]', '[A<1>, string]'],
    ]);
    expect([table.enumValue('Level.Low'), table.enumName('Level', 'h')]).toEqual([1, 'High']);
  });
});
