import type TS from 'typescript';
import { closure, remembered } from '../../collections.js';
import { ts } from '../compiler.js';
import type { Binder } from '../scan/binder.js';

/** A generic type can unfold without end, one new type at each step. */
const MOST_UNFOLDINGS = 50;

/** Finds the types that can be had from a value of another type. */
export class TypeGraph {
  readonly #parts = new Map<TS.Type, TS.Type[]>();
  readonly #within = new Map<TS.Type, Set<TS.Type>>();
  readonly #unfoldings = new Map<TS.Symbol, number>();

  constructor(private readonly binder: Binder) {}

  isOwn(symbol: TS.Symbol | undefined): boolean {
    return symbol?.declarations?.some((node) => this.binder.isOwn(node)) ?? false;
  }

  /** The type and what it is made of, short of the members of classes and interfaces. */
  within(type: TS.Type): Set<TS.Type> {
    return remembered(this.#within, type, () => closure([type], (each) => this.partsOf(each)));
  }

  partsOf(type: TS.Type): TS.Type[] {
    return remembered(this.#parts, type, () => [
      ...(type.aliasTypeArguments ?? []),
      ...this.#structureOf(type),
    ]);
  }

  /** The types of its properties and signatures. */
  surfaceOf(type: TS.Type, isShown: (member: TS.Symbol) => boolean = () => true): TS.Type[] {
    const { checker } = this.binder;
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    const members = [
      ...type.getProperties().filter((member) => this.isOwn(member) || !member.declarations),
      ...signatures.flatMap((signature) => signature.parameters),
    ];
    return [
      ...members.filter(isShown).map((member) => checker.getTypeOfSymbol(member)),
      ...signatures.flatMap((signature) => [
        signature.getReturnType(),
        ...(signature.typeParameters ?? []),
      ]),
      ...checker.getIndexInfosOfType(type).map((index) => index.type),
    ];
  }

  #structureOf(type: TS.Type): readonly TS.Type[] {
    const { checker } = this.binder;
    if (type.isUnionOrIntersection()) {
      return type.types;
    }
    if (type.flags & ts.TypeFlags.Instantiable) {
      const constraint = checker.getBaseConstraintOfType(type);
      return constraint ? [constraint] : [];
    }
    if (!(type.flags & ts.TypeFlags.Object)) {
      return [];
    }
    const { objectFlags } = type as TS.ObjectType;
    if (objectFlags & ts.ObjectFlags.Reference) {
      return checker.getTypeArguments(type as TS.TypeReference);
    }
    const { Class, Interface, Enum, ValueModule } = ts.SymbolFlags;
    if (type.symbol?.flags & Class) {
      // This is the class itself, from which instances can be had.
      return [checker.getDeclaredTypeOfSymbol(type.symbol)];
    }
    const isNamed = type.symbol?.flags & (Interface | Enum | ValueModule);
    return isNamed || !this.#mayUnfold(type) ? [] : this.surfaceOf(type);
  }

  /** Each further unfolding differs only by its type arguments, which are followed anyway. */
  #mayUnfold(type: TS.Type): boolean {
    if (!type.symbol) {
      return true;
    }
    const count = (this.#unfoldings.get(type.symbol) ?? 0) + 1;
    this.#unfoldings.set(type.symbol, count);
    return count <= MOST_UNFOLDINGS;
  }
}
