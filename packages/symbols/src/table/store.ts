import { resolve } from 'node:path';
import { describeValue } from '@kit/internal';
import { append, remembered } from '../collections.js';
import { SymbolsError } from '../errors.js';
import { portablePath } from '../files.js';
import type { FrontEnd } from '../migrate/front-end.js';
import type { Pattern } from '../migrate/pattern.js';
import { type ReferenceDefinition, ReferenceNode, ROLES } from './reference.js';
import { Source, type Span } from './source.js';
import { type CodeSymbol, type SymbolDefinition, SymbolNode } from './symbol.js';

const DEEPEST_SYMBOL = 1000;

/** A pattern that is tied to a symbol. */
export interface Surface {
  pattern: Pattern;
  /** Limits the pattern to the references that reach the symbol through this one. */
  holder?: SymbolNode;
}

/** All that a table holds. `SymbolTable` is its public face. */
export class Store {
  readonly symbols: SymbolNode[] = [];
  readonly libraries = new Map<string, SymbolNode[]>();
  /** Every symbol under each name by which a search may start at it. */
  readonly byName = new Map<string, SymbolNode[]>();
  readonly sources = new Map<string, Source>();
  surfaces = new Map<SymbolNode, Surface[]>();
  templates = new Map<string, Pattern>();
  /** Rises with each change that can alter what is unused. */
  revision = 0;
  /** Outlives the front end in a saved table. */
  language: string | undefined;
  #hasAskedForKept = false;

  constructor(
    readonly root: string,
    readonly frontEnd: FrontEnd | undefined,
  ) {
    this.language = frontEnd?.language;
  }

  addSource(path: string, text: string, hasMark: boolean): Source {
    const file = resolve(this.root, path);
    if (this.sources.has(file)) {
      throw invalid(`the table already has the file ${file}`);
    }
    const source = new Source(file, portablePath(this.root, file), text, hasMark);
    this.sources.set(file, source);
    return source;
  }

  source(path: string): Source {
    const source =
      typeof path === 'string' &&
      (this.sources.get(path) ?? this.sources.get(resolve(this.root, path)));
    if (!source) {
      throw invalid(`the table has no file ${describeValue(path)}; call addFile first`);
    }
    return source;
  }

  /** Checks that a caller's symbol is one of this table's. */
  node(symbol: CodeSymbol): SymbolNode {
    if (symbol instanceof SymbolNode && this.symbols[symbol.id] === symbol) {
      return symbol;
    }
    const got = symbol instanceof SymbolNode ? 'one of another' : describeValue(symbol);
    throw invalid(`expected a symbol of this table, got ${got}`);
  }

  add(definition: SymbolDefinition): SymbolNode {
    const { name, kind, file, start = 0 } = definition;
    const parent = definition.parent && this.node(definition.parent);
    if ((kind === 'library') === Boolean(parent)) {
      throw invalid(parent ? `the library ${name} cannot have a parent` : `${name} needs a parent`);
    }
    if (parent && parent.depth >= DEEPEST_SYMBOL) {
      throw new SymbolsError('TOO_LARGE', `${name} is nested in over ${DEEPEST_SYMBOL} symbols`);
    }
    const source = file === undefined ? undefined : this.source(file);
    if (source) {
      checkSpan(source, { start, end: start });
    }
    const symbol = new SymbolNode(definition, this.symbols.length, parent, source);
    this.symbols.push(symbol);
    if (parent) {
      parent.childrenByName ??= new Map();
    }
    takePlace(
      remembered(parent?.childrenByName ?? this.libraries, name, () => []),
      symbol,
    );
    for (const key of searchNames(symbol)) {
      append(this.byName, key, symbol);
    }
    this.revision++;
    return symbol;
  }

  addReference(definition: ReferenceDefinition): ReferenceNode {
    const { role, start, end } = definition;
    const symbol = this.node(definition.symbol);
    const source = this.source(definition.file);
    checkSpan(source, definition);
    if (!ROLES.includes(role)) {
      throw invalid(`role must be one of ${ROLES.join(', ')}, got ${describeValue(role)}`);
    }
    const container = this.node(definition.container);
    const reference = new ReferenceNode(symbol, container, role, source, start, end);
    symbol.references.push(reference);
    source.references.push(reference);
    this.revision++;
    return reference;
  }

  addAlias(parent: SymbolNode, name: string, target: SymbolNode): void {
    parent.aliases ??= new Map();
    parent.aliases.set(name, target);
  }

  addBase(symbol: SymbolNode, base: SymbolNode): void {
    if (!symbol.knownBases.includes(base)) {
      symbol.knownBases = [...symbol.knownBases, base];
    }
  }

  addOverride(member: SymbolNode, base: SymbolNode): void {
    if (member !== base && !member.overrides.includes(base)) {
      member.overrides = [...member.overrides, base];
      base.overriddenBy ??= [];
      base.overriddenBy.push(member);
      this.revision++;
    }
  }

  keep(symbol: SymbolNode): void {
    symbol.isKept = true;
    this.revision++;
  }

  /** Gives a function that puts the patterns, templates and target names back as they are now. */
  checkpoint(): () => void {
    const [surfaces, templates] = [new Map(this.surfaces), new Map(this.templates)];
    const names = this.symbols.map((symbol) => symbol.targetName);
    return () => {
      this.surfaces = surfaces;
      this.templates = templates;
      for (const symbol of this.symbols) {
        symbol.targetName = names[symbol.id] ?? symbol.name;
      }
    };
  }

  /** Has the front end say what is used in ways that no reference shows. */
  completeKept(): void {
    if (!this.#hasAskedForKept) {
      for (const symbol of this.frontEnd?.findKept?.() ?? []) {
        this.keep(this.node(symbol));
      }
      this.#hasAskedForKept = true;
    }
  }
}

export function checkSpan(source: Source, { start, end }: Span): void {
  const isWhole = Number.isInteger(start) && Number.isInteger(end);
  if (!isWhole || start < 0 || end < start || end > source.text.length) {
    const size = `which has ${source.text.length} characters`;
    throw invalid(`the span from ${start} to ${end} is not in ${source.path}, ${size}`);
  }
}

function invalid(message: string): SymbolsError {
  return new SymbolsError('INVALID_ARGUMENT', message);
}

/** Numbers namesakes by their order in the source, whatever the order in which they are met. */
function takePlace(namesakes: SymbolNode[], symbol: SymbolNode): void {
  let at = namesakes.length;
  while (at > 0 && comesBefore(symbol, namesakes[at - 1])) {
    namesakes[at] = namesakes[at - 1];
    namesakes[at].ordinal = at + 1;
    at--;
  }
  namesakes[at] = symbol;
  symbol.ordinal = at + 1;
}

function comesBefore(a: SymbolNode, b: SymbolNode): boolean {
  if (a.isLocal !== b.isLocal) {
    return b.isLocal;
  }
  return !a.isExternal && a.source === b.source && a.start < b.start;
}

/** The module `src/shop/cart` also answers to `shop/cart` and `cart`, and `node:fs` to `fs`. */
function searchNames({ name, kind }: SymbolNode): string[] {
  if (kind === 'library' && name.startsWith('node:')) {
    return [name, name.slice('node:'.length)];
  }
  if (kind !== 'module') {
    return [name];
  }
  const folders = name.split('/');
  return folders.map((_, index) => folders.slice(index).join('/'));
}
