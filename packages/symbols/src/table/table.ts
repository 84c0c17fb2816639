import { resolve } from 'node:path';
import {
  aBoolean,
  aFunction,
  anInteger,
  anObject,
  aString,
  describeValue,
  oneOf,
  type Rule,
} from '@kit/internal';
import {
  aSymbolOrName,
  type DefinitionsOptions,
  type ExternalOptions,
  listDefinitions,
  listExternal,
  listReferences,
  listUnused,
  type ReferencesOptions,
  type UnusedOptions,
} from '../audit/lists.js';
import {
  type DefinitionRow,
  definitionRow,
  type ReferenceRow,
  referenceRow,
} from '../audit/rows.js';
import { Usage } from '../audit/usage.js';
import {
  aListOf,
  aName,
  checkArgument,
  checkOptions,
  either,
  SymbolsError,
  type Warning,
} from '../errors.js';
import type { FrontEnd } from '../migrate/front-end.js';
import { fillPattern, makePattern, type Pattern, type PatternOptions } from '../migrate/pattern.js';
import { nameOfValue, namesOfFlags } from './enums.js';
import { bestMatches, matchesFrom, membersNamed, onlyMatch, requireMatch } from './find.js';
import { type Reference, type ReferenceDefinition, ReferenceNode } from './reference.js';
import { saveStore } from './save.js';
import { Store } from './store.js';
import { type CodeSymbol, KINDS, type SymbolDefinition, SymbolNode } from './symbol.js';
import { parseTypeSpec, type TypeSpec } from './type-spec.js';

/** The options of a new table. */
export interface TableOptions {
  /** The folder that paths are read and shown from. Default: the current one. */
  root?: string;
  /** What knows the language. Without one, a migration sees names but no expressions. */
  frontEnd?: FrontEnd;
}

const aNumber: Rule = { expected: 'a finite number', accepts: Number.isFinite };
const aValue = either(aString, aNumber);
const aWholeNumber: Rule = { expected: 'an integer', accepts: Number.isSafeInteger };

const DEFINITION_RULES: Record<keyof SymbolDefinition, Rule> = {
  name: aName,
  kind: oneOf(KINDS),
  parent: anObject,
  file: aName,
  start: anInteger(0),
  type: aString,
  declaration: aString,
  value: aValue,
  isExternal: aBoolean,
  isStandard: aBoolean,
  isLocal: aBoolean,
  hasEffects: aBoolean,
  details: aFunction,
  loadMembers: aFunction,
};

const stores = new WeakMap<SymbolTable, Store>();

export function storeOf(table: SymbolTable): Store {
  const store = stores.get(table);
  if (!store) {
    const message = `table must be a SymbolTable, got ${describeValue(table)}`;
    throw new SymbolsError('INVALID_ARGUMENT', message);
  }
  return store;
}

/**
 * A tree of libraries, modules, classes and members, and the references to them. A call that takes
 * a symbol or a name gives `AMBIGUOUS_NAME` for a name that fits several equally well.
 */
export class SymbolTable {
  /** What the front end met while it filled the table. */
  readonly warnings: Warning[] = [];
  readonly #store: Store;
  #usage?: Usage;

