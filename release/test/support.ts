import { spawnSync } from 'node:child_process';
import ts from 'typescript';
import { expect } from 'vitest';
import { published } from '../../scripts/workspace.js';

export const libraries = published.filter(({ manifest }) => manifest.exports);

/** What can be imported from a package, such as `@kit/input/node`, and the file of its types. */
export function entriesOf({ manifest }) {
  return Object.entries(manifest.exports ?? {})
    .filter(([, target]) => target.types)
    .map(([subpath, { types }]) => ({ specifier: manifest.name + subpath.slice(1), types }));
}

/** Runs a program as a user would, with none of the settings that pnpm hands its scripts. */
export function run(program, args, cwd) {
  const isOwn = (name) => /^npm_(?!config_(registry|cache|userconfig)$)|^NODE_PATH$/.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOwn(name)));
  // On Windows, npm and npx are batch files.
  const shell = process.platform === 'win32' && program.startsWith('np');
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env,
    shell,
    encoding: 'utf8',
  });
  expect(status, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

export function programOf(files, options = {}) {
  const program = ts.createProgram(files, {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    strict: true,
    noEmit: true,
    types: ['node'],
    skipDefaultLibCheck: true,
    ...options,
  });
  program.getTypeChecker();
  return program;
}

export function typeErrorsOf(program) {
  return ts.getPreEmitDiagnostics(program).map(({ file, messageText }) => {
    return `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
}
