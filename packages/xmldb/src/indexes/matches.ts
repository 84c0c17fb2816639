// Finds the sets of nodes that go together in an index's keys.
import type { ComponentEntry } from '../dictionary/entries.js';
import {
  type Attribute,
  type Document,
  type Element,
  forEachElement,
  NONE,
  type Node,
  type Parent,
} from '../xml/tree.js';

/** The node that was chosen for each component, as a list that shares its tail with others. */
export type Match =
  { component: ComponentEntry; node: Element | Attribute; rest: Match } | undefined;

function isOf({ kind, number }: ComponentEntry, node: Node): node is Element | Attribute {
  return node.kind === kind && (node as Element | Attribute).number === number;
}

function candidatesIn({ kind }: ComponentEntry, parent: Parent): readonly Node[] {
  if (kind === 'element') {
    return parent.children;
  }
  return parent.kind === 'element' ? parent.attributes : NONE;
}

function joined(first: Match, second: Match): Match {
  return first
    ? { component: first.component, node: first.node, rest: joined(first.rest, second) }
    : second;
}

const NOTHING_CHOSEN: readonly Match[] = [undefined];

function combined(earlier: readonly Match[], later: Match[]): Match[] {
  const matches: Match[] = [];
  for (const rest of earlier) {
    for (const match of later) {
      matches.push(rest ? joined(match, rest) : match);
    }
  }
  return matches;
}

/** Every way to choose, for each of some siblings, one child of `parent`: or none, if it has none. */
function matchesIn(
  components: ComponentEntry[],
  parent: Parent,
  check: (count: number) => void,
): readonly Match[] {
  let matches = NOTHING_CHOSEN;
  for (const component of components) {
    const own: Match[] = [];
    for (const node of candidatesIn(component, parent)) {
      if (isOf(component, node)) {
        const below =
          node.kind === 'element' ? matchesIn(component.components, node, check) : NOTHING_CHOSEN;
        check((own.length + below.length) * matches.length);
        for (const rest of below) {
          own.push({ component, node, rest });
        }
      }
    }
    if (own.length > 0) {
      matches = combined(matches, own);
    }
  }
  return matches;
}

/**
 * Siblings in the definition share a parent, and the top ones may be at any depth. `check` hears
 * how many matches there will be at least, before they are made.
 */
export function matchesOf(
  components: ComponentEntry[],
  document: Document,
  check: (count: number) => void,
): Match[] {
  const all: Match[] = [];
  function addFrom(parent: Parent): void {
    for (const match of matchesIn(components, parent, (count) => check(all.length + count))) {
      if (match) {
        all.push(match);
      }
    }
  }
  addFrom(document);
  forEachElement(document, addFrom);
  return all;
}
