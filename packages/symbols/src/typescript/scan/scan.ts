import type TS from 'typescript';
import type { ReferenceRole } from '../../table/reference.js';
import type { Span } from '../../table/source.js';
import type { CodeSymbol } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import {
  hasModifier,
  isInComment,
  isModuleSpecifier,
  isShorthandBinding,
  nameSpan,
  walk,
  withQualifiers,
} from '../syntax.js';
import type { OwnFile } from '../workspace.js';
import type { Binder } from './binder.js';
import { isDeclaration, nameNodeOf } from './declarations.js';
import { resolveAlias } from './libraries.js';
import { originOf, untypedSymbol } from './origins.js';
import { constructorsOf, expectedProperties, sharedProperty } from './properties.js';
import { isAssignedTo, isTypePosition, roleOf } from './roles.js';

/** A literal that names a property, as in `a['b']`, `T['b']` and `{ 'b': 1 }`. */
function isLiteralName(node: TS.Node): boolean {
  const { parent } = node;
  return (
    (parent as TS.NamedDeclaration).name === node ||
    (parent as TS.BindingElement).propertyName === node ||
    withQualifiers(node) !== node ||
    ts.isComputedPropertyName(parent) ||
    (ts.isLiteralTypeNode(parent) && ts.isIndexedAccessTypeNode(parent.parent))
  );
}

/** The compiler gives a symbol for the `param` of `@param`, `as const` and `new.target`. */
function isKeywordLike(node: TS.MemberName): boolean {
  const { parent } = node;
  return (
    (isInComment(node) && (parent as TS.JSDocTag).tagName === node) ||
    ts.isMetaProperty(parent) ||
    ts.isConstTypeReference(parent)
  );
}

/** `declare module 'x';`, from which every name leads to the module itself. */
function isBodiless({ valueDeclaration: node }: TS.Symbol): boolean {
  return node !== undefined && ts.isModuleDeclaration(node) && !node.body;
}

/** The class that a `this` in a static method or accessor stands for. */
function staticThisClass(node: TS.Node): TS.Node | undefined {
  const member = ts.findAncestor(
    node,
    (above) => ts.isFunctionLike(above) || ts.isClassLike(above),
  );
  const isStatic =
    member && ts.isClassElement(member) && hasModifier(member, ts.ModifierFlags.Static);
  return isStatic ? member.parent : undefined;
}

/** Records what every name in one file refers to. */
export class FileScan {
  readonly #checker: TS.TypeChecker;
  readonly #file: TS.SourceFile;
  readonly #path: string;
  #container: CodeSymbol;

  constructor(
    private readonly binder: Binder,
    private readonly own: OwnFile,
  ) {
    this.#checker = binder.checker;
    this.#file = own.file;
    this.#path = binder.workspace.pathOf(own.file);
    this.#container = own.module;
  }

