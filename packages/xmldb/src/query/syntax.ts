// A parsed query. Parameters have become literals, so the type of each part is known.
import type { Axis } from './axes.js';
import type { XPathFunction } from './functions.js';
import type { NodeKind } from './nodes.js';
import type { Comparison, Scalar } from './values.js';

/** What is left out matches anything. */
export interface NodeTest {
  kind?: NodeKind;
  name?: string;
  namespace?: string;
}

export interface Step {
  axis: Axis;
  test: NodeTest;
  predicates: Expression[];
}

export interface Path {
  kind: 'path';
  start: 'root' | 'context' | Expression;
  steps: Step[];
}

export type Arithmetic = '+' | '-' | '*' | 'div' | 'mod';

export type Expression =
  | Path
  | { kind: 'literal'; value: Scalar }
  | { kind: 'or' | 'and' | 'union'; operands: Expression[] }
  | { kind: 'compare'; operator: Comparison; left: Expression; right: Expression }
  | { kind: 'arithmetic'; operator: Arithmetic; left: Expression; right: Expression }
  | { kind: 'call'; name: string; target: XPathFunction; args: Expression[] }
  | { kind: 'filter'; source: Expression; predicates: Expression[] };

export function givesNodes({ kind }: Expression): boolean {
  return kind === 'path' || kind === 'union' || kind === 'filter';
}
