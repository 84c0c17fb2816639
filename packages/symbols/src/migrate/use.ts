import { anObject, aString } from '@kit/internal';
import {
  aListOf,
  checkArgument,
  checkOptions,
  either,
  SymbolsError,
  type Warning,
} from '../errors.js';
import type { Reference, ReferenceNode } from '../table/reference.js';
import type { Span } from '../table/source.js';
import { checkSpan, type Store } from '../table/store.js';
import type { CodeSymbol } from '../table/symbol.js';
import { patternEdit } from './apply-pattern.js';
import type { Edit } from './edits.js';
import type { Call, Expression, Site } from './front-end.js';
import {
  fillPattern,
  type Imports,
  makePattern,
  type Pattern,
  type PatternOptions,
  someImports,
} from './pattern.js';
import { notRewritten } from './sites.js';

/**
 * New text, or a list of new text and old expressions. An expression in the list is carried over
 * with the edits inside it, which its `text` would not be.
 */
export type Code = string | readonly (string | Span)[];

/** The options of one edit. */
export interface EditOptions {
  /** Where the names in the new text come from. */
  imports?: Imports;
  /** Old text that is left out on purpose, so that an edit inside it is no conflict. */
  drops?: readonly Span[];
}

/** One reference to a marked component, and the means to rewrite it. */
export interface Use {
  readonly reference: Reference;
  /** The function, member, class or module whose code this is. */
  readonly container: CodeSymbol;
  /** The marked component. */
  readonly target: CodeSymbol;
  /** Its index in the list that was marked. */
  readonly component: number;
  /** The reference with its qualifiers, and then each expression around it. */
  readonly expressions: readonly Expression[];
  readonly receiver: Expression | undefined;
  readonly call: Call | undefined;
  replace(span: Span, code: Code, options?: EditOptions): void;
  insertBefore(span: Span, code: Code, options?: EditOptions): void;
  insertAfter(span: Span, code: Code, options?: EditOptions): void;
  /** Rewrites the reference by a pattern. Gives `false`, and warns, if that is not safe. */
  applyPattern(text: string, options?: PatternOptions): boolean;
  /** The same with one of the table's templates. */
  applyTemplate(name: string): boolean;
  /** Replaces `span` with a template, whose parameters are the `values`. */
  replaceWithTemplate(span: Span, name: string, ...values: (string | Span)[]): void;
  /** Records that this reference needs a person. */
  warn(reason: string): void;
}

/** What one scan has gathered. */
export interface Findings {
  edits: Edit[];
  warnings: Warning[];
}

const aSpan = { ...anObject, expected: 'a span or an expression' };
const someCode = either(aString, aListOf(either(aString, aSpan)));

export function makeUse(
  store: Store,
  reference: ReferenceNode,
  site: Site,
  component: number,
  findings: Findings,
): Use {
  const { source, symbol } = reference;
  const author = `the transform of ${symbol.fullName}`;
  let expressions: Expression[] | undefined;

  function replace(span: Span, code: Code, options: EditOptions = {}): void {
    checkArgument('span', span, aSpan);
    checkArgument('code', code, someCode);
    checkOptions('replace', options, { imports: someImports, drops: aListOf(aSpan) });
    const parts = typeof code === 'string' ? [code] : [...code];
    const { imports = {}, drops = [] } = options;
    for (const each of [span, ...parts, ...drops]) {
      if (typeof each !== 'string') {
        checkSpan(source, each);
      }
    }
    const { start, end } = span;
    const cause = reference.start;
    const dropped = [reference, ...drops];
    findings.edits.push({ source, start, end, parts, drops: dropped, imports, author, cause });
  }

  function insert(span: Span, side: 'start' | 'end', code: Code, options?: EditOptions): void {
    checkArgument('span', span, aSpan);
    replace({ start: span[side], end: span[side] }, code, options);
  }

  function warn(reason: string): void {
    findings.warnings.push(notRewritten(reference, reason));
  }

  function apply(pattern: Pattern): boolean {
    const outcome = patternEdit([pattern], reference, site);
    if (typeof outcome === 'string') {
      warn(outcome);
      return false;
    }
    findings.edits.push({ ...outcome, author });
    return true;
  }

  function template(name: string): Pattern {
    const pattern = store.templates.get(name);
    if (!pattern) {
      throw new SymbolsError('BAD_PATTERN', `there is no template ${name}`);
    }
    return pattern;
  }

  return {
    reference,
    container: reference.container,
    target: symbol,
    component,
    get expressions() {
      expressions ??= [site.expression, ...(site.enclosing?.() ?? [])];
      return expressions;
    },
    receiver: site.receiver,
    call: site.call,
    replace,
    insertBefore: (span, code, options) => insert(span, 'start', code, options),
    insertAfter: (span, code, options) => insert(span, 'end', code, options),
    applyPattern: (text, options = {}) => apply(makePattern(text, options)),
    applyTemplate: (name) => apply(template(name)),
    replaceWithTemplate(span, name, ...values) {
      const pattern = template(name);
      replace(span, fillPattern(pattern, values), { imports: pattern.imports });
    },
    warn,
  };
}
