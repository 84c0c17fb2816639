import type { ReferenceNode } from './reference.js';
import type { Place, Source } from './source.js';

export const KINDS = [
  'library',
  'module',
  'namespace',
  'class',
  'interface',
  'enum',
  'enumMember',
  'type',
  'function',
  'variable',
  'constant',
  'constructor',
  'method',
  'property',
  'accessor',
  'parameter',
  'typeParameter',
  'unknown',
] as const;

/** What a symbol is. `unknown` is a name from a library that has no description. */
export type SymbolKind = (typeof KINDS)[number];

/** The facts about a symbol that may be slow to work out. */
export interface SymbolDetails {
  /** Its type, as text. */
  readonly type?: string;
  /** Its declaration without a body, on one line. */
  readonly declaration?: string;
  /** The value of an enumeration's member or a constant. */
  readonly value?: number | string;
}

/** The yes-or-no facts about a symbol. */
export interface SymbolTraits {
  /** It belongs to a library that the code uses, not to a project. Its members inherit this. */
  readonly isExternal: boolean;
  /** It belongs to the language's own library. Its members inherit this. */
  readonly isStandard: boolean;
  /** It cannot be named from outside the code that declares it. */
  readonly isLocal: boolean;
  /** Its declaration runs code, such as an initialiser, even if nothing uses it. */
  readonly hasEffects: boolean;
}

export const TRAITS = ['isExternal', 'isStandard', 'isLocal', 'hasEffects'] as const;

/** What a front end says of a symbol. */
export interface SymbolDefinition extends SymbolDetails, Partial<SymbolTraits> {
  name: string;
  kind: SymbolKind;
  /** Only a library has none. */
  parent?: CodeSymbol;
  /** A file that was given to `addFile`. */
  file?: string;
  /** Where its name starts in that file. Default: 0. */
  start?: number;
  /** Gives the details when they are first wanted. */
  details?: () => SymbolDetails;
  /** Adds its members, aliases and bases when they are first wanted. */
  loadMembers?: (symbol: CodeSymbol) => void;
}

/** A library, module, class, member or any other named thing in a table. */
export interface CodeSymbol extends SymbolDetails, SymbolTraits {
  readonly name: string;
  readonly kind: SymbolKind;
  /** Such as `shop/src/cart.Cart.add`. It is unique, and `find` takes it. */
  readonly fullName: string;
  /** Its name once it is renamed. */
  readonly targetName: string;
  /** Its full name once it and its parents are renamed. */
  readonly targetFullName: string;
  readonly parent: CodeSymbol | undefined;
  readonly children: readonly CodeSymbol[];
  /** The root of its tree: a project or an external library. */
  readonly library: CodeSymbol;
  /** The nearest class, interface or enumeration above it. */
  readonly containingClass: CodeSymbol | undefined;
  /** What its bare name stands for, such as a module's default export. It may be inherited. */
  readonly defaultMember: CodeSymbol | undefined;
  /** What it takes members from. */
  readonly bases: readonly CodeSymbol[];
  /** The members that it overrides or implements. */
  readonly overrides: readonly CodeSymbol[];
  /** An absolute path. */
  readonly file: string | undefined;
  /** From 1. */
  readonly line: number | undefined;
  /** From 1, in UTF-16 code units. */
  readonly column: number | undefined;
}

const CLASS_KINDS: SymbolKind[] = ['class', 'interface', 'enum'];
const MEMBER_KINDS: SymbolKind[] = ['method', 'property', 'accessor'];
const NONE: readonly never[] = Object.freeze([]);

export class SymbolNode implements CodeSymbol {
  readonly name: string;
  readonly kind: SymbolKind;
  readonly isExternal: boolean;
  readonly isStandard: boolean;
  readonly isLocal: boolean;
  readonly hasEffects: boolean;
  readonly start: number;
  readonly library: SymbolNode;
  readonly depth: number;
  readonly references: ReferenceNode[] = [];
  targetName: string;
  /** Its place among its parent's children of the same name, from 1. */
  ordinal = 1;
  isKept = false;
  /** Where a library's symbol was when the table was saved, which keeps no text of libraries. */
  savedPlace?: Place;
  childrenByName?: Map<string, SymbolNode[]>;
  aliases?: Map<string, SymbolNode>;
  ownDefault?: SymbolNode;
  knownBases: readonly SymbolNode[] = NONE;
  overrides: readonly SymbolNode[] = NONE;
  overriddenBy?: SymbolNode[];
  #details: SymbolDetails | (() => SymbolDetails);
  #loadMembers?: (symbol: CodeSymbol) => void;

