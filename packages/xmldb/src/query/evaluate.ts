import type { Document } from '../xml/tree.js';
import { AXES } from './axes.js';
import type { Context } from './functions.js';
import { inDocumentOrder, type QueryNode, rootOf } from './nodes.js';
import type { Arithmetic, Expression, NodeTest, Path, Step } from './syntax.js';
import { asBoolean, asNumber, compare, type XPathValue } from './values.js';

const ARITHMETIC: Record<Arithmetic, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  div: (left, right) => left / right,
  mod: (left, right) => left % right,
};

function passes(node: QueryNode, { kind, name, namespace }: NodeTest): boolean {
  return (
    (kind === undefined || kind === node.kind) &&
    (name === undefined || name === node.name) &&
    (namespace === undefined || namespace === node.namespace)
  );
}

/** A step such as `following-sibling::a[1]` need not walk its whole axis. */
function mostNeeded([first]: Expression[]): number {
  const isPosition = first?.kind === 'literal' && typeof first.value === 'number';
  return isPosition ? (first.value as number) : Number.POSITIVE_INFINITY;
}

/** Runs queries on one document. */
export class Evaluator {
  readonly root: QueryNode;
  /** A path from the root is the same in every context, so a predicate walks it once. */
  readonly #absolutePaths = new Map<Path, QueryNode[]>();

  constructor(document: Document) {
    this.root = rootOf(document);
  }

  run(query: Expression): XPathValue {
    return this.#value(query, { node: this.root, position: 1, size: 1 });
  }

  #value(expression: Expression, context: Context): XPathValue {
    switch (expression.kind) {
      case 'literal':
        return expression.value;
      case 'path':
        return this.#path(expression, context);
      case 'or':
        return expression.operands.some((one) => asBoolean(this.#value(one, context)));
      case 'and':
        return expression.operands.every((one) => asBoolean(this.#value(one, context)));
      case 'union':
        return inDocumentOrder(expression.operands.flatMap((one) => this.#nodes(one, context)));
      case 'filter':
        return this.#filter(this.#nodes(expression.source, context), expression.predicates);
      case 'call': {
        const args = expression.args.map((one) => this.#value(one, context));
        return expression.target.run(args, context);
      }
      default: {
        const left = this.#value(expression.left, context);
        const right = this.#value(expression.right, context);
        return expression.kind === 'compare'
          ? compare(expression.operator, left, right)
          : ARITHMETIC[expression.operator](asNumber(left), asNumber(right));
      }
    }
  }

  /** The parser has checked that the expression gives nodes. */
  #nodes(expression: Expression, context: Context): QueryNode[] {
    return this.#value(expression, context) as QueryNode[];
  }

  #path(path: Path, context: Context): QueryNode[] {
    const { start, steps } = path;
    if (start !== 'root') {
      return this.#follow(
        start === 'context' ? [context.node] : this.#nodes(start, context),
        steps,
      );
    }
    const nodes = this.#absolutePaths.get(path) ?? this.#follow([this.root], steps);
    this.#absolutePaths.set(path, nodes);
    return nodes;
  }

  #follow(start: QueryNode[], steps: Step[]): QueryNode[] {
    return steps.reduce((nodes, step) => this.#step(nodes, step), start);
  }

  #step(from: QueryNode[], { axis, test, predicates }: Step): QueryNode[] {
    const most = mostNeeded(predicates);
    // On any other axis two nodes can reach the same one.
    const seen =
      axis === 'child' || axis === 'attribute' || from.length < 2 ? undefined : new Set();
    const reached: QueryNode[] = [];
    for (const origin of from) {
      const own: QueryNode[] = [];
      AXES[axis](origin, (node) => !passes(node, test) || own.push(node) < most);
      for (const node of this.#filter(own, predicates)) {
        if (!seen?.has(node)) {
          seen?.add(node);
          reached.push(node);
        }
      }
    }
    return reached.length > 1 ? inDocumentOrder(reached) : reached;
  }

  #filter(nodes: QueryNode[], predicates: Expression[]): QueryNode[] {
    let kept = nodes;
    for (const predicate of predicates) {
      const size = kept.length;
      kept = kept.filter((node, index) => {
        const value = this.#value(predicate, { node, position: index + 1, size });
        return typeof value === 'number' ? value === index + 1 : asBoolean(value);
      });
    }
    return kept;
  }
}
