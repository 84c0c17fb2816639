// A document as XPath sees it: nodes have parents and an order, and no text touches other text.
import {
  type Attribute,
  appendText,
  type Child,
  type Document,
  NONE,
  type Node,
  textOf,
} from '../xml/tree.js';
import type { QueryMatch } from './types.js';

export type NodeKind = QueryMatch['kind'];

export interface QueryNode {
  kind: NodeKind;
  name: string;
  namespace: string;
  source: Node;
  parent: QueryNode | undefined;
  /** Its place in the document, and among its parent's children. */
  order: number;
  place: number;
  attributes: readonly QueryNode[];
  children: readonly QueryNode[];
}

function visibleChildren(children: Child[]): Child[] {
  if (!children.some(({ kind }) => kind === 'cdata' || kind === 'doctype')) {
    return children;
  }
  const visible: Child[] = [];
  for (const child of children) {
    if (child.kind === 'text' || child.kind === 'cdata') {
      appendText(visible, child.value);
    } else if (child.kind !== 'doctype') {
      visible.push(child);
    }
  }
  return visible;
}

export function rootOf(document: Document): QueryNode {
  let count = 0;
  function nodeOf(source: Node, parent: QueryNode | undefined, place: number): QueryNode {
    const isNamed = source.kind === 'element' || source.kind === 'attribute';
    const node: QueryNode = {
      kind: source.kind as NodeKind,
      name: isNamed ? source.name : '',
      namespace: isNamed ? source.namespace : '',
      source,
      parent,
      order: count++,
      place,
      attributes: NONE,
      children: NONE,
    };
    const inner = (one: Child | Attribute, index: number): QueryNode => nodeOf(one, node, index);
    if (source.kind === 'instruction') {
      [node.name] = source.value.split(' ', 1);
    }
    if (source.kind === 'element' && source.attributes.length > 0) {
      node.attributes = source.attributes.map(inner);
    }
    if (source.kind === 'element' || source.kind === 'document') {
      node.children = visibleChildren(source.children).map(inner);
    }
    return node;
  }
  return nodeOf(document, undefined, 0);
}

export function stringValue({ kind, name, source }: QueryNode): string {
  return kind === 'instruction' ? textOf(source).slice(name.length + 1) : textOf(source);
}

/** Each once. It may change `nodes`. */
export function inDocumentOrder(nodes: QueryNode[]): QueryNode[] {
  nodes.sort((a, b) => a.order - b.order);
  return nodes.filter((node, index) => index === 0 || node !== nodes[index - 1]);
}