  constructor(
    definition: SymbolDefinition,
    readonly id: number,
    readonly parent: SymbolNode | undefined,
    readonly source: Source | undefined,
  ) {
    const { name, type, declaration, value } = definition;
    this.name = name;
    this.targetName = name;
    this.kind = definition.kind;
    this.isStandard = definition.isStandard ?? parent?.isStandard ?? false;
    this.isExternal = definition.isExternal ?? (this.isStandard || (parent?.isExternal ?? false));
    this.isLocal = definition.isLocal ?? parent?.isLocal ?? false;
    this.hasEffects = definition.hasEffects ?? false;
    this.start = definition.start ?? 0;
    this.library = parent?.library ?? this;
    this.depth = parent ? parent.depth + 1 : 0;
    this.#details = definition.details ?? { type, declaration, value };
    this.#loadMembers = definition.loadMembers;
  }

  get fullName(): string {
    return this.#qualified('name');
  }

  get targetFullName(): string {
    return this.#qualified('targetName');
  }

  get children(): SymbolNode[] {
    this.loadMembers();
    return this.knownChildren.sort((a, b) => a.start - b.start || a.id - b.id);
  }

  /** Those that are here already, without asking the front end for more. */
  get knownChildren(): SymbolNode[] {
    return [...(this.childrenByName?.values() ?? [])].flat();
  }

  get bases(): readonly SymbolNode[] {
    this.loadMembers();
    return this.knownBases;
  }

  get containingClass(): SymbolNode | undefined {
    let above = this.parent;
    while (above && !CLASS_KINDS.includes(above.kind)) {
      above = above.parent;
    }
    return above;
  }

  get defaultMember(): SymbolNode | undefined {
    for (const owner of this.lineage()) {
      if (owner.ownDefault) {
        return owner.ownDefault;
      }
    }
    return undefined;
  }

  get isMember(): boolean {
    return MEMBER_KINDS.includes(this.kind);
  }

  get place(): Place | undefined {
    return this.source?.placeOf(this.start) ?? this.savedPlace;
  }

  get file(): string | undefined {
    return this.source?.file ?? this.savedPlace?.file;
  }

  get line(): number | undefined {
    return this.place?.line;
  }

  get column(): number | undefined {
    return this.place?.column;
  }

  get type(): string | undefined {
    return this.#loadDetails().type;
  }

  get declaration(): string | undefined {
    return this.#loadDetails().declaration;
  }

  get value(): number | string | undefined {
    return this.#loadDetails().value;
  }

  /** Whether it is `other`, or lies beneath it. */
  isWithin(other: SymbolNode): boolean {
    let symbol: SymbolNode | undefined = this;
    while (symbol && symbol.depth > other.depth) {
      symbol = symbol.parent;
    }
    return symbol === other;
  }

  /** Itself and then its bases, nearest first, each with its members loaded. */
  *lineage(): Generator<SymbolNode> {
    const owners = new Set<SymbolNode>([this]);
    for (const owner of owners) {
      for (const base of owner.bases) {
        owners.add(base);
      }
      yield owner;
    }
  }

  loadMembers(): void {
    const load = this.#loadMembers;
    this.#loadMembers = undefined;
    load?.(this);
  }

  toJSON(): object {
    const { name, fullName, kind, file, line, column } = this;
    return { name, fullName, kind, file, line, column };
  }

  #loadDetails(): SymbolDetails {
    if (typeof this.#details === 'function') {
      this.#details = this.#details();
    }
    return this.#details;
  }

  #qualified(form: 'name' | 'targetName'): string {
    const own = this.ordinal > 1 ? `${this[form]}~${this.ordinal}` : this[form];
    const separator = this.kind === 'module' ? '/' : '.';
    return this.parent ? this.parent.#qualified(form) + separator + own : own;
  }
}