  run(): void {
    walk(this.#file, this.own.module, (node, container) => {
      this.#container = container;
      if (node.kind <= ts.SyntaxKind.LastToken) {
        this.#token(node);
        return container;
      }
      const declared = isDeclaration(node) ? this.binder.declaredBy(node) : undefined;
      if (!declared) {
        return container;
      }
      if (!nameNodeOf(node)) {
        this.#container = declared;
        this.#nameless(node, declared);
      }
      const holdsCode = ts.isFunctionLike(node) || ts.isClassLike(node) || !declared.isLocal;
      return holdsCode && !declared.isExternal ? declared : container;
    });
  }

  #token(node: TS.Node): void {
    if (ts.isMemberName(node)) {
      if (!isKeywordLike(node)) {
        this.#name(node);
      }
    } else if (isModuleSpecifier(node)) {
      this.#specifier(node);
    } else if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) {
      if (isLiteralName(node)) {
        this.#name(node);
      }
    } else if (node.kind === ts.SyntaxKind.ThisKeyword) {
      const owner = staticThisClass(node);
      this.#record(node, (owner && this.binder.declaredBy(owner)) ?? [], 'implicit');
      this.#construction(node);
    } else if (node.kind === ts.SyntaxKind.SuperKeyword) {
      this.#construction(node);
    }
  }

  /** A constructor or a default export is found at its keyword. */
  #nameless(node: TS.Node, symbol: CodeSymbol): void {
    const keywords = [ts.SyntaxKind.ConstructorKeyword, ts.SyntaxKind.DefaultKeyword];
    const words = [...((node as TS.FunctionDeclaration).modifiers ?? []), ...node.getChildren()];
    const keyword = words.find((word) => keywords.includes(word.kind));
    if (keyword) {
      this.#record(keyword, symbol, 'declaration');
    }
  }

  #specifier(node: TS.StringLiteralLike): void {
    const symbol = this.#checker.getSymbolAtLocation(node);
    const entry = this.binder.libraries.entry(node.text);
    const role = ts.isExportDeclaration(node.parent) ? 'export' : 'import';
    this.#record(node, entry ?? this.binder.symbolsOf(symbol), role);
    const isForEffect = ts.isImportDeclaration(node.parent) && !node.parent.importClause;
    if (!symbol && !isForEffect) {
      this.#warnUnresolved(node);
    }
  }

  #warnUnresolved(node: TS.StringLiteralLike): void {
    const { warnings } = this.binder.workspace.table;
    const cause = `no types were found for ${node.text}, so some references may be missed`;
    if (!warnings.some(({ message }) => message.endsWith(cause))) {
      const line = this.#file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
      const message = `${this.#path}:${line}: ${cause}`;
      warnings.push({ code: 'UNRESOLVED_IMPORT', message, file: this.#path, line });
    }
  }

  #name(node: TS.Node & { text: string }): void {
    const isComputedLiteral = ts.isComputedPropertyName(node.parent) && !ts.isMemberName(node);
    const name = isComputedLiteral ? node.parent : node;
    const { parent } = name;
    const isDeclared = (parent as TS.NamedDeclaration).name === name && isDeclaration(parent);
    if (!isDeclared) {
      this.#use(node, this.#checker.getSymbolAtLocation(node));
      return;
    }
    const declared = this.binder.declaredBy(parent);
    if (!declared && !ts.isObjectLiteralElement(parent)) {
      // In JavaScript, `const a = require('a')` is an import.
      this.#use(node, this.#checker.getSymbolAtLocation(node), 'import');
      return;
    }
    if (ts.isShorthandPropertyAssignment(parent)) {
      this.#use(node, this.#checker.getShorthandAssignmentValueSymbol(parent));
    }
    this.#record(node, declared ?? [], 'declaration');
    this.#properties(node, parent, declared);
  }

  /** The other properties that the name in a declaration stands for. */
  #properties(name: TS.Node & { text: string }, node: TS.Node, declared?: CodeSymbol): void {
    const checker = this.#checker;
    const add = (symbols: (TS.Symbol | undefined)[], role: ReferenceRole): void => {
      const found = new Set(symbols.flatMap((symbol) => this.binder.symbolsOf(symbol)));
      this.#record(
        name,
        [...found].filter((symbol) => symbol !== declared),
        role,
      );
    };
    const holder = node.parent;
    if (isShorthandBinding(node)) {
      add([checker.getPropertyOfType(checker.getTypeAtLocation(holder), name.text)], 'read');
    } else if (ts.isObjectLiteralExpression(holder) && isAssignedTo(holder)) {
      const isPlain = ts.isIdentifier(name);
      add([isPlain ? checker.getPropertySymbolOfDestructuringAssignment(name) : undefined], 'read');
    } else if (ts.isObjectLiteralExpression(holder) || ts.isJsxAttributes(holder)) {
      add(expectedProperties(checker, holder, name.text), 'write');
    } else if (ts.isTypeElement(node)) {
      add([sharedProperty(checker, node, name.text)], 'implicit');
    }
  }

  #use(node: TS.Node, symbol: TS.Symbol | undefined, givenRole?: ReferenceRole): void {
    let symbols = this.binder.symbolsOf(symbol);
    const [first] = symbols;
    if (!first) {
      symbols = [untypedSymbol(this.binder, node) ?? []].flat();
    } else if (first.isExternal && (first.kind === 'library' || first.kind === 'module')) {
      // Several specifiers can lead to one module, as node:path and node:path/win32 do.
      const origin = originOf(this.binder, symbol);
      if (origin?.name === undefined) {
        symbols = origin ? [origin.module] : symbols;
      } else if (symbol && isBodiless(resolveAlias(this.#checker, symbol))) {
        symbols = [untypedSymbol(this.binder, node) ?? first];
      }
    }
    if (symbols.length === 0) {
      return;
    }
    const role = givenRole ?? roleOf(node);
    const isValueAndType = symbols.length === 2 && ['type', 'interface'].includes(symbols[1].kind);
    if (isValueAndType && isTypePosition(node)) {
      symbols = [symbols[1]];
    } else if (isValueAndType && !['import', 'export', 'documentation'].includes(role)) {
      symbols = [symbols[0]];
    }
    this.#record(node, symbols, role);
    if (role === 'write') {
      this.binder.workspace.reassigned.add(symbols[0]);
    } else if (role === 'construct') {
      this.#construction(node);
    }
  }

  #construction(name: TS.Node): void {
    const target = withQualifiers(name);
    const { parent } = target;
    const isSuperCall = name.kind === ts.SyntaxKind.SuperKeyword && ts.isCallExpression(parent);
    if ((isSuperCall || ts.isNewExpression(parent)) && parent.expression === target) {
      const nodes = [...constructorsOf(this.#checker, target)];
      const found = new Set(nodes.flatMap((node) => this.binder.declaredBy(node) ?? []));
      this.#record(name, [...found], 'construct');
    }
  }

  #record(node: TS.Node, symbols: CodeSymbol | CodeSymbol[], role: ReferenceRole): void {
    let span: Span | undefined;
    for (const symbol of Array.isArray(symbols) ? symbols : [symbols]) {
      span ??= nameSpan(node, this.#file);
      const { start, end } = span;
      const [container, file] = [this.#container, this.#path];
      this.binder.workspace.table.addReference({ symbol, container, role, file, start, end });
    }
  }
}
