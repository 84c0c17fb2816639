import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tempDir } from '@kit/internal/testing';
import { migrate } from '../src/index.js';
import { loadProject } from '../src/typescript.js';

export const PACKAGE = fileURLToPath(new URL('..', import.meta.url));
export const REPOSITORY = join(PACKAGE, '../..');

/** A small standard library and no ambient types, since reading those is most of a small load. */
export function tsconfig(options = {}, rest = {}) {
  const compilerOptions = {
    target: 'ES2022',
    module: 'ESNext',
    moduleResolution: 'Bundler',
    lib: ['ES5'],
    types: [],
    strict: true,
    ...options,
  };
  return JSON.stringify({ compilerOptions, ...rest }, null, 2);
}

export function projectDir(files, options = {}) {
  return tempDir({
    'tsconfig.json': tsconfig(options),
    'package.json': '{ "name": "app", "type": "module" }',
    ...files,
  });
}

export function load(files, options = {}) {
  return loadProject(join(projectDir(files, options), 'tsconfig.json'));
}

/** A library to migrate from, and one to migrate to. */
export const LIBRARIES = {
  'node_modules/old/package.json': '{ "name": "old", "types": "index.d.ts" }',
  'node_modules/old/index.d.ts': `
    export declare function add(a: number, b: number): number;
    export declare function neg(a: number): number;
    export declare function log(...parts: unknown[]): void;
    export declare function cut(text: string, end?: string): string;
    export declare function make<T>(seed?: T): T;
    export default function main(): void;
    export declare const limit: number;
    export interface Options { depth?: number }
    export declare enum Mode { None = 0, Read = 1, Write = 2, Both = 3, Run = 8 }
    export declare class Base { on(name: string): void }
    export declare class List extends Base { constructor(size: number); size(): number; push(n: number): List }
    export declare class Queue extends Base {}
  `,
  'node_modules/new/package.json': '{ "name": "new", "types": "index.d.ts" }',
  'node_modules/new/index.d.ts': `
    export declare function plus(a: number, b: number): number;
    export declare function add(a: number, b: number): number;
    export declare const most: number;
    export interface Settings { depth?: number }
  `,
};

/** Migrates each source as a file of one project, and gives each text and its warnings. */
export function migrated(sources, rules, options = {}) {
  const plan = migrate(load({ ...LIBRARIES, ...sources }, options), rules);
  const after = Object.fromEntries(plan.changes.map((change) => [change.path, change.after]));
  return { ...sources, ...after, warnings: plan.warnings.map(({ message }) => message), plan };
}

export function git(cwd, args, input) {
  return execFileSync('git', ['-c', 'core.autocrlf=false', ...args], { cwd, input });
}
