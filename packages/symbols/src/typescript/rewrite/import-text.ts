import type TS from 'typescript';
import { append } from '../../collections.js';
import { lineEndOf } from '../../migrate/edits.js';
import { ts } from '../compiler.js';
import { isJavaScript, spanOf } from '../syntax.js';
import type { Binding } from './bindings.js';
import type { Swap } from './swaps.js';

export interface NewImport {
  local: string;
  name: string;
  from: string;
  isTypeOnly: boolean;
}

/** How a file writes its imports. */
interface Style {
  quote: string;
  semicolon: string;
  isCommonJs: boolean;
}

function groupBy<Key, Item>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    append(groups, keyOf(item), item);
  }
  return groups;
}

function styleOf(file: TS.SourceFile, bindings: Binding[]): Style {
  const sample = (bindings[0]?.statement ?? file).getText();
  const hasSemicolons = /;\s*$/m.test(sample) || (!sample.includes('\n') && bindings.length === 0);
  const isModule = ts.isExternalModule(file) || /\.m[jt]s$/.test(file.fileName);
  const usesRequire = /\.cjs$/.test(file.fileName) || /\b(?:require|exports)\b/.test(file.text);
  return {
    quote: /["']/.exec(sample)?.[0] ?? "'",
    semicolon: hasSemicolons ? ';' : '',
    isCommonJs: isJavaScript(file) && !isModule && usesRequire,
  };
}

function elementText({ local, name, isTypeOnly }: NewImport, isCommonJs: boolean): string {
  const exported = /^[\p{ID_Continue}$]+$/u.test(name) ? name : JSON.stringify(name);
  const renamed = isCommonJs ? `${exported}: ${local}` : `${exported} as ${local}`;
  return (isTypeOnly ? 'type ' : '') + (local === name ? local : renamed);
}

function isNamed({ name }: NewImport): boolean {
  return name !== '*' && name !== 'default';
}

function statementsFor(from: string, imports: NewImport[], style: Style): string[] {
  const { quote, semicolon, isCommonJs } = style;
  const escaped = JSON.stringify(from).slice(1, -1).replaceAll("'", "\\'");
  const specifier = quote + escaped + quote;
  const statement = (target: string, isTypeOnly: boolean): string =>
    isCommonJs
      ? `const ${target} = require(${specifier})${semicolon}`
      : `import ${isTypeOnly ? 'type ' : ''}${target} from ${specifier}${semicolon}`;
  const wholes = imports
    .filter((each) => !isNamed(each))
    .map(({ local, name, isTypeOnly }) =>
      statement(name === '*' && !isCommonJs ? `* as ${local}` : local, isTypeOnly),
    );
  const named = imports.filter(isNamed).sort((a, b) => (a.name < b.name ? -1 : 1));
  const areTypes = named.every(({ isTypeOnly }) => isTypeOnly);
  const elements = named.map((each) =>
    elementText({ ...each, isTypeOnly: each.isTypeOnly && !areTypes }, isCommonJs),
  );
  return named.length > 0 ? [...wholes, statement(`{ ${elements.join(', ')} }`, areTypes)] : wholes;
}

/** The start of the first line that is not a `#!` line, a directive or the file's heading. */
function topOf(file: TS.SourceFile): number {
  const isDirective = (node: TS.Statement): boolean =>
    ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  const first = file.statements.find((node) => !isDirective(node)) ?? file.endOfFileToken;
  let top = first.getStart();
  // The comments right above the first statement are its own, and stay with it.
  for (const { pos, end } of (ts.getLeadingCommentRanges(file.text, first.pos) ?? []).reverse()) {
    const isApart = (file.text.slice(end, top).match(/\r\n|\r|\n/g)?.length ?? 0) > 1;
    if (isApart || /^\/\/\/|@ts-(?:no)?check|@jsx|@license/.test(file.text.slice(pos, end))) {
      break;
    }
    top = pos;
  }
  return top;
}

/** After an element that stays, and with the space that comes before it. */
function mergeInto(file: TS.SourceFile, last: TS.Node, imports: NewImport[]): Swap {
  const gap = /(?:\r\n|\r|\n)[ \t]*$/.exec(file.text.slice(last.pos, last.getStart()))?.[0] ?? ' ';
  const texts = imports.map((each) => `,${gap}${elementText(each, ts.isBindingElement(last))}`);
  return { start: last.end, end: last.end, text: texts.join('') };
}

export function additions(
  file: TS.SourceFile,
  bindings: Binding[],
  gone: Set<Binding>,
  added: NewImport[],
): Swap[] {
  const style = styleOf(file, bindings);
  const swaps: Swap[] = [];
  const statements: string[] = [];
  for (const [from, imports] of groupBy(added, (each) => each.from)) {
    const host = bindings.findLast(
      (each) => each.from === from && each.element && !each.isTypeOnly && !gone.has(each),
    )?.element;
    if (host) {
      swaps.push(mergeInto(file, host, imports.filter(isNamed)));
    }
    const rest = host ? imports.filter((each) => !isNamed(each)) : imports;
    statements.push(...statementsFor(from, rest, style));
  }
  if (statements.length === 0) {
    return swaps;
  }
  const lineEnd = lineEndOf(file.text);
  const lines = statements.map((statement) => statement + lineEnd).join('');
  // A `require` takes effect where it stands, so the new ones must come before any code.
  const anchor = style.isCommonJs ? undefined : ([...gone].at(-1) ?? bindings.at(-1))?.statement;
  if (!anchor) {
    const start = topOf(file);
    return [...swaps, { start, end: start, text: bindings.length > 0 ? lines : lines + lineEnd }];
  }
  const { end } = lineOf(file, anchor);
  const isLineEnded = /[\r\n]/.test(file.text[end - 1]);
  return [...swaps, { start: end, end, text: isLineEnded ? lines : lineEnd + lines }];
}

/** A statement and the rest of its line, unless other code is there. */
function lineOf(file: TS.SourceFile, statement: TS.Node): { start: number; end: number } {
  const { start, end } = spanOf(statement);
  const after =
    /^[ \t]*(?:\/\/.*)?(?:\r\n|\r|\n)|^[ \t]*/.exec(file.text.slice(end, end + 1000))?.[0] ?? '';
  return { start, end: end + after.length };
}

function removeElements(elements: readonly TS.Node[], gone: Set<TS.Node | undefined>): Swap[] {
  const lastKept = elements.findLastIndex((element) => !gone.has(element));
  return elements.flatMap((element, index) => {
    if (!gone.has(element)) {
      return [];
    }
    // Each takes the comma after it, except at the end of the list.
    return index < lastKept
      ? { start: element.getStart(), end: elements[index + 1].getStart(), text: '' }
      : { start: elements[index - 1].end, end: element.end, text: '' };
  });
}

function removeFrom(file: TS.SourceFile, all: Binding[], gone: Set<Binding>): Swap[] {
  const { statement } = all[0];
  const lost = all.filter((binding) => gone.has(binding));
  if (lost.length === all.length) {
    const line = lineOf(file, statement);
    const comment = /\/\/.*/s.exec(file.text.slice(statement.end, line.end))?.[0] ?? '';
    return [{ ...line, text: comment }];
  }
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  const others = all.filter(({ local }) => local !== clause?.name);
  if (clause?.name && clause.namedBindings && others.every((binding) => gone.has(binding))) {
    return others.length > 0 ? [{ start: clause.name.end, end: clause.end, text: '' }] : [];
  }
  const elements = others.flatMap(({ element }) => element ?? []);
  const swaps = removeElements(elements, new Set(lost.map(({ element }) => element)));
  if (clause?.name && clause.namedBindings && lost[0]?.local === clause.name) {
    swaps.push({ start: clause.name.getStart(), end: clause.namedBindings.getStart(), text: '' });
  }
  return swaps;
}

export function removals(file: TS.SourceFile, bindings: Binding[], gone: Set<Binding>): Swap[] {
  return [...groupBy(bindings, ({ statement }) => statement).values()].flatMap((all) =>
    removeFrom(file, all, gone),
  );
}
