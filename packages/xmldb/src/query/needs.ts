// Works out what a document must hold for a query to be true of it. That is never the whole
// condition, so each candidate is still tested.
import type { ItemName } from '../dictionary/items.js';
import type { Expression, Step } from './syntax.js';
import { asNumber, asString, type Comparison, type Scalar } from './values.js';

export type Condition =
  | { is: 'present' }
  | { is: 'equal' | 'containing' | 'starting'; text: string }
  | { is: 'between'; least?: number; most?: number };

/** A node's name, after those of as many of its ancestors as are known. */
export type Chain = ItemName[];

/** `all` of nothing is no need, and `any` is never empty. */
export type Need =
  { kind: 'all' | 'any'; needs: Need[] } | { kind: 'node'; chain: Chain; condition: Condition };

const NO_NEED: Need = { kind: 'all', needs: [] };

/** No index's path is longer. */
const LONGEST_CHAIN = 100;

function chainAfter(chain: Chain, { axis, test: { kind, name, namespace } }: Step): Chain {
  if (
    (kind !== 'element' && kind !== 'attribute') ||
    name === undefined ||
    namespace === undefined
  ) {
    return axis === 'self' ? chain : [];
  }
  const ancestors = axis === 'child' || axis === 'attribute' ? chain.slice(-LONGEST_CHAIN) : [];
  return [...ancestors, { kind, name, namespace }];
}

/** For `nodes` to give one that meets `condition`. */
function needOfNodes(nodes: Expression, context: Chain, condition?: Condition): Need {
  if (nodes.kind === 'union') {
    return {
      kind: 'any',
      needs: nodes.operands.map((one) => needOfNodes(one, context, condition)),
    };
  }
  if (nodes.kind === 'filter') {
    const tests = nodes.predicates.map((predicate) => needOf(predicate, []));
    return { kind: 'all', needs: [needOfNodes(nodes.source, context, condition), ...tests] };
  }
  if (nodes.kind !== 'path') {
    return NO_NEED;
  }
  const needs = typeof nodes.start === 'object' ? [needOfNodes(nodes.start, context)] : [];
  let chain = nodes.start === 'context' ? context : [];
  let parent: Chain = [];
  for (const step of nodes.steps) {
    parent = step.axis === 'child' && step.test.kind === 'text' ? chain : [];
    chain = chainAfter(chain, step);
    needs.push({ kind: 'node', chain, condition: { is: 'present' } });
    for (const predicate of step.predicates) {
      needs.push(needOf(predicate, chain));
    }
  }
  if (condition) {
    needs.push({ kind: 'node', chain, condition });
  }
  if (condition && 'text' in condition) {
    // An element's value has each of its text nodes within it.
    needs.push({ kind: 'node', chain: parent, condition: { ...condition, is: 'containing' } });
  }
  return { kind: 'all', needs };
}

function conditionOf(
  operator: Comparison,
  value: Scalar,
  isFlipped: boolean,
): Condition | undefined {
  if (operator === '!=') {
    return undefined;
  }
  if (operator === '=' && typeof value === 'string') {
    return { is: 'equal', text: value };
  }
  const number = asNumber(value);
  if (operator === '=') {
    return { is: 'between', least: number, most: number };
  }
  const isUpperBound = operator.startsWith('<') !== isFlipped;
  return isUpperBound ? { is: 'between', most: number } : { is: 'between', least: number };
}

export function needOf(expression: Expression, context: Chain): Need {
  switch (expression.kind) {
    case 'and':
    case 'or': {
      const needs = expression.operands.map((operand) => needOf(operand, context));
      return { kind: expression.kind === 'and' ? 'all' : 'any', needs };
    }
    case 'compare': {
      const { operator, left, right } = expression;
      const [nodes, other] = left.kind === 'literal' ? [right, left] : [left, right];
      // No nodes at all are equal to false.
      return other.kind === 'literal' && typeof other.value !== 'boolean'
        ? needOfNodes(nodes, context, conditionOf(operator, other.value, other === left))
        : NO_NEED;
    }
    case 'call': {
      const [nodes, part] = expression.args;
      const text = part?.kind === 'literal' ? asString(part.value) : '';
      const is = expression.name === 'contains' ? 'containing' : 'starting';
      const isSearch = text !== '' && ['contains', 'starts-with'].includes(expression.name);
      return isSearch ? needOfNodes(nodes, context, { is, text }) : NO_NEED;
    }
    default:
      return needOfNodes(expression, context);
  }
}
