// Each axis visits nodes nearest first, until `visit` gives false.
import type { QueryNode } from './nodes.js';

type Visit = (node: QueryNode) => boolean;
type Walk = (node: QueryNode, visit: Visit) => boolean;

const descendant: Walk = (node, visit) =>
  node.children.every((child) => descendantOrSelf(child, visit));

const descendantOrSelf: Walk = (node, visit) => visit(node) && descendant(node, visit);

const subtreeBackwards: Walk = (node, visit) => {
  const stop = node.children.findLast((child) => !subtreeBackwards(child, visit));
  return stop === undefined && visit(node);
};

const ancestor: Walk = ({ parent }, visit) => !parent || ancestorOrSelf(parent, visit);

const ancestorOrSelf: Walk = (node, visit) => visit(node) && ancestor(node, visit);

function siblings(direction: 1 | -1): Walk {
  return ({ kind, parent, place }, visit) => {
    const all = parent && kind !== 'attribute' ? parent.children : [];
    for (let at = place + direction; at >= 0 && at < all.length; at += direction) {
      if (!visit(all[at])) {
        return false;
      }
    }
    return true;
  };
}

const followingSibling = siblings(1);
const precedingSibling = siblings(-1);

const following: Walk = (node, visit) =>
  // An element's content comes after its attributes.
  (node.kind !== 'attribute' || descendant(node.parent as QueryNode, visit)) &&
  ancestorOrSelf(node, (one) => followingSibling(one, (next) => descendantOrSelf(next, visit)));

const preceding: Walk = (node, visit) =>
  ancestorOrSelf(node, (one) => precedingSibling(one, (next) => subtreeBackwards(next, visit)));

export const AXES = {
  child: (node, visit) => node.children.every(visit),
  attribute: (node, visit) => node.attributes.every(visit),
  self: (node, visit) => visit(node),
  parent: ({ parent }, visit) => !parent || visit(parent),
  descendant,
  'descendant-or-self': descendantOrSelf,
  ancestor,
  'ancestor-or-self': ancestorOrSelf,
  'following-sibling': followingSibling,
  'preceding-sibling': precedingSibling,
  following,
  preceding,
} satisfies Record<string, Walk>;

export type Axis = keyof typeof AXES;

export function isAxis(name: string): name is Axis {
  return Object.hasOwn(AXES, name);
}
