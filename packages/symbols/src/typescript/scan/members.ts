import type TS from 'typescript';
import { closure, remembered } from '../../collections.js';
import type { CodeSymbol } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import { hasModifier } from '../syntax.js';
import type { Binder } from './binder.js';
import { holderOf } from './declarations.js';
import { typeOf } from './details.js';
import { assignedExport } from './libraries.js';

/** Tells the table what its symbols contain, inherit and override. */
export class Members {
  readonly #supertypes = new Map<TS.Symbol, TS.Type[]>();

  constructor(private readonly binder: Binder) {}

  loadModule(module: CodeSymbol, file: TS.SourceFile): void {
    const symbol = this.binder.checker.getSymbolAtLocation(file);
    if (symbol) {
      this.loadExports(module, symbol);
    }
  }

  loadExports(module: CodeSymbol, symbol: TS.Symbol): void {
    const { checker, workspace } = this.binder;
    const assigned = assignedExport(checker, symbol);
    const exported = checker.getExportsOfModule(symbol);
    if (assigned) {
      this.#adopt(module, checker.getTypeOfSymbol(assigned).getProperties());
    }
    this.#adopt(module, exported);
    const [main] = this.binder.symbolsOf(
      assigned ?? exported.find(({ name }) => name === 'default'),
    );
    if (main && main !== module) {
      workspace.table.setDefaultMember(module, main);
      workspace.table.addAlias(module, 'default', main);
    }
  }

  loadGlobals(library: CodeSymbol): void {
    const { checker, project } = this.binder;
    const script = project.program.getSourceFiles().find((file) => !ts.isExternalModule(file));
    const { Value, Type, Namespace } = ts.SymbolFlags;
    const globals = script ? checker.getSymbolsInScope(script, Value | Type | Namespace) : [];
    this.#adopt(
      library,
      globals.filter(({ name }) => !name.startsWith('"')),
    );
  }

  load(owner: CodeSymbol, symbol: TS.Symbol, node: TS.Node): void {
    const { checker, workspace } = this.binder;
    const { Class, Interface, Enum, Module, Variable, Property, Accessor, TypeAlias } =
      ts.SymbolFlags;
    if (symbol.flags & (Class | Interface | Enum | Module)) {
      const own = [...(symbol.exports?.values() ?? []), ...(symbol.members?.values() ?? [])];
      this.#adopt(owner, own);
    }
    for (const type of this.#directSupertypes(symbol)) {
      this.#inherit(owner, type);
    }
    if (symbol.flags & (Variable | Property | Accessor | TypeAlias)) {
      const isValue = symbol.flags & Variable && owner.isExternal;
      const type = isValue ? checker.getTypeOfSymbol(symbol) : typeOf(checker, symbol, node);
      this.#inherit(owner, type.getNonNullableType());
    }
    const main = symbol.members?.get(ts.InternalSymbolName.Constructor);
    for (const member of this.binder.symbolsOf(main)) {
      workspace.table.setDefaultMember(owner, member);
    }
  }

  linkOverrides(member: CodeSymbol, symbol: TS.Symbol, node: TS.Node): void {
    const holder = holderOf(node);
    const isHeir = ts.isClassLike(holder) || ts.isInterfaceDeclaration(holder);
    const isMember = ['method', 'property', 'accessor'].includes(member.kind);
    const owner = isHeir && isMember ? this.binder.compilerSymbolOf(holder) : undefined;
    if (!owner || hasModifier(node, ts.ModifierFlags.Static)) {
      return;
    }
    const above = (type: TS.Type): TS.Type[] =>
      type.symbol ? this.#directSupertypes(type.symbol) : [];
    for (const type of closure(this.#directSupertypes(owner), above)) {
      // A name such as [Symbol.iterator] cannot be looked up by its text.
      const base = type.getProperties().find((each) => each.escapedName === symbol.escapedName);
      for (const overridden of this.binder.symbolsOf(base)) {
        this.binder.workspace.table.addOverride(member, overridden);
      }
    }
  }

  #directSupertypes(symbol: TS.Symbol): TS.Type[] {
    return remembered(this.#supertypes, symbol, () =>
      (symbol.declarations ?? [])
        .flatMap((node) => (node as TS.ClassDeclaration).heritageClauses ?? [])
        .flatMap((clause) => clause.types)
        .map((node) => this.binder.checker.getTypeAtLocation(node)),
    );
  }

  /** A type with a name becomes a base. One without lends its members. */
  #inherit(owner: CodeSymbol, type: TS.Type): void {
    const isNamed = type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
    const bases = isNamed ? this.binder.symbolsOf(type.symbol) : [];
    const base = bases.at(-1);
    if (base && base !== owner) {
      this.binder.workspace.table.addBase(owner, base);
    } else if (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) {
      this.#adopt(owner, type.getProperties());
    }
  }

  /** Makes the members, and gives `owner` an alias for each that lives elsewhere. */
  #adopt(owner: CodeSymbol, members: readonly TS.Symbol[]): void {
    for (const member of members) {
      if (member.flags & ts.SymbolFlags.Signature || member.name === '') {
        continue;
      }
      const [target] = this.binder.symbolsOf(member);
      const isInternalName = member.name.startsWith('__') && member.name !== target?.name;
      const isElsewhere = target && (target.parent !== owner || target.name !== member.name);
      if (isElsewhere && !isInternalName) {
        this.binder.workspace.table.addAlias(owner, member.name, target);
      }
    }
  }
}
