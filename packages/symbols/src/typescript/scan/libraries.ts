import { basename, dirname } from 'node:path';
import type TS from 'typescript';
import { remembered } from '../../collections.js';
import { portablePath } from '../../files.js';
import { libraryName, splitSpecifier } from '../../table/library-name.js';
import type { CodeSymbol } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import { withoutExtension } from '../load/built-paths.js';
import { specifiersOf } from '../syntax.js';
import type { Project, Workspace } from '../workspace.js';
import { nameOf } from './declarations.js';
import type { Members } from './members.js';

const STANDARD_LIBRARY = 'globalThis';

/** Where a library's symbol stands in the table. With no name it is that module itself. */
export interface Home {
  module: CodeSymbol;
  name?: string;
}

export function resolveAlias(checker: TS.TypeChecker, symbol: TS.Symbol): TS.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** What a module's `export =` gives. */
export function assignedExport(checker: TS.TypeChecker, module: TS.Symbol): TS.Symbol | undefined {
  const assigned = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  return assigned && resolveAlias(checker, assigned);
}

/**
 * Names a library's symbols as its users do: by the specifier that exports them, and not by the
 * file that declares them.
 */
export class Libraries {
  readonly #homes = new Map<TS.Node, Home>();
  readonly #entries = new Map<string, CodeSymbol>();

  constructor(
    private readonly workspace: Workspace,
    private readonly project: Project,
  ) {}

  /** Must come before any symbol is made, so that no name depends on the order of the files. */
  readImports(): void {
    const { checker, files } = this.project;
    const imported = new Map<TS.Symbol, CodeSymbol>();
    const specifiers = files.flatMap(specifiersOf).sort((a, b) => a.text.length - b.text.length);
    for (const specifier of specifiers) {
      const symbol = checker.getSymbolAtLocation(specifier);
      const isOwn = symbol?.declarations?.some(
        (node) => ts.isSourceFile(node) && this.workspace.files.has(node.fileName),
      );
      const name = isOwn ? undefined : splitSpecifier(specifier.text);
      if (name) {
        const entry = this.#module(...name);
        this.#entries.set(specifier.text, entry);
        if (symbol && !imported.has(symbol)) {
          imported.set(symbol, entry);
        }
      }
    }
    for (const [symbol, entry] of imported) {
      this.#settle(symbol, entry);
      this.#whenSearched(entry, () => this.#members().loadExports(entry, symbol));
    }
    const standard = this.#module(STANDARD_LIBRARY, '');
    this.#whenSearched(standard, () => this.#members().loadGlobals(standard));
  }

  /** The library or module that a specifier names, unless that is a project's own. */
  entry(specifier: string): CodeSymbol | undefined {
    return this.#entries.get(specifier);
  }

  homeOf(declarations: readonly TS.Node[]): Home | undefined {
    return declarations.map((node) => this.#homes.get(node)).find(Boolean);
  }

  /** The parent of what a library declares at the top of a file or a module, and does not export. */
  moduleOf(node: TS.SourceFile | TS.ModuleDeclaration): CodeSymbol {
    const file = node.getSourceFile();
    const ambient = ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name) && node.name.text;
    const named = ambient ? splitSpecifier(ambient) : undefined;
    if (named) {
      return this.#module(...named);
    }
    if (this.project.program.isSourceFileDefaultLibrary(file)) {
      return this.#module(STANDARD_LIBRARY, '');
    }
    const folder = dirname(file.fileName);
    const manifest = this.workspace.manifests.nearest(folder);
    const library = libraryName(manifest?.name ?? '') ?? (basename(folder) || 'library');
    const path = withoutExtension(portablePath(manifest?.folder ?? folder, file.fileName));
    return this.#module(library, node === file && ts.isExternalModule(file) ? path : '');
  }

  #settle(symbol: TS.Symbol, module: CodeSymbol): void {
    const { checker } = this.project;
    const place = (target: TS.Symbol, name?: string): void => {
      for (const node of target.declarations ?? []) {
        if (!this.#homes.has(node)) {
          this.#homes.set(node, { module, name });
        }
      }
    };
    place(symbol);
    const assigned = assignedExport(checker, symbol);
    if (assigned) {
      const isCallable = assigned.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Class);
      place(assigned, isCallable ? assigned.name : undefined);
    }
    const exported = checker
      .getExportsOfModule(symbol)
      .map((each) => ({ name: each.name, target: resolveAlias(checker, each) }))
      .filter(({ target }) => !(target.flags & ts.SymbolFlags.ClassMember));
    // Of two names for one thing, its own comes first.
    for (const { name, target } of exported.filter(
      (each) => each.name === each.target.name && each.name !== 'default',
    )) {
      place(target, name);
    }
    for (const { name, target } of exported.filter((each) => each.name !== 'default')) {
      place(target, name);
    }
    const main = exported.find((each) => each.name === 'default')?.target;
    if (main?.declarations?.length) {
      const own = nameOf(main.declarations[0]);
      place(main, exported.some((each) => each.name === own) ? 'default' : own);
    }
  }

  #members(): Members {
    return this.workspace.binderOf(this.project).members;
  }

  #whenSearched(module: CodeSymbol, load: () => void): void {
    remembered(this.workspace.memberLoaders, module, () => []).push(load);
  }

  #module(library: string, path: string): CodeSymbol {
    const { table, externalModules } = this.workspace;
    return remembered(externalModules, path ? `${library}/${path}` : library, () =>
      table.add({
        name: path || library,
        kind: path ? 'module' : 'library',
        parent: path ? this.#module(library, '') : undefined,
        isExternal: true,
        isStandard: library === STANDARD_LIBRARY,
        loadMembers: (module) => {
          for (const load of this.workspace.memberLoaders.get(module) ?? []) {
            load();
          }
        },
      }),
    );
  }
}
