import type TS from 'typescript';
import { ts } from '../compiler.js';

type Literal = TS.ObjectLiteralExpression | TS.JsxAttributes;

/** The language service uses this method too, but it is not in the published types. */
interface Discriminating {
  isTypeInvalidDueToUnionDiscriminant?(type: TS.Type, literal: Literal): boolean;
}

/** The properties that a key of an object literal, or a JSX attribute, gives a value to. */
export function expectedProperties(
  checker: TS.TypeChecker,
  literal: Literal,
  name: string,
): TS.Symbol[] {
  const expected = checker.getContextualType(literal);
  if (!expected) {
    return [];
  }
  const choices = expected.isUnion() ? expected.types : [expected];
  const isRuledOut = (checker as Discriminating).isTypeInvalidDueToUnionDiscriminant;
  const possible =
    choices.length > 1 ? choices.filter((type) => !isRuledOut?.(type, literal)) : choices;
  const found = (possible.length > 0 ? possible : choices).flatMap(
    (type) => type.getProperty(name) ?? [],
  );
  const shared = found.length === 0 ? expected.getProperty(name) : undefined;
  return shared ? [shared] : found;
}

/** In `{ kind: 'a' } | { kind: 'b' }` the two declarations of `kind` make one property. */
export function sharedProperty(
  checker: TS.TypeChecker,
  member: TS.Node,
  name: string,
): TS.Symbol | undefined {
  const { parent } = member;
  if (!ts.isTypeLiteralNode(parent) || !ts.isUnionTypeNode(parent.parent)) {
    return undefined;
  }
  return checker.getPropertyOfType(checker.getTypeFromTypeNode(parent.parent), name);
}

/** The constructors that `new` may run for a class, which may be inherited. */
export function constructorsOf(checker: TS.TypeChecker, target: TS.Node): Set<TS.Node> {
  const signatures = checker.getTypeAtLocation(target).getConstructSignatures();
  const declarations = signatures.flatMap(({ declaration }) => declaration ?? []);
  return new Set(declarations.filter(ts.isConstructorDeclaration));
}
