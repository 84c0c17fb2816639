import type TS from 'typescript';
import { remembered } from '../../collections.js';
import { ts } from '../compiler.js';
import type { Binder } from '../scan/binder.js';
import { isAssignment } from '../scan/purity.js';
import { hasModifier, isInComment } from '../syntax.js';
import type { Exposure } from './exposure.js';

/**
 * Types are structural, so a member can be used with no reference to it: by `JSON.stringify`, by
 * a computed key, or through another type that has a member of its name. This finds the places
 * where a class, an enumeration or a module is taken for something else.
 */
export class Flows {
  readonly #checker: TS.TypeChecker;
  readonly #seen = new Map<TS.Type, Set<TS.Type | undefined>>();
  readonly #owners = new Map<TS.Type, TS.Type[]>();

  constructor(
    private readonly binder: Binder,
    private readonly exposure: Exposure,
  ) {
    this.#checker = binder.checker;
  }

  visit(node: TS.Node): void {
    const checker = this.#checker;
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      this.#arguments(node);
    } else if (ts.isAsExpression(node) || ts.isTypeAssertionExpression(node)) {
      this.#assertion(node);
    } else if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword) {
      this.#flow(checker.getTypeFromTypeNode(node.type), undefined);
    } else if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
      this.#typeArguments(node);
    } else if (ts.isBindingElement(node) && (node.dotDotDotToken || isComputed(node))) {
      this.#flow(checker.getTypeAtLocation(node.parent), undefined);
    }
    const opaque = readAsAWhole(node);
    if (opaque) {
      this.#readWhole(checker.getTypeAtLocation(opaque), ts.isElementAccessExpression(node));
    }
    const given = valueGivenBy(node);
    if (given) {
      this.#into(given, () => {
        const expected = checker.getContextualType(given);
        return expected ? [expected] : [];
      });
    }
  }

  /** To index a list or a record reads none of the members of what it holds. */
  #readWhole(type: TS.Type, isIndexed: boolean): void {
    const whole = type.getNonNullableType();
    const isOwner = whole.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum);
    if (!isIndexed || isOwner || !(whole.getNumberIndexType() ?? whole.getStringIndexType())) {
      this.#flow(whole, undefined);
    }
  }

  #arguments(call: TS.CallExpression | TS.NewExpression): void {
    for (const [index, argument] of (call.arguments ?? []).entries()) {
      this.#into(argument, () => {
        const { declaration } = this.#checker.getResolvedSignature(call) ?? {};
        const parameter =
          declaration?.parameters[Math.min(index, declaration.parameters.length - 1)];
        const declared = parameter && this.#checker.getTypeAtLocation(parameter);
        const expected = this.#checker.getContextualType(argument);
        // Generic code sees only its own parameter, and may do anything with the value.
        const isGeneric = declared && this.#isOpenGeneric(declared);
        return [isGeneric ? undefined : expected];
      });
    }
  }

  /** The language's own containers, such as an array or a map, only hold what they are given. */
  #isOpenGeneric(declared: TS.Type): boolean {
    const { program } = this.binder.project;
    return [...this.exposure.types.within(declared)].some((type) => {
      const node = type.isTypeParameter() ? type.symbol?.declarations?.[0] : undefined;
      if (!node || !ts.isTypeParameterDeclaration(node)) {
        return false;
      }
      const isStandard = program.isSourceFileDefaultLibrary(node.getSourceFile());
      return !(isStandard && ts.isInterfaceDeclaration(node.parent));
    });
  }

  #assertion(node: TS.AssertionExpression): void {
    const target = this.#checker.getTypeAtLocation(node);
    this.#into(node.expression, () => [target]);
    // A value that is asserted to be of an enumeration may be any of its members.
    const source = this.exposure.types.within(this.#checker.getTypeAtLocation(node.expression));
    for (const type of this.exposure.types.within(target)) {
      if (type.flags & ts.TypeFlags.EnumLike && !source.has(type)) {
        this.exposure.exposeType(type);
      }
    }
  }

  /** A type such as `Pick<Shape, 'area'>` may take members by their names. */
  #typeArguments(node: TS.TypeReferenceNode | TS.ExpressionWithTypeArguments): void {
    if (node.typeArguments && !isInComment(node)) {
      const result = this.#checker.getTypeAtLocation(node);
      const isContainer = (result as TS.ObjectType).objectFlags & ts.ObjectFlags.Reference;
      if (!isContainer || this.exposure.types.isOwn(result.symbol)) {
        for (const argument of node.typeArguments) {
          this.#flow(this.#checker.getTypeFromTypeNode(argument), undefined);
        }
      }
    }
  }

  #into(value: TS.Expression, targets: () => (TS.Type | undefined)[]): void {
    const source = this.#checker.getTypeAtLocation(value);
    if (this.#ownersIn(source).length > 0) {
      for (const target of targets()) {
        this.#flow(source, target);
      }
    }
  }

  /** The project's classes, interfaces, enumeration objects and modules in a type. */
  #ownersIn(source: TS.Type): TS.Type[] {
    const { Class, Interface, Enum, ValueModule } = ts.SymbolFlags;
    return remembered(this.#owners, source, () =>
      [...this.exposure.types.within(source)].filter(
        ({ flags, symbol }) =>
          flags & ts.TypeFlags.Object &&
          symbol?.flags & (Class | Interface | Enum | ValueModule) &&
          this.exposure.types.isOwn(symbol),
      ),
    );
  }

  /** With no `target`, anything may be done with the value. */
  #flow(source: TS.Type, target: TS.Type | undefined): void {
    const targets = remembered(this.#seen, source, () => new Set());
    if (source === target || targets.has(target)) {
      return;
    }
    targets.add(target);
    const views = target ? [...this.exposure.types.within(target)] : [];
    const isOpaque = !target || views.some((view) => this.#isOpaque(view));
    const isGeneric = views.some(({ flags }) => flags & ts.TypeFlags.Instantiable);
    const named = new Set(views.map((view) => view.symbol));
    for (const owner of this.#ownersIn(source)) {
      if (named.has(owner.symbol) && !isOpaque) {
        continue;
      }
      const isObject = owner.symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
      const isLost = isOpaque || isGeneric || !isObject;
      if (isLost) {
        this.exposure.exposeType(owner);
      }
      this.#keepSeenThrough(owner, isLost ? [] : views);
    }
  }

  #isOpaque(type: TS.Type): boolean {
    const { Any, Unknown, NonPrimitive, Object: Structured } = ts.TypeFlags;
    if (type.flags & Structured) {
      const isEmpty = type.getProperties().length + type.getCallSignatures().length === 0;
      return isEmpty || type.symbol?.name === 'Object';
    }
    return (type.flags & (Any | Unknown | NonPrimitive)) !== 0;
  }

  /** Its fields, which may yet be serialised, and the methods that the other types name. */
  #keepSeenThrough(owner: TS.Type, views: TS.Type[]): void {
    const names = new Set(
      views
        .filter(({ flags }) => flags & ts.TypeFlags.Object)
        .flatMap((view) => view.getProperties().map(({ name }) => name)),
    );
    for (const member of owner.getProperties()) {
      const node = member.valueDeclaration;
      const isField = member.flags & ts.SymbolFlags.Property && !member.name.startsWith('#');
      if (isField || names.has(member.name)) {
        this.exposure.keep(member);
        const isHidden = node && hasModifier(node, ts.ModifierFlags.Private) && views.length > 0;
        if (this.exposure.types.isOwn(member) && !isHidden) {
          this.exposure.exposeType(this.#checker.getTypeOfSymbol(member));
        }
      }
    }
  }
}

