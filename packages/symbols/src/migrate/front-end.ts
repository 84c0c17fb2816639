import type { Reference } from '../table/reference.js';
import type { Span } from '../table/source.js';
import type { CodeSymbol } from '../table/symbol.js';
import type { Imports } from './pattern.js';

/** An expression in the code as it was before the migration. */
export interface Expression extends Span {
  /** `name`, `member`, `call`, `new` or `spread`; or else the front end's own word for it. */
  readonly kind: string;
  readonly text: string;
  /** To evaluate it twice, or not at all, changes nothing. */
  readonly isPure: boolean;
  /** Nor does it matter when it is evaluated. */
  readonly isConstant: boolean;
}

/** A call, or the construction of an object. */
export interface Call extends Expression {
  readonly arguments: readonly Expression[];
  /** All that is between its brackets. */
  readonly argumentList?: Span;
  /** With their own brackets. */
  readonly typeArguments?: Span;
}

/** The syntax around a reference. */
export interface Site {
  /** The reference with its qualifiers, as in `path.join`. */
  readonly expression: Expression;
  /** Gives each expression around that, from the innermost. */
  enclosing?(): Expression[];
  /** What stands before the dot. */
  readonly receiver?: Expression;
  /** The call of the reference, if it is called. */
  readonly call?: Call;
  /** What a member is reached through: the module or value before it, and that value's type. */
  readonly holders?: readonly CodeSymbol[];
  /** The comments in the call or the reference, each in a form that can follow an expression. */
  readonly comments?: readonly (Span & { readonly inline: string })[];
  /** It is skipped when its receiver is missing, as in `a?.b()`. */
  readonly isOptional?: boolean;
  /** Why no pattern can be put here, if none can. */
  readonly obstacle?: string;
}

/** A part of a replacement: `new` text, an `expression` that was there, or other `old` text. */
export interface Piece {
  readonly kind: 'new' | 'expression' | 'old';
  readonly text: string;
}

/** Keeps the edits of one file within the rules of its language. */
export interface Rewriter {
  /** Joins a replacement, with brackets where an expression needs them. */
  join(pieces: readonly Piece[], imports: Imports): string;
  /** Makes a replacement fit the place of `span`. */
  fit(span: Span, text: string): string;
  /** Takes the file with all its edits, mends its imports, and throws if it is not valid. */
  finish(text: string): string;
}

/** A file's text before and after a migration, without its byte order mark. */
export interface FileChange {
  /** An absolute path. */
  readonly file: string;
  /** The same from the table's root, with forward slashes. */
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

/** A compiler's complaint about migrated code. */
export interface Problem {
  file: string;
  line: number;
  column: number;
  /** Starts with the place. */
  message: string;
}

/** What a table asks of a language. Each method is optional. */
export interface FrontEnd {
  /** Such as `typescript`. */
  readonly language: string;
  /** The symbols that are used in ways no reference shows. Asked once, when first needed. */
  findKept?(): Iterable<CodeSymbol>;
  siteOf?(reference: Reference): Site;
  /**
   * Groups the references that one word makes by the names it stands for: `{ x }` is a key and a
   * value. Default: one group.
   */
  splitName?(references: readonly Reference[]): Reference[][];
  /**
   * The text for that word, given a name for each group. It throws if a name cannot stand there.
   * `nameOf` gives any symbol's name after the migration.
   */
  spell?(groups: Reference[][], names: string[], nameOf: (symbol: CodeSymbol) => string): string;
  rewriter?(file: string): Rewriter;
  /** The errors that the changes would add. */
  check?(changes: readonly FileChange[]): Problem[];
}
