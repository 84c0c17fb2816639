import type TS from 'typescript';
import type { CodeSymbol } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import type { Binder } from '../scan/binder.js';
import { typeOf } from '../scan/details.js';
import { assignedExport, resolveAlias } from '../scan/libraries.js';
import { hasModifier } from '../syntax.js';
import { TypeGraph } from './types.js';

function isPublic({ valueDeclaration: node, name }: TS.Symbol): boolean {
  return !name.startsWith('#') && !(node && hasModifier(node, ts.ModifierFlags.Private));
}

/** Keeps all that code outside the projects could reach from a symbol or a value. */
export class Exposure {
  readonly types: TypeGraph;
  readonly #reached = new Set<TS.Symbol | TS.Type>();
  readonly #pending: (() => void)[] = [];

  constructor(
    private readonly binder: Binder,
    private readonly kept: Set<CodeSymbol>,
  ) {
    this.types = new TypeGraph(binder);
  }

  keep(symbol: TS.Symbol | undefined): void {
    for (const each of this.types.isOwn(symbol) ? this.binder.symbolsOf(symbol) : []) {
      this.kept.add(each);
    }
  }

  exposeSymbol(given: TS.Symbol | undefined): void {
    const symbol = given && resolveAlias(this.binder.checker, given);
    if (symbol && !this.#reached.has(symbol) && this.types.isOwn(symbol)) {
      this.#reached.add(symbol);
      this.#pending.push(() => this.#openSymbol(symbol));
    }
  }

  exposeType(type: TS.Type): void {
    if (!this.#reached.has(type)) {
      this.#reached.add(type);
      this.#pending.push(() => this.#openType(type));
    }
  }

  /** Those of a class or an interface, static or not, but not the class itself. */
  exposeMembers(symbol: TS.Symbol): void {
    const { checker } = this.binder;
    for (const type of [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)]) {
      for (const member of type.getProperties().filter(isPublic)) {
        this.keep(member);
      }
      for (const part of this.types.surfaceOf(type, isPublic)) {
        if (part.symbol !== symbol) {
          this.exposeType(part);
        }
      }
    }
  }

  /** Follows all that has been exposed so far. */
  settle(): void {
    for (let open = this.#pending.pop(); open; open = this.#pending.pop()) {
      open();
    }
  }

  #openSymbol(symbol: TS.Symbol): void {
    const { checker } = this.binder;
    this.keep(symbol);
    if (symbol.flags & (ts.SymbolFlags.Module | ts.SymbolFlags.Enum)) {
      this.exposeSymbol(assignedExport(checker, symbol));
      for (const member of checker.getExportsOfModule(symbol).filter(isPublic)) {
        this.exposeSymbol(member);
      }
    }
    if (symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) {
      this.exposeMembers(symbol);
    }
    for (const node of symbol.declarations ?? []) {
      this.exposeType(typeOf(checker, symbol, node));
    }
  }

  #openType(type: TS.Type): void {
    const { Class, Interface, Enum, EnumMember, ValueModule } = ts.SymbolFlags;
    if (type.symbol?.flags & (Class | Interface | Enum | EnumMember | ValueModule)) {
      this.exposeSymbol(type.symbol);
    }
    for (const part of this.types.partsOf(type)) {
      this.exposeType(part);
    }
  }
}
