import { createRequire } from 'node:module';
import { hasCode } from '@kit/internal';
import type TS from 'typescript';
import { SymbolsError } from '../errors.js';

/** The compiler, once `loadCompiler` has run. */
export let ts: typeof TS;

/** By `require`, since `import` would first scan its nine megabytes for the names it exports. */
export function loadCompiler(): void {
  if (ts) {
    return;
  }
  const advice = 'install it with: npm install --save-dev typescript@5';
  let found: typeof TS;
  try {
    found = createRequire(import.meta.url)('typescript');
  } catch (error) {
    if (!hasCode(error, 'MODULE_NOT_FOUND')) {
      throw error;
    }
    const message = `reading a project needs the package typescript; ${advice}`;
    throw new SymbolsError('MISSING_DEPENDENCY', message, { cause: error });
  }
  if (typeof found.createProgram !== 'function' || Number.parseInt(found.version, 10) < 5) {
    const message = `typescript ${found.version} cannot be used to read a project; ${advice}`;
    throw new SymbolsError('MISSING_DEPENDENCY', message);
  }
  // Each export is a getter, which costs more than most of the tests that it leads to.
  ts = { ...found };
}

export function textOf(diagnostic: TS.Diagnostic): string {
  return ts.flattenDiagnosticMessageText(diagnostic.messageText, ' ').replace(/\s+/g, ' ');
}

/** `file:line:column: message`, or as much of that as there is. */
export function describeDiagnostic(diagnostic: TS.Diagnostic, name?: string): string {
  const { file, start } = diagnostic;
  if (!file || start === undefined) {
    return name ? `${name}: ${textOf(diagnostic)}` : textOf(diagnostic);
  }
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return `${file.fileName}:${line + 1}:${character + 1}: ${textOf(diagnostic)}`;
}

/** The compiler recurses, and generated code can be nested past the end of the stack. */
export function withinStack<Result>(subject: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError && error.message.includes('call stack')) {
      const message = `${subject} is nested too deeply for the TypeScript compiler`;
      throw new SymbolsError('TOO_LARGE', message, { cause: error });
    }
    throw error;
  }
}
