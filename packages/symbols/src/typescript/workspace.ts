import { basename, resolve } from 'node:path';
import type TS from 'typescript';
import { remembered } from '../collections.js';
import { portablePath } from '../files.js';
import type { CodeSymbol } from '../table/symbol.js';
import type { SymbolTable } from '../table/table.js';
import { withoutExtension } from './load/built-paths.js';
import type { Config } from './load/config.js';
import type { Disk } from './load/disk.js';
import type { Manifests } from './load/manifest.js';
import type { Binder } from './scan/binder.js';

/** One tsconfig, compiled. */
export interface Project {
  config: Config;
  program: TS.Program;
  checker: TS.TypeChecker;
  library: CodeSymbol;
  /** Those that it is the first to claim. */
  files: TS.SourceFile[];
}

/** A source file of one of the projects. */
export interface OwnFile {
  project: Project;
  file: TS.SourceFile;
  module: CodeSymbol;
}

/** The projects that fill one table, and what they have put in it. */
export class Workspace {
  readonly projects: Project[] = [];
  /** By the compiler's name for each. */
  readonly files = new Map<string, OwnFile>();
  readonly binders = new Map<Project, Binder>();
  /** By the place of a declaration, which is the same in every program. */
  readonly symbolsByPlace = new Map<string, CodeSymbol>();
  /** The libraries, and their modules, by full name. */
  readonly externalModules = new Map<string, CodeSymbol>();
  /** What each project adds to one of those when it is first searched. */
  readonly memberLoaders = new Map<CodeSymbol, (() => void)[]>();
  /** The variables that are assigned to after their declarations. */
  readonly reassigned = new Set<CodeSymbol>();
  readonly #paths = new Map<string, string>();
  readonly #byPath = new Map<string, OwnFile>();
  readonly #librariesByFolder = new Map<string, CodeSymbol>();

  constructor(
    readonly table: SymbolTable,
    readonly disk: Disk,
    readonly manifests: Manifests,
  ) {}

  /** The tsconfigs of one folder make one library. */
  addProject(config: Config, program: TS.Program, isAlone: boolean): void {
    const library = remembered(this.#librariesByFolder, config.folder, () => {
      const manifest = this.manifests.nearest(config.folder);
      const packageName = isAlone || manifest?.folder === config.folder ? manifest?.name : '';
      const name = packageName || basename(config.folder) || 'project';
      return this.table.add({ name, kind: 'library' });
    });
    this.projects.push({ config, program, checker: program.getTypeChecker(), library, files: [] });
  }

  /** Gives each file to the first project that lists it, or else to the first that imports it. */
  claimFiles(): void {
    for (const project of this.projects) {
      for (const name of project.config.parsed.fileNames) {
        this.#claim(project, project.program.getSourceFile(name));
      }
    }
    for (const project of this.projects) {
      for (const file of project.program.getSourceFiles()) {
        if (isProjectCode(project, file)) {
          this.#claim(project, file);
        }
      }
    }
  }

  /** The table's name for a file, which is added on first use. */
  pathOf({ fileName, text }: TS.SourceFile): string {
    return remembered(this.#paths, fileName, () => {
      this.table.addFile(fileName, text, { hasMark: this.disk.hasMark(fileName) });
      return resolve(fileName);
    });
  }

  /** `path` is the table's name for it. */
  ownFile(path: string): OwnFile {
    return this.#byPath.get(path) as OwnFile;
  }

  binderOf(project: Project): Binder {
    return this.binders.get(project) as Binder;
  }

  #claim(project: Project, file: TS.SourceFile | undefined): void {
    if (!file || this.files.has(file.fileName)) {
      return;
    }
    const path = this.pathOf(file);
    const module = this.table.add({
      name: withoutExtension(portablePath(project.config.folder, path)) || basename(path),
      kind: 'module',
      parent: project.library,
      file: path,
      loadMembers: (symbol) => this.binderOf(project).members.loadModule(symbol, file),
    });
    const own = { project, file, module };
    project.files.push(file);
    this.files.set(file.fileName, own);
    this.#byPath.set(path, own);
  }
}

/** A project may itself lie in a node_modules, where the compiler takes all for a library. */
function isProjectCode({ program, config }: Project, file: TS.SourceFile): boolean {
  const way = portablePath(config.folder, file.fileName).split('/');
  if (program.isSourceFileDefaultLibrary(file) || way.includes('node_modules')) {
    return false;
  }
  const isSourceWithin = !file.isDeclarationFile && way[0] !== '..';
  return isSourceWithin || !program.isSourceFileFromExternalLibrary(file);
}
