import type TS from 'typescript';
import { remembered } from '../../collections.js';
import type { CodeSymbol } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import { nameSpan } from '../syntax.js';
import type { Project, Workspace } from '../workspace.js';
import {
  hasEffects,
  holderOf,
  isDeclaration,
  isLocal,
  kindOf,
  nameNodeOf,
  nameOf,
} from './declarations.js';
import { detailsOf } from './details.js';
import { Libraries, resolveAlias } from './libraries.js';
import { Members } from './members.js';

/** The compiler's names for signatures and literals. */
const NAMELESS = ['__index', '__call', '__new', '__type', '__object', '__function', '__class'];

function placeOf(node: TS.Node): string {
  return `${node.getSourceFile().fileName} ${node.pos} ${node.end} ${node.kind}`;
}

function isTypeOnly(node: TS.Node): boolean {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** `declare module 'x'` or `declare global`. */
export function isAmbientModule(node: TS.Node): node is TS.ModuleDeclaration {
  return (
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0)
  );
}

/** Turns one compiler's symbols into the table's, and makes each when it is first met. */
export class Binder {
  readonly checker: TS.TypeChecker;
  readonly libraries: Libraries;
  readonly members: Members;
  readonly #known = new Map<TS.Symbol, CodeSymbol[]>();
  readonly #undeclared = new Map<TS.Symbol, CodeSymbol[]>();
  readonly #declared = new Map<TS.Node, CodeSymbol | undefined>();

  constructor(
    readonly workspace: Workspace,
    readonly project: Project,
  ) {
    this.checker = project.checker;
    this.libraries = new Libraries(workspace, project);
    this.members = new Members(this);
  }

  /**
   * What a symbol comes to, past aliases and instantiations. A member of a union is several, and
   * so is a name that a project declares as both a value and a type.
   */
  symbolsOf(symbol: TS.Symbol | undefined): CodeSymbol[] {
    if (!symbol) {
      return [];
    }
    let found = this.#known.get(symbol);
    if (!found) {
      const roots = this.checker.getRootSymbols(resolveAlias(this.checker, symbol));
      found = [...new Set(roots.flatMap((root) => this.#facetsOf(root)))];
      this.#known.set(symbol, found);
    }
    return found;
  }

  compilerSymbolOf(declaration: TS.Node): TS.Symbol | undefined {
    const name = nameNodeOf(declaration);
    const isAskable = name && !ts.isJsxAttribute(declaration);
    // What has no name can be asked for only through the field that the compiler sets on it.
    const { symbol } = declaration as { symbol?: TS.Symbol };
    return (isAskable ? this.checker.getSymbolAtLocation(name) : undefined) ?? symbol;
  }

  /** The symbol that a node declares, unless it only gives another a second name. */
  declaredBy(node: TS.Node): CodeSymbol | undefined {
    return remembered(this.#declared, node, () => {
      const symbol = isDeclaration(node) ? this.compilerSymbolOf(node) : undefined;
      if (!symbol || symbol.flags & ts.SymbolFlags.Alias) {
        return undefined;
      }
      const found = this.symbolsOf(symbol);
      return isTypeOnly(node) ? found.at(-1) : found[0];
    });
  }

  isOwn(node: TS.Node): boolean {
    return this.workspace.files.has(node.getSourceFile().fileName);
  }

  /** A project may hold the types of a library that has none, in a `declare module`. */
  #describesLibrary(node: TS.Node): boolean {
    const name = ts.findAncestor(node, isAmbientModule)?.name;
    return (
      name !== undefined && ts.isStringLiteral(name) && Boolean(this.libraries.entry(name.text))
    );
  }

  /** The value first. */
  #facetsOf(symbol: TS.Symbol): CodeSymbol[] {
    const declarations = symbol.declarations?.filter(
      (node) => node.parent || ts.isSourceFile(node),
    );
    if (!declarations?.length || NAMELESS.includes(symbol.escapedName as string)) {
      return this.#mappedProperty(symbol);
    }
    const { Variable, Function: Callable, Interface, TypeAlias } = ts.SymbolFlags;
    const isBoth = symbol.flags & (Variable | Callable) && symbol.flags & (Interface | TypeAlias);
    if (isBoth && declarations.every((node) => this.isOwn(node))) {
      const values = declarations.filter((node) => !isTypeOnly(node));
      const facets = [values, declarations.filter(isTypeOnly)].filter(({ length }) => length > 0);
      return facets.map((facet) => this.#symbolAt(symbol, facet));
    }
    return [this.#symbolAt(symbol, declarations)];
  }

  /** `Record<'a' | 'b', T>` has properties that nothing declares, and that code names all the same. */
  #mappedProperty(symbol: TS.Symbol): CodeSymbol[] {
    const { links } = symbol as { links?: { mappedType?: TS.Type } };
    if (!links?.mappedType || symbol.name === '') {
      return [];
    }
    const { name } = symbol;
    const parent = this.project.library;
    return remembered(this.#undeclared, symbol, () => [
      this.workspace.table.add({ name, kind: 'property', parent, isLocal: true }),
    ]);
  }

