import type { Source, Span } from './source.js';
import type { CodeSymbol, SymbolNode } from './symbol.js';

const USES = ['call', 'construct', 'read', 'write', 'type', 'extend'] as const;
const MENTIONS = ['declaration', 'import', 'export', 'documentation', 'implicit'] as const;
export const ROLES = [...USES, ...MENTIONS];

/**
 * What a reference does. `call`, `construct`, `read`, `write`, `type` and `extend` are uses.
 * `implicit` is a word that stands for the symbol without naming it, such as a static `this`.
 */
export type ReferenceRole = (typeof ROLES)[number];

/** One place where the code names a symbol. The span is that of the name. */
export interface Reference extends Span {
  readonly symbol: CodeSymbol;
  /** The function, member, class or module whose code this is. */
  readonly container: CodeSymbol;
  readonly role: ReferenceRole;
  /** An absolute path. */
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** From 1, in UTF-16 code units. */
  readonly column: number;
  /** The name as it is written here, which may be an alias. */
  readonly text: string;
}

/** What a front end says of a reference. */
export type ReferenceDefinition = Omit<Reference, 'line' | 'column' | 'text'>;

export class ReferenceNode implements Reference {
  constructor(
    readonly symbol: SymbolNode,
    readonly container: SymbolNode,
    readonly role: ReferenceRole,
    readonly source: Source,
    readonly start: number,
    readonly end: number,
  ) {}

  get file(): string {
    return this.source.file;
  }

  get line(): number {
    return this.source.placeOf(this.start).line;
  }

  get column(): number {
    return this.source.placeOf(this.start).column;
  }

  get text(): string {
    return this.source.text.slice(this.start, this.end);
  }

  get isUse(): boolean {
    return (USES as readonly string[]).includes(this.role);
  }

  /** Every reference that this name makes, itself among them. */
  get companions(): ReferenceNode[] {
    return this.source.referencesAt(this.start);
  }

  toJSON(): object {
    const { role, file, line, column, start, end } = this;
    const names = { symbol: this.symbol.fullName, container: this.container.fullName };
    return { ...names, role, file, line, column, start, end };
  }
}
