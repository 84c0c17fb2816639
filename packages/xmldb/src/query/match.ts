import { toXml } from '../xml/serialize.js';
import type { Element, Node } from '../xml/tree.js';
import { type QueryNode, stringValue } from './nodes.js';
import type { QueryMatch } from './types.js';

function withInheritedNamespaces(node: QueryNode): Node {
  if (node.source.kind !== 'element') {
    return node.source;
  }
  const inScope = new Map<string, string>();
  for (let one = node; one.kind === 'element'; one = one.parent as QueryNode) {
    for (const [prefix, namespace] of (one.source as Element).declarations) {
      inScope.set(prefix, inScope.get(prefix) ?? namespace);
    }
  }
  return { ...node.source, declarations: [...inScope].filter(([, namespace]) => namespace !== '') };
}

/** Its text and XML are made when they are read, since matches can lie within each other. */
export function matchOf(id: number, node: QueryNode): QueryMatch {
  return {
    id,
    kind: node.kind,
    name: node.name,
    namespace: node.namespace,
    get text() {
      return stringValue(node);
    },
    get xml() {
      return toXml(withInheritedNamespaces(node));
    },
  };
}
