import { SymbolsError } from '../errors.js';
import type { Source, Span } from '../table/source.js';
import type { Piece, Rewriter } from './front-end.js';
import type { Imports } from './pattern.js';

/** New text, or a stretch of the old text that is carried over with its own edits. */
export type Part = string | Span;

export interface Edit extends Span {
  source: Source;
  parts: Part[];
  /** What is left out on purpose, so that the edits within it are not missed. */
  drops: Span[];
  imports: Imports;
  /** Completes "conflicts with ...". */
  author: string;
  /** Where the reference that caused it starts. */
  cause: number;
  /** It swaps one name for another, which needs no brackets and yields to a pattern. */
  isRename?: boolean;
}

interface Nest {
  edit: Edit;
  inner: Nest[];
}

export function covers(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function isSame(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end;
}

function isInsertion(edit: Edit): boolean {
  return edit.start === edit.end;
}

function keptSpans(edit: Edit): Span[] {
  return edit.parts.filter((part) => typeof part !== 'string');
}

/** As `await $call` does, which can go around any other edit of that call. */
function isWrapper(edit: Edit): boolean {
  return keptSpans(edit).some((span) => isSame(span, edit));
}

/** Two edits that say the same are one, unless each adds something of its own. */
function withoutRepeats(edits: Edit[]): Edit[] {
  const keyOf = (edit: Edit): string =>
    JSON.stringify([
      edit.start,
      edit.end,
      edit.parts.map((part) => (typeof part === 'string' ? part : [part.start, part.end])),
      edit.imports,
      isInsertion(edit) || isWrapper(edit) ? edit.cause : undefined,
    ]);
  return [...new Map(edits.map((edit) => [keyOf(edit), edit])).values()];
}

function outermostFirst(a: Edit, b: Edit): number {
  return (
    a.start - b.start ||
    Number(isInsertion(b)) - Number(isInsertion(a)) ||
    b.end - a.end ||
    Number(isWrapper(b)) - Number(isWrapper(a)) ||
    Number(a.isRename ?? false) - Number(b.isRename ?? false)
  );
}

function conflict(outer: Edit, inner: Edit): SymbolsError {
  const first = `${inner.source.where(inner.start)}: ${inner.author}`;
  const second = `${outer.author} at ${outer.source.where(outer.start)}`;
  return new SymbolsError('CONFLICT', `${first} conflicts with ${second}; both change this text`);
}

function checkNesting(outer: Edit, inner: Edit): void {
  const isKept = keptSpans(outer).some((span) => covers(span, inner));
  const mayGo = inner.isRename || !isSame(outer, inner);
  if (!isKept && !(mayGo && outer.drops.some((span) => covers(span, inner)))) {
    throw conflict(outer, inner);
  }
}

function nest(edits: Edit[]): Nest[] {
  const top: Nest[] = [];
  const open: Nest[] = [];
  for (const edit of withoutRepeats(edits).sort(outermostFirst)) {
    while (open.length > 0 && open[open.length - 1].edit.end <= edit.start) {
      open.pop();
    }
    const around = open.at(-1);
    if (around) {
      checkNesting(around.edit, edit);
    }
    const nested = { edit, inner: [] };
    (around?.inner ?? top).push(nested);
    open.push(nested);
  }
  return top;
}

export function lineEndOf(text: string): string {
  return /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
}

function indentAt(text: string, offset: number): string {
  const lineStart = Math.max(text.lastIndexOf('\n', offset - 1), -1) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart, offset))?.[0] ?? '';
}

/**
 * A file's text with its edits. An edit within another is made where the outer one carries that
 * text over; any other overlap is a conflict.
 */
export function applyEdits(source: Source, edits: Edit[], rewriter: Rewriter): string {
  const { text } = source;
  const lineEnd = lineEndOf(text);

  function old(span: Span, nests: Nest[]): string {
    let result = '';
    let at = span.start;
    for (const nested of nests.filter(({ edit }) => covers(span, edit))) {
      const { edit } = nested;
      const replacement = render(nested);
      // An expression that fills a hole is bracketed for the hole, not for where it stood.
      const needsFit =
        !edit.isRename && !isInsertion(edit) && !('kind' in span && isSame(span, edit));
      result += text.slice(at, edit.start);
      result += needsFit ? rewriter.fit(edit, replacement) : replacement;
      at = edit.end;
    }
    return result + text.slice(at, span.end);
  }

  function render({ edit, inner }: Nest): string {
    if (edit.isRename) {
      return edit.parts.join('');
    }
    // Indenting the inside of a template literal would change its value.
    const mayIndent = !edit.parts.some((part) => typeof part === 'string' && part.includes('`'));
    const newLine = (): string => lineEnd + (mayIndent ? indentAt(text, edit.start) : '');
    const pieces = edit.parts.map(
      (part): Piece =>
        typeof part === 'string'
          ? { kind: 'new', text: part.replace(/\r?\n/g, newLine) }
          : { kind: 'kind' in part ? 'expression' : 'old', text: old(part, inner) },
    );
    return rewriter.join(pieces, edit.imports);
  }

  return rewriter.finish(old({ start: 0, end: text.length }, nest(edits)));
}
