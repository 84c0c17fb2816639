import { resolve } from 'node:path';
import type TS from 'typescript';
import { append } from '../../collections.js';
import type { FileChange, Problem } from '../../migrate/front-end.js';
import { describeDiagnostic, textOf, ts } from '../compiler.js';
import type { Programs } from '../load/programs.js';
import type { Project, Workspace } from '../workspace.js';

function errorsOf(program: TS.Program, project: Project): TS.Diagnostic[] {
  return project.files.flatMap(({ fileName }) => {
    const file = program.getSourceFile(fileName);
    const all = file
      ? [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
      : [];
    return all.filter(({ category }) => category === ts.DiagnosticCategory.Error);
  });
}

/** Edits move lines and may rename what a message quotes, so errors are counted by file and code. */
function added(before: TS.Diagnostic[], after: TS.Diagnostic[]): TS.Diagnostic[] {
  const kindOf = ({ file, code }: TS.Diagnostic): string => `${code} ${file?.fileName}`;
  const exactly = (error: TS.Diagnostic): string => `${kindOf(error)} ${textOf(error)}`;
  let [old, fresh] = [before, after];
  for (const keyOf of [exactly, kindOf]) {
    const waiting = new Map<string, TS.Diagnostic[]>();
    for (const error of old) {
      append(waiting, keyOf(error), error);
    }
    fresh = fresh.filter((error) => !waiting.get(keyOf(error))?.pop());
    old = [...waiting.values()].flat();
  }
  return fresh;
}

/** The errors that the projects would have after the changes, and do not have now. */
export function checkChanges(
  workspace: Workspace,
  programs: Programs,
  changes: readonly FileChange[],
): Problem[] {
  const texts = new Map(
    changes.map(({ file, after }) => [workspace.ownFile(file).file.fileName, after]),
  );
  return workspace.projects.flatMap((project) => {
    const after = errorsOf(programs.create(project.config, texts), project);
    const fresh = after.length > 0 ? added(errorsOf(project.program, project), after) : [];
    return fresh.map((error) => {
      const file = error.file as TS.SourceFile;
      const { line, character } = file.getLineAndCharacterOfPosition(error.start ?? 0);
      const message = describeDiagnostic(error);
      return { file: resolve(file.fileName), line: line + 1, column: character + 1, message };
    });
  });
}
