import type TS from 'typescript';
import { ts } from '../compiler.js';
import type { Binder } from '../scan/binder.js';
import { isAssignment } from '../scan/purity.js';
import { isInComment } from '../syntax.js';
import type { Exposure } from './exposure.js';
import type { Views } from './views.js';

/**
 * Types are structural, so a member can be used with no reference to it: by `JSON.stringify`, by
 * a computed key, or through another type that has a member of its name. This finds the places
 * where a class, an enumeration or a module is taken for something else.
 */
export class Flows {
  readonly #checker: TS.TypeChecker;

  constructor(
    private readonly binder: Binder,
    private readonly exposure: Exposure,
    private readonly views: Views,
  ) {
    this.#checker = binder.checker;
  }

  visit(node: TS.Node): void {
    const checker = this.#checker;
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      this.#arguments(node);
    } else if (ts.isAsExpression(node) || ts.isTypeAssertionExpression(node)) {
      this.#assertion(node);
    } else if (ts.isHeritageClause(node)) {
      this.#heritage(node);
    } else if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword) {
      this.views.take(checker.getTypeFromTypeNode(node.type), undefined);
    } else if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
      this.#typeArguments(node);
    } else if (ts.isBindingElement(node) && (node.dotDotDotToken || isComputed(node))) {
      this.views.take(checker.getTypeAtLocation(node.parent), undefined);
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
      this.views.take(whole, undefined);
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
          this.views.take(this.#checker.getTypeFromTypeNode(argument), undefined);
        }
      }
    }
  }

  #heritage(clause: TS.HeritageClause): void {
    const heir = this.binder.compilerSymbolOf(clause.parent);
    if (!heir) {
      return;
    }
    const owner = this.#checker.getDeclaredTypeOfSymbol(heir);
    for (const node of clause.types) {
      const base = this.#checker.getTypeAtLocation(node);
      if (clause.token === ts.SyntaxKind.ImplementsKeyword) {
        this.views.fit(owner, [base]);
      } else {
        this.views.follow(owner, base);
      }
    }
  }

  #into(value: TS.Expression, targets: () => (TS.Type | undefined)[]): void {
    const source = this.#checker.getTypeAtLocation(value);
    if (this.views.matters(source)) {
      for (const target of targets()) {
        this.views.take(source, target);
      }
    }
    if (source.getCallSignatures().length > 0) {
      this.#callback(value, source);
    }
  }

  /** Values go the other way into a function's parameters, as in `list.forEach(console.log)`. */
  #callback(value: TS.Expression, source: TS.Type): void {
    const checker = this.#checker;
    const callers = checker.getContextualType(value)?.getNonNullableType().getCallSignatures();
    const [given] = callers ?? [];
    for (const [index, parameter] of given?.parameters.entries() ?? []) {
      const passed = checker.getTypeOfSymbol(parameter);
      for (const { parameters } of this.views.matters(passed) ? source.getCallSignatures() : []) {
        const last = parameters.at(-1);
        const hasRest = (last?.valueDeclaration as TS.ParameterDeclaration)?.dotDotDotToken;
        const taker = parameters[index] ?? (hasRest ? last : undefined);
        if (taker) {
          this.views.take(passed, checker.getTypeOfSymbol(taker));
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
  if (
    ts.isReturnStatement(node) ||
    ts.isYieldExpression(node) ||
    ts.isJsxExpression(node) ||
    ts.isSatisfiesExpression(node)
  ) {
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
