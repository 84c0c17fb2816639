import type TS from 'typescript';
import { closure } from '../../collections.js';
import type { CodeSymbol } from '../../table/symbol.js';
import { ts } from '../compiler.js';
import { type Binder, isAmbientModule } from '../scan/binder.js';
import { isParameterProperty, nameNodeOf } from '../scan/declarations.js';
import { hasModifier, isDecorated } from '../syntax.js';

export function isClassMember(node: TS.Node): boolean {
  const holder = isParameterProperty(node) ? node.parent.parent : node.parent;
  return ts.isClassDeclaration(holder) || ts.isEnumDeclaration(holder);
}

/** Whether a declaration does its job even if nothing names it. */
export function isKeptByItsForm(node: TS.Node, symbol: CodeSymbol): boolean {
  const name = nameNodeOf(node);
  const isMember = ['method', 'property', 'accessor'].includes(symbol.kind);
  const isUsing = ts.isVariableDeclaration(node) && node.parent.flags & (ts.NodeFlags.Using ?? 0);
  // It is there to keep a property out of the rest.
  const isBesideRest =
    ts.isBindingElement(node) &&
    !node.dotDotDotToken &&
    (node.parent.elements.at(-1) as TS.BindingElement).dotDotDotToken;
  return Boolean(
    // The members of interfaces and literals describe data, which can be read in any way.
    (isMember && !isClassMember(node)) ||
      (isMember && (isDecorated(node.parent) || hasModifier(node, ts.ModifierFlags.Ambient))) ||
      (name && ts.isComputedPropertyName(name)) ||
      (symbol.isLocal && symbol.name.startsWith('_')) ||
      (isMember && hidesStaticMember(node, symbol)) ||
      isBesideRest ||
      isDecorated(node) ||
      isUsing ||
      ts.isFunctionExpression(node) ||
      ts.isClassExpression(node) ||
      isAmbientModule(node),
  );
}

/** Globals and the insides of `declare module`, which describe what is made elsewhere. */
export function isAmbientScope(node: TS.Node, binder: Binder): boolean {
  const file = node.getSourceFile();
  const isListed = (): boolean => binder.project.config.parsed.fileNames.includes(file.fileName);
  return (
    isAmbientModule(node) ||
    (node === file && file.isDeclarationFile && !(ts.isExternalModule(file) && isListed()))
  );
}

function ancestorsOf(heir: CodeSymbol): CodeSymbol[] {
  return [...closure(heir.bases, (each) => (each.isExternal ? [] : each.bases))];
}

/** A base that calls `this.create()` in a static method gets its heir's. */
function hidesStaticMember(node: TS.Node, { name, parent }: CodeSymbol): boolean {
  const isStatic = parent && hasModifier(node, ts.ModifierFlags.Static);
  return (isStatic ? ancestorsOf(parent) : []).some((base) =>
    base.children.some((member) => member.name === name),
  );
}

/** A library may call what its types do not declare, as it does a custom element's callbacks. */
export function extendsLibrary(symbol: CodeSymbol): boolean {
  return ancestorsOf(symbol).some(
    (base) => base.isExternal && (base.kind === 'class' || /Element$/.test(base.name)),
  );
}
