import type TS from 'typescript';
import { append, remembered } from '../../collections.js';
import type { CodeSymbol } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import type { Binder } from '../scan/binder.js';
import type { Exposure } from './exposure.js';

/** The types whose values get to where anything may be done with them, in any of the projects. */
export class Losses {
  readonly #lost = new Set<CodeSymbol>();
  readonly #waiting = new Map<CodeSymbol, (() => void)[]>();

  lose(type: CodeSymbol): void {
    this.#lost.add(type);
    for (const react of this.#waiting.get(type)?.splice(0) ?? []) {
      react();
    }
  }

  whenLost(type: CodeSymbol, react: () => void): void {
    if (this.#lost.has(type)) {
      react();
    } else {
      append(this.#waiting, type, react);
    }
  }
}

function isOpaque(type: TS.Type): boolean {
  const { Any, Unknown, NonPrimitive, Object: Structured } = ts.TypeFlags;
  if (type.flags & Structured) {
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    const isEmpty = type.getProperties().length + signatures.length === 0;
    return isEmpty || type.symbol?.name === 'Object';
  }
  return (type.flags & (Any | Unknown | NonPrimitive)) !== 0;
}

/** Keeps the members that can be reached when a value of one type is taken for another. */
export class Views {
  readonly #seen = new Map<TS.Type, Set<TS.Type | undefined>>();
  readonly #owners = new Map<TS.Type, TS.Type[]>();
  readonly #lost = new Set<TS.Type>();

  constructor(
    private readonly binder: Binder,
    private readonly exposure: Exposure,
    private readonly losses: Losses,
  ) {}

  /** Whether a value of this type holds anything whose members could be listed as unused. */
  matters(type: TS.Type): boolean {
    return this.#ownersIn(type).length > 0;
  }

  /** With no `target`, anything may be done with the value. */
  take(source: TS.Type, target: TS.Type | undefined): void {
    const targets = remembered(this.#seen, source, () => new Set());
    if (source === target || targets.has(target)) {
      return;
    }
    targets.add(target);
    const views = target ? [...this.exposure.types.within(target)] : [];
    const hides = !target || views.some(isOpaque);
    const isGeneric = views.some(({ flags }) => flags & ts.TypeFlags.Instantiable);
    const named = new Set(views.map((view) => view.symbol));
    for (const owner of this.#ownersIn(source)) {
      const isObject = owner.symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
      if (named.has(owner.symbol) && !hides) {
        continue;
      }
      if (hides || isGeneric || !isObject) {
        this.#lose(owner);
      } else {
        // Its fields may yet be serialised.
        this.#keep(owner, ({ flags }) => (flags & ts.SymbolFlags.Property) !== 0);
        this.fit(owner, views);
      }
    }
  }

  /** `owner` must have the members of the `views`, and goes wherever their values go. */
  fit(owner: TS.Type, views: TS.Type[]): void {
    for (const view of views.filter(({ flags }) => flags & ts.TypeFlags.Object)) {
      this.#keep(owner, ({ name }) => view.getProperty(name) !== undefined);
      this.follow(owner, view);
    }
  }

  /** A base that reads `this[name]` reads the members of its heirs too. */
  follow(owner: TS.Type, view: TS.Type): void {
    if (this.exposure.types.isOwn(view.symbol)) {
      for (const symbol of this.binder.symbolsOf(view.symbol)) {
        this.losses.whenLost(symbol, () => this.#lose(owner));
      }
    }
  }

  #lose(owner: TS.Type): void {
    if (this.#lost.has(owner)) {
      return;
    }
    this.#lost.add(owner);
    if (owner.symbol.flags & ts.SymbolFlags.Class) {
      this.exposure.exposeMembers(owner.symbol);
    } else {
      this.exposure.exposeType(owner);
    }
    this.#keep(owner, () => true);
    for (const symbol of this.binder.symbolsOf(owner.symbol)) {
      this.losses.lose(symbol);
    }
  }

  #keep(owner: TS.Type, isSeen: (member: TS.Symbol) => boolean): void {
    for (const member of owner.getProperties()) {
      if (!member.name.startsWith('#') && this.exposure.types.isOwn(member) && isSeen(member)) {
        this.exposure.keep(member);
        this.exposure.exposeType(this.binder.checker.getTypeOfSymbol(member));
      }
    }
  }

  /** The project's classes, interfaces, enumeration objects and modules in a type. */
  #ownersIn(source: TS.Type): TS.Type[] {
    const { Class, Interface, Enum, ValueModule } = ts.SymbolFlags;
    return remembered(this.#owners, source, () =>
      [...this.exposure.types.within(source)].filter(
        ({ flags, symbol }) =>
          flags & ts.TypeFlags.Object &&
          symbol?.flags & (Class | Interface | Enum | ValueModule) &&
          this.exposure.types.isOwn(symbol),
      ),
    );
  }
}