function isComputed({ propertyName }: TS.BindingElement): boolean {
  return propertyName !== undefined && ts.isComputedPropertyName(propertyName);
}

/** The value whose members this node reads without naming them. */
function readAsAWhole(node: TS.Node): TS.Expression | undefined {
  const isWhole =
    ts.isSpreadAssignment(node) ||
    ts.isJsxSpreadAttribute(node) ||
    ts.isForInStatement(node) ||
    ts.isThrowStatement(node) ||
    (ts.isTemplateSpan(node) && ts.isTaggedTemplateExpression(node.parent.parent)) ||
    (ts.isElementAccessExpression(node) && !ts.isLiteralExpression(node.argumentExpression));
  return isWhole ? node.expression : undefined;
}

/** The value that this node hands to something that may have another type. */
function valueGivenBy(node: TS.Node): TS.Expression | undefined {
  if (ts.isReturnStatement(node) || ts.isYieldExpression(node) || ts.isJsxExpression(node)) {
    return node.expression;
  }
  if (ts.isArrowFunction(node)) {
    return ts.isBlock(node.body) ? undefined : node.body;
  }
  if (ts.isBinaryExpression(node)) {
    return isAssignment(node) ? node.right : undefined;
  }
  const isTyped =
    ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isPropertyDeclaration(node);
  if (isTyped) {
    return node.type && node.initializer;
  }
  return ts.isBindingElement(node) ? node.initializer : undefined;
}