  constructor(options: TableOptions = {}) {
    checkOptions('SymbolTable', options, { root: aName, frontEnd: anObject });
    this.#store = new Store(resolve(options.root ?? '.'), options.frontEnd);
    stores.set(this, this.#store);
  }

  /** The folder that paths are read and shown from. */
  get root(): string {
    return this.#store.root;
  }

  /** The projects and the external libraries. */
  get libraries(): CodeSymbol[] {
    return [...this.#store.libraries.values()].flat();
  }

  /** Adds a file's text, without its byte order mark. `hasMark` says that it had a UTF-8 one. */
  addFile(path: string, text: string, options: { hasMark?: boolean } = {}): void {
    checkArgument('path', path, aName);
    checkArgument('text', text, aString);
    checkOptions('addFile', options, { hasMark: aBoolean });
    this.#store.addSource(path, text, options.hasMark ?? false);
  }

  /** Adds a symbol. A second of one name under one parent gets `~2` in its full name. */
  add(definition: SymbolDefinition): CodeSymbol {
    checkOptions('add', definition, DEFINITION_RULES);
    checkArgument('name', definition.name, aName);
    checkArgument('kind', definition.kind, DEFINITION_RULES.kind);
    return this.#store.add(definition);
  }

  /** Records a place where the code names a symbol. */
  addReference(definition: ReferenceDefinition): Reference {
    checkArgument('definition', definition, anObject);
    return this.#store.addReference(definition);
  }

  /** Makes `target` a member of `parent` under `name`, as a re-export does. */
  addAlias(parent: CodeSymbol, name: string, target: CodeSymbol): void {
    checkArgument('name', name, aName);
    this.#store.addAlias(this.#store.node(parent), name, this.#store.node(target));
  }

  /** Lets `symbol` inherit the members of `base`. */
  addBase(symbol: CodeSymbol, base: CodeSymbol): void {
    this.#store.addBase(this.#store.node(symbol), this.#store.node(base));
  }

  /** Records that `member` overrides or implements `base`. */
  addOverride(member: CodeSymbol, base: CodeSymbol): void {
    this.#store.addOverride(this.#store.node(member), this.#store.node(base));
  }

  /** Says which member the bare name of `owner` stands for. */
  setDefaultMember(owner: CodeSymbol, member: CodeSymbol): void {
    this.#store.node(owner).ownDefault = this.#store.node(member);
  }

  /** Counts a symbol as used for as long as its parent is, although no reference shows it. */
  keep(symbol: CodeSymbol | string): void {
    this.#store.keep(this.#require(symbol));
  }

  /**
   * Finds a symbol by its full name or by the end of it, anywhere or beneath `parent`. It follows
   * aliases and inheritance. A project's symbols win over a library's, and both over local ones.
   */
  find(name: string, parent?: CodeSymbol | string): CodeSymbol | undefined {
    return this.findAll(name, parent)[0];
  }

  /** As `find`, but gives all the symbols that fit equally well. */
  findAll(name: string, parent?: CodeSymbol | string): CodeSymbol[] {
    checkArgument('name', name, aString);
    const scope = parent === undefined ? undefined : this.#lookUp(parent);
    if (parent !== undefined && !scope) {
      return [];
    }
    return bestMatches(this.#store, name, scope).map((match) => match.symbol);
  }

  /** A member of a library, class or value: its own, one it has by an alias, or one it inherits. */
  findMember(owner: CodeSymbol | string, name: string): CodeSymbol | undefined {
    checkArgument('name', name, aString);
    const scope = this.#lookUp(owner);
    return scope && membersNamed(scope, name)[0];
  }

  /**
   * Parses a type such as `Map<string, Shape[]> | undefined`. Its names are looked up from `scope`
   * outwards, and then anywhere.
   *
   * @throws {SymbolsError} `BAD_TYPE`, with the column at fault.
   */
  parseType(text: string, scope?: CodeSymbol | string): TypeSpec {
    checkArgument('text', text, aString);
    const innermost = scope === undefined ? undefined : this.#require(scope);
    const isType = ({ symbol }: { symbol: SymbolNode }): boolean =>
      ['class', 'interface', 'enum', 'enumMember', 'type', 'typeParameter'].includes(symbol.kind);
    return parseTypeSpec(text, (name) => {
      for (let around = innermost; around; around = around.parent) {
        const near = matchesFrom(around, name).find(isType);
        if (near) {
          return near.symbol;
        }
      }
      return bestMatches(this.#store, name).find(isType)?.symbol;
    });
  }

  /** The value of an enumeration's entry: `enumValue('Colour.Red')` or `('Colour', 'Red')`. */
  enumValue(name: CodeSymbol | string, entry?: string): number | string | undefined {
    return (entry === undefined ? this.#lookUp(name) : this.findMember(name, entry))?.value;
  }

  /** The name of the first entry that has `value`. */
  enumName(enumeration: CodeSymbol | string, value: number | string): string | undefined {
    checkArgument('value', value, aValue);
    const symbol = this.#lookUp(enumeration);
    return symbol && nameOfValue(symbol, value);
  }

  /** The entries that make up `flags`, such as `Read | Write`. Bits with no name end it, in hex. */
  flagsText(
    enumeration: CodeSymbol | string,
    flags: number,
    options: { separator?: string } = {},
  ): string | undefined {
    checkArgument('flags', flags, aWholeNumber);
    checkOptions('flagsText', options, { separator: aString });
    const symbol = this.#lookUp(enumeration);
    return symbol && namesOfFlags(symbol, flags).join(options.separator ?? ' | ');
  }

  /** Gives a symbol its name in the target. No file changes until a plan is written. */
  rename(symbol: CodeSymbol | string, newName: string): void {
    checkArgument('newName', newName, aName);
    this.#require(symbol).targetName = newName;
  }

  /**
   * Says how the uses of a symbol are written in the target, such as `dirName($1)`. A symbol may
   * have one pattern for each number of arguments; a later one takes the place of an earlier.
   *
   * @throws {SymbolsError} `BAD_PATTERN`.
   */
  setPattern(symbol: CodeSymbol | string, text: string, options: PatternOptions = {}): Pattern {
    checkArgument('symbol', symbol, aSymbolOrName);
    const pattern = makePattern(text, options);
    const { symbol: node, holder } = requireMatch(this.#store, symbol);
    const others = (this.#store.surfaces.get(node) ?? []).filter(
      (old) =>
        old.holder !== holder ||
        old.pattern.parameters !== pattern.parameters ||
        old.pattern.takesRest !== pattern.takesRest,
    );
    this.#store.surfaces.set(node, [...others, { pattern, holder }]);
    return pattern;
  }

  /** The patterns that were set for a symbol. */
  patternsOf(symbol: CodeSymbol | string): Pattern[] {
    const node = this.#lookUp(symbol);
    return ((node && this.#store.surfaces.get(node)) ?? []).map(({ pattern }) => pattern);
  }

  /** Stores a pattern under a name, for `useTemplate` and for transforms. */
  defineTemplate(name: string, text: string, options: PatternOptions = {}): Pattern {
    checkArgument('name', name, aName);
    const pattern = makePattern(text, options);
    this.#store.templates.set(name, pattern);
    return pattern;
  }

  /** The template of that name. */
  template(name: string): Pattern | undefined {
    return this.#store.templates.get(name);
  }

  /** A template's text with `values` in place of its parameters. */
  useTemplate(name: string, ...values: string[]): string | undefined {
    checkArgument('values', values, aListOf(aString));
    const pattern = this.template(name);
    return pattern && fillPattern(pattern, values).join('');
  }

  /** Whether nothing uses a symbol but its own code. `transitive` is as for `unused`. */
  isUnused(symbol: CodeSymbol | string, options: { transitive?: boolean } = {}): boolean {
    checkOptions('isUnused', options, { transitive: aBoolean });
    const node = this.#require(symbol);
    return this.#currentUsage().isUnused(node, options.transitive ?? false);
  }

  /** What the projects declare and never use, by file and line. */
  unused(options: UnusedOptions = {}): DefinitionRow[] {
    return listUnused(this.#store, () => this.#currentUsage(), options);
  }

  /** What the projects declare, with how often each is used, by full name. */
  definitions(options: DefinitionsOptions = {}): DefinitionRow[] {
    return listDefinitions(this.#store, options);
  }

  /** Every reference, by full name and then place; or those to one symbol, by place. */
  references(which: CodeSymbol | string | ReferencesOptions = {}): ReferenceRow[] {
    const isSymbol = typeof which === 'string' || which instanceof SymbolNode;
    return listReferences(this.#store, isSymbol ? { symbol: which } : (which as ReferencesOptions));
  }

  /** The references to libraries, and from one project to another, by full name and then place. */
  externalReferences(options: ExternalOptions = {}): ReferenceRow[] {
    return listExternal(this.#store, options);
  }

  /** A symbol or a reference as the row that a list would have for it. */
  describe(symbol: CodeSymbol | string): DefinitionRow;
  describe(reference: Reference): ReferenceRow;
  describe(subject: CodeSymbol | string | Reference): DefinitionRow | ReferenceRow {
    return subject instanceof ReferenceNode
      ? referenceRow(subject)
      : definitionRow(this.#require(subject as CodeSymbol), this.root);
  }

  /** Writes the table to a file, atomically. It holds the text of the projects' files. */
  save(path: string): void {
    checkArgument('path', path, aName);
    saveStore(this.#store, path);
  }

  #lookUp(symbol: CodeSymbol | string): SymbolNode | undefined {
    return onlyMatch(this.#store, symbol)?.symbol;
  }

  #require(symbol: CodeSymbol | string): SymbolNode {
    return requireMatch(this.#store, symbol).symbol;
  }

  #currentUsage(): Usage {
    if (this.#usage?.revision !== this.#store.revision) {
      this.#usage = new Usage(this.#store);
    }
    return this.#usage;
  }
}
