// Holds a parsed document to the dictionary, and numbers its names.
import { describeValue } from '@kit/internal';
import type { Dictionary } from '../dictionary/dictionary.js';
import type { ItemEntry } from '../dictionary/entries.js';
import { describeItem, refusal, useItem } from '../dictionary/items.js';
import { EXPECTED, valueFrom } from '../dictionary/values.js';
import {
  type Attribute,
  type Document,
  type Element,
  forEachElement,
  isBlank,
  isText,
  textOf,
} from '../xml/tree.js';

function valueProblem(node: Element | Attribute, { type }: ItemEntry): string | undefined {
  if (type === 'nodata') {
    const hasText = (node as Element).children.some((one) => isText(one) && !isBlank(one.value));
    return hasText ? 'is of the type nodata, and cannot hold text' : undefined;
  }
  const text = type === 'string' ? '' : textOf(node);
  return isBlank(text) || valueFrom(text, type) !== undefined
    ? undefined
    : `is of the type ${type}, and must be ${EXPECTED[type]}; got ${describeValue(text)}`;
}

/** White space between its children is only layout, and is allowed. */
function uniquenessProblem({ children }: Element): string | undefined {
  const seen = new Set<string>();
  for (const child of children) {
    if (child.kind === 'element') {
      const name = `${child.name} ${child.namespace}`;
      if (seen.has(name)) {
        return `has UniqueSubElements, but holds ${describeItem(child)} twice`;
      }
      seen.add(name);
    } else if (child.kind !== 'text' || !isBlank(child.value)) {
      return `has UniqueSubElements, and can hold only elements; got ${child.kind}`;
    }
  }
  return undefined;
}

/** In words, how a node breaks its definition, if it does. */
export function problemOf(node: Element | Attribute, entry: ItemEntry): string | undefined {
  const problem =
    valueProblem(node, entry) ??
    (entry.uniqueSubElements ? uniquenessProblem(node as Element) : undefined);
  return problem && `${describeItem(entry)} ${problem}`;
}

/** It needs a transaction, since a document may be refused after it has defined some names. */
export function admit(document: Document, dictionary: Dictionary, defineNames: boolean): void {
  function admitNode(node: Element | Attribute, element: Element): void {
    const entry = useItem(dictionary, node, defineNames, element);
    const problem = problemOf(node, entry);
    if (problem) {
      throw refusal('INVALID_DOCUMENT', element, problem);
    }
    node.number = entry.number;
  }

  function admitPrefix(name: string, element: Element): void {
    if (name === '' || name === 'xml' || dictionary.named('prefix', name)) {
      return;
    }
    if (!defineNames) {
      throw refusal('UNDEFINED_NAME', element, `the prefix ${name} is not defined`);
    }
    const number = dictionary.freeNumber('prefix');
    dictionary.put({ kind: 'prefix', name: structuredClone(name), number });
  }

  forEachElement(document, (element) => {
    for (const [prefix] of element.declarations) {
      admitPrefix(prefix, element);
    }
    admitNode(element, element);
    for (const attribute of element.attributes) {
      admitNode(attribute, element);
    }
  });
}
