import { dirname, resolve } from 'node:path';
import {
  aListOf,
  aName,
  checkArgument,
  checkOptions,
  either,
  PROGRESS_RULES,
  type ProgressOptions,
  SymbolsError,
  type Warning,
  withProgress,
} from '../errors.js';
import { isInside } from '../files.js';
import type { FrontEnd } from '../migrate/front-end.js';
import { journalWarnings } from '../migrate/journal.js';
import { SymbolTable } from '../table/table.js';
import { describeDiagnostic, loadCompiler, withinStack } from './compiler.js';
import { findKept } from './kept/kept.js';
import { type Config, readConfigs } from './load/config.js';
import { Disk } from './load/disk.js';
import { findEntries } from './load/entries.js';
import { Manifests } from './load/manifest.js';
import { Programs } from './load/programs.js';
import { checkChanges } from './rewrite/check.js';
import { FileRewriter } from './rewrite/rewriter.js';
import { siteOf } from './rewrite/site.js';
import { spell, splitName } from './rewrite/spelling.js';
import { Binder } from './scan/binder.js';
import { FileScan } from './scan/scan.js';
import { Workspace } from './workspace.js';

/** The options of {@link loadProject}. Progress is counted in source files. */
export interface LoadProjectOptions extends ProgressOptions {
  /**
   * Files whose exports are used from outside, besides those that package.json names. They are
   * paths from the table's root, in which `*` stands for anything.
   */
  entries?: readonly string[];
}

const somePaths = either(aName, {
  expected: 'an array of them',
  accepts: (value) => aListOf(aName).accepts(value) && (value as string[]).length > 0,
});

function commonFolder(configs: Config[]): string {
  let folder = configs[0].folder;
  const holdsAll = (): boolean => configs.every((config) => isInside(folder, config.folder));
  while (!holdsAll() && dirname(folder) !== folder) {
    folder = dirname(folder);
  }
  return folder;
}

/** What the parser made of broken code is a guess, and no ground for deleting or rewriting. */
function checkSyntax({ files }: Workspace): void {
  const errors = [...files.values()].flatMap(({ project, file }) =>
    project.program.getSyntacticDiagnostics(file),
  );
  if (errors.length > 0) {
    const count = errors.length > 1 ? ` (the first of ${errors.length} syntax errors)` : '';
    throw new SymbolsError(
      'SYNTAX_ERROR',
      `syntax error at ${describeDiagnostic(errors[0])}${count}`,
    );
  }
}

function scan(workspace: Workspace, options: ProgressOptions): void {
  for (const project of workspace.projects) {
    const binder = new Binder(workspace, project);
    workspace.binders.set(project, binder);
    binder.libraries.readImports();
  }
  for (const own of withProgress([...workspace.files.values()], options)) {
    if (!own.file.fileName.endsWith('.json')) {
      withinStack(own.file.fileName, () =>
        new FileScan(workspace.binderOf(own.project), own).run(),
      );
    }
  }
}

function abilities(
  workspace: Workspace,
  programs: Programs,
  entries: Set<string>,
): Omit<FrontEnd, 'language'> {
  const fileAt = (path: string) => workspace.ownFile(path).file;
  const binderAt = (path: string): Binder => workspace.binderOf(workspace.ownFile(path).project);
  return {
    findKept: () => findKept(workspace, entries),
    siteOf: (reference) => siteOf(binderAt(reference.file), fileAt(reference.file), reference),
    splitName: (references) => splitName(fileAt(references[0].file), references),
    spell(groups, names, nameOf) {
      const [{ file }] = groups.flat();
      return spell(binderAt(file), fileAt(file), groups, names, nameOf);
    },
    rewriter: (file) => new FileRewriter(fileAt(file), workspace.table.root),
    check: (changes) => checkChanges(workspace, programs, changes),
  };
}

/**
 * Reads one or more TypeScript projects, and those that they refer to, into a symbol table.
 * Type errors do not matter.
 *
 * @param tsconfig The path of a tsconfig or of its folder, or several.
 * @throws {SymbolsError} `NOT_FOUND`, `BAD_CONFIG`, `SYNTAX_ERROR` or `MISSING_DEPENDENCY`.
 * @example
 * const symbols = loadProject('tsconfig.json');
 * for (const { fullName, file, line } of symbols.unused()) console.log(fullName, file, line);
 */
export function loadProject(
  tsconfig: string | readonly string[] = 'tsconfig.json',
  options: LoadProjectOptions = {},
): SymbolTable {
  checkArgument('tsconfig', tsconfig, somePaths);
  checkOptions('loadProject', options, { ...PROGRESS_RULES, entries: aListOf(aName) });
  options.signal?.throwIfAborted();
  loadCompiler();

  const disk = new Disk();
  const manifests = new Manifests(disk);
  const warnings: Warning[] = [];
  const configs = readConfigs([tsconfig].flat(), disk, warnings);
  const frontEnd: FrontEnd = { language: 'typescript' };
  const table = new SymbolTable({ root: commonFolder(configs), frontEnd });
  table.warnings.push(...warnings);

  const workspace = new Workspace(table, disk, manifests);
  const programs = new Programs(configs, disk, manifests);
  const withFiles = configs.filter(({ parsed }) => parsed.fileNames.length > 0);
  if (withFiles.length === 0) {
    throw new SymbolsError('BAD_CONFIG', `${configs[0].path} leads to no source files`);
  }
  for (const config of withProgress(withFiles, { signal: options.signal })) {
    withinStack(`a file of ${config.path}`, () =>
      workspace.addProject(config, programs.create(config), withFiles.length === 1),
    );
  }
  workspace.claimFiles();
  const folders = [...workspace.files.keys()].map((file) => dirname(resolve(file)));
  table.warnings.push(...journalWarnings([table.root, ...folders]));
  checkSyntax(workspace);
  const entries = findEntries(workspace, options.entries ?? []);
  scan(workspace, options);
  Object.assign(frontEnd, abilities(workspace, programs, entries));
  return table;
}
