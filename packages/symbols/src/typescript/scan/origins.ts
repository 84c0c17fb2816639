import type TS from 'typescript';
import { remembered } from '../../collections.js';
import type { CodeSymbol } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import { loadedBy, qualifierOf, withQualifiers } from '../syntax.js';
import type { Binder } from './binder.js';

/** The import by which a name comes from a library. With no `name` it is the whole module. */
export interface Origin {
  module: CodeSymbol;
  name?: string;
}

function importOf(node: TS.Node): { specifier?: TS.Node; name?: TS.Node } {
  if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node)) {
    const statement = ts.isImportSpecifier(node) ? node.parent.parent.parent : node.parent.parent;
    return { specifier: statement.moduleSpecifier, name: node.propertyName ?? node.name };
  }
  if (ts.isImportClause(node) || ts.isNamespaceExport(node)) {
    return { specifier: node.parent.moduleSpecifier };
  }
  if (ts.isNamespaceImport(node)) {
    return { specifier: node.parent.parent.moduleSpecifier };
  }
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    return { specifier: node.moduleReference.expression };
  }
  if (ts.isBindingElement(node) && ts.isVariableDeclaration(node.parent.parent)) {
    const specifier = loadedBy(node.parent.parent.initializer);
    return { specifier, name: node.propertyName ?? node.name };
  }
  return ts.isVariableDeclaration(node) ? { specifier: loadedBy(node.initializer) } : {};
}

/** Follows a name through the project's own re-exports to the library that it comes from. */
export function originOf(binder: Binder, symbol: TS.Symbol | undefined): Origin | undefined {
  const seen = new Set<TS.Symbol>();
  let alias = symbol;
  while (alias && alias.flags & ts.SymbolFlags.Alias && !seen.has(alias)) {
    seen.add(alias);
    const { specifier, name } = alias.declarations ? importOf(alias.declarations[0]) : {};
    const module = specifier && binder.libraries.entry((specifier as TS.StringLiteral).text);
    if (module) {
      const text = (name as TS.Identifier | undefined)?.text;
      return { module, name: text === 'default' ? undefined : text };
    }
    alias = binder.checker.getImmediateAliasedSymbol(alias);
  }
  return undefined;
}

function unknownMember(binder: Binder, parent: CodeSymbol, name: string): CodeSymbol {
  const { table, externalModules } = binder.workspace;
  return remembered(externalModules, `${parent.fullName}\0${name}`, () =>
    table.add({ name, kind: 'unknown', parent }),
  );
}

/** A library with no types still has users. Its symbols are known only by how they are named. */
export function untypedSymbol(binder: Binder, name: TS.Node): CodeSymbol | undefined {
  const { parent } = name;
  const names: string[] = [];
  let root = withQualifiers(name);
  for (let left = qualifierOf(root); left; left = qualifierOf(root)) {
    if (ts.isElementAccessExpression(root)) {
      return undefined;
    }
    names.push(
      ((root as TS.QualifiedName).right ?? (root as TS.PropertyAccessExpression).name).text,
    );
    root = left;
  }
  const isRenamed = (parent as TS.ImportSpecifier).propertyName === name;
  const binding = isRenamed ? (parent as TS.ImportSpecifier).name : root;
  if (!ts.isIdentifier(binding)) {
    return undefined;
  }
  const origin = originOf(
    binder,
    binder.checker.getShorthandAssignmentValueSymbol(binding.parent) ??
      binder.checker.getSymbolAtLocation(binding),
  );
  const path = origin?.name ? [origin.name, ...names.reverse()] : names.reverse();
  return origin && path.reduce((owner, step) => unknownMember(binder, owner, step), origin.module);
}