  #symbolAt(symbol: TS.Symbol, declarations: TS.Node[]): CodeSymbol {
    const { files, symbolsByPlace } = this.workspace;
    const ownFile = declarations.find(ts.isSourceFile);
    const ownModule = ownFile && files.get(ownFile.fileName)?.module;
    if (ownModule) {
      return ownModule;
    }
    // Programs differ in which declarations they merge, so any of them may be the known one.
    const { Interface, Namespace, Function: Callable } = ts.SymbolFlags;
    const merges = symbol.flags & (Interface | Namespace | Callable);
    const places = (merges ? declarations : declarations.slice(0, 1)).map(placeOf);
    const found =
      places.map((place) => symbolsByPlace.get(place)).find(Boolean) ??
      this.#make(symbol, declarations, places);
    for (const place of places) {
      symbolsByPlace.set(place, found);
    }
    return found;
  }

  #make(symbol: TS.Symbol, declarations: TS.Node[], places: string[]): CodeSymbol {
    const { table, symbolsByPlace } = this.workspace;
    const foreign = declarations.filter(
      (each) => !this.isOwn(each) || this.#describesLibrary(each),
    );
    const candidates = foreign.length > 0 ? foreign : declarations;
    const node = candidates.find((each) => !ts.isModuleDeclaration(each)) ?? candidates[0];
    const isModule = ts.isSourceFile(node) || isAmbientModule(node);
    const home = foreign.length > 0 || isModule ? this.libraries.homeOf(declarations) : undefined;
    if (home && home.name === undefined) {
      return home.module;
    }
    if (ts.isSourceFile(node) || (isAmbientModule(node) && foreign.length > 0)) {
      return this.libraries.moduleOf(node);
    }
    const parent = home?.module ?? this.#parentOf(node);
    const file = node.getSourceFile();
    const made = table.add({
      name: home?.name ?? nameOf(node),
      kind: kindOf(node),
      parent,
      file: this.workspace.pathOf(file),
      start: nameSpan(nameNodeOf(node) ?? node, file).start,
      isExternal: foreign.length > 0,
      isLocal: !home && isLocal(node),
      hasEffects: foreign.length === 0 && declarations.some(hasEffects),
      details: () => detailsOf(this.checker, symbol, node),
      loadMembers: (owner) => this.members.load(owner, symbol, node),
    });
    // Types can inherit in a circle, which must find this symbol and not make it again.
    symbolsByPlace.set(places[0], made);
    this.members.linkOverrides(made, symbol, node);
    return made;
  }

  #parentOf(declaration: TS.Node): CodeSymbol {
    const file = declaration.getSourceFile();
    const own = this.workspace.files.get(file.fileName);
    const itself = (declaration as { symbol?: TS.Symbol }).symbol;
    for (let above = holderOf(declaration); above !== file; above = above.parent) {
      if (isAmbientModule(above)) {
        return own && !this.#describesLibrary(above) ? own.module : this.libraries.moduleOf(above);
      }
      const isOther = (above as { symbol?: TS.Symbol }).symbol !== itself;
      const parent = isOther ? this.declaredBy(above) : undefined;
      if (parent) {
        return parent;
      }
    }
    return own?.module ?? this.libraries.moduleOf(file);
  }
}
