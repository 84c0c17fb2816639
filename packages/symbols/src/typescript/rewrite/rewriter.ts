import type TS from 'typescript';
import { SymbolsError } from '../../errors.js';
import type { Piece, Rewriter } from '../../migrate/front-end.js';
import type { Imports } from '../../migrate/pattern.js';
import type { Span } from '../../table/source.js';
import { textOf, ts } from '../compiler.js';
import { forEachNode, nodeAt, parse, parseErrorsOf, spanOf } from '../syntax.js';
import { isFreeName } from './bindings.js';
import { type Request, requestFor, withImportsMended } from './imports.js';
import { bracketed, opened } from './precedence.js';
import { type Swap, withSwaps } from './swaps.js';

const OPENING = 'async function* _() { (';
const CLOSING = '\n) }';
const HOLE = '__kit_hole__';
/** After a line with no semicolon, these would carry that line on. */
const CONTINUES_A_LINE = /^[([`+\-/<]/;

/** Rewrites one TypeScript or JavaScript file. */
export class FileRewriter implements Rewriter {
  /** By the word that stands for each until the whole file is known and a name can be chosen. */
  readonly #requests = new Map<string, Request>();

  constructor(
    private readonly file: TS.SourceFile,
    private readonly root: string,
  ) {}

  join(pieces: readonly Piece[], imports: Imports): string {
    let skeleton = '';
    const placed = pieces.map((piece) => {
      const start = skeleton.length;
      skeleton += piece.kind === 'expression' ? HOLE : piece.text;
      return { ...piece, start, end: skeleton.length };
    });
    const { parsed, offset } = this.#parseFragment(skeleton);
    const swaps: Swap[] = [];
    for (const { text, start, end } of placed.filter((each) => each.kind === 'expression')) {
      const slot = nodeAt(parsed, start + offset);
      const isOperand = ts.isIdentifier(slot) && slot.text === HOLE && !text.startsWith('...');
      swaps.push({ start, end, text: isOperand ? bracketed(text, slot) : text });
    }
    forEachNode(parsed, (node) => {
      if (ts.isIdentifier(node) && Object.hasOwn(imports, node.text) && isFreeName(node)) {
        const start = node.getStart() - offset;
        const end = node.end - offset;
        if (
          placed.some((piece) => piece.kind === 'new' && piece.start <= start && end <= piece.end)
        ) {
          const key = ts.isShorthandPropertyAssignment(node.parent) ? `${node.text}: ` : '';
          swaps.push({ start, end, text: key + this.#standIn(node.text, imports) });
        }
      }
    });
    return withSwaps(skeleton, swaps);
  }

  fit(span: Span, text: string): string {
    const slot = ts.findAncestor(nodeAt(this.file, span.start), ({ end }) => end >= span.end);
    const { start, end } = slot ? spanOf(slot) : { start: -1, end: -1 };
    if (!slot || start !== span.start || end !== span.end || !ts.isExpression(slot)) {
      return text;
    }
    if (ts.isShorthandPropertyAssignment(slot.parent) && slot.parent.name === slot) {
      return `${slot.getText()}: ${bracketed(text, slot)}`;
    }
    const fitted = bracketed(text, slot);
    const needsGuard = CONTINUES_A_LINE.test(fitted) && followsOpenLine(opened(slot));
    return needsGuard ? `;${fitted}` : fitted;
  }

  finish(text: string): string {
    this.#checkSyntax(text);
    return this.#checkSyntax(withImportsMended(this.file, text, this.#requests));
  }

  /** A replacement is most often an expression, but may be statements. */
  #parseFragment(text: string): { parsed: TS.SourceFile; offset: number } {
    const parsed = parse(this.file.fileName, OPENING + text + CLOSING);
    return parseErrorsOf(parsed).length === 0
      ? { parsed, offset: OPENING.length }
      : { parsed: parse(this.file.fileName, text), offset: 0 };
  }

  #standIn(name: string, imports: Imports): string {
    const request = requestFor(name, imports[name], this.file.fileName, this.root);
    const key = JSON.stringify(request);
    const known = [...this.#requests].find(([, other]) => JSON.stringify(other) === key);
    // In JSX, only a name that starts with a capital is a variable.
    const word = known?.[0] ?? `Kit_import_${this.#requests.size}_`;
    this.#requests.set(word, request);
    return word;
  }

  #checkSyntax(text: string): string {
    const parsed = parse(this.file.fileName, text);
    const [error] = parseErrorsOf(parsed);
    if (!error) {
      return text;
    }
    const { line } = parsed.getLineAndCharacterOfPosition(error.start ?? 0);
    const start = parsed.getLineStarts()[line];
    const quote = text
      .slice(start, Math.min(start + 200, parsed.getLineEndOfPosition(start)))
      .replace(/Kit_import_\d+_/g, (word) => this.#requests.get(word)?.local ?? word);
    const place = `${this.file.fileName} would not be valid after the migration`;
    throw new SymbolsError(
      'BAD_REWRITE',
      `${place}: ${textOf(error)} Line ${line + 1}: ${quote.trim()}`,
    );
  }
}

function followsOpenLine(statement: TS.Node | undefined): boolean {
  const siblings = (statement?.parent as TS.Block | undefined)?.statements;
  if (!statement || !siblings || siblings[0] === statement) {
    return false;
  }
  return statement.getSourceFile().text[statement.pos - 1] !== ';';
}
