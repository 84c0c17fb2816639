import type { Place } from '../errors.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

export interface Name {
  /** '' for none, like `namespace`. */
  prefix: string;
  name: string;
  namespace: string;
  /** In the dictionary. It is 0 until the document is admitted. */
  number: number;
}

export interface Attribute extends Name {
  kind: 'attribute';
  value: string;
}

export type Declaration = [prefix: string, namespace: string];

/** Its place is the end of its start tag, or zeros once it has been stored. */
export interface Element extends Name, Place {
  kind: 'element';
  declarations: readonly Declaration[];
  attributes: readonly Attribute[];
  children: Child[];
}

/** The value of an `instruction` or a `doctype` is all that is between its brackets. */
export interface Leaf {
  kind: 'text' | 'cdata' | 'comment' | 'instruction' | 'doctype';
  value: string;
}

export interface Document {
  kind: 'document';
  children: Child[];
}

export type Child = Element | Leaf;
export type Parent = Document | Element;
export type Node = Parent | Leaf | Attribute;

/** Shared by the many elements that have no attributes or declarations. */
export const NONE: readonly never[] = [];

export function qualifiedName({ prefix, name }: Pick<Name, 'prefix' | 'name'>): string {
  return prefix === '' ? name : `${prefix}:${name}`;
}

export function isText(node: Node): node is Leaf {
  return node.kind === 'text' || node.kind === 'cdata';
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

/** As in XPath: of an element, all the text within it. */
export function textOf(node: Node): string {
  if (node.kind !== 'element' && node.kind !== 'document') {
    return node.value;
  }
  let text = '';
  for (const child of node.children) {
    if (child.kind === 'element' || isText(child)) {
      text += textOf(child);
    }
  }
  return text;
}

/** In document order. */
export function forEachElement(parent: Parent, visit: (element: Element) => void): void {
  for (const child of parent.children) {
    if (child.kind === 'element') {
      visit(child);
      forEachElement(child, visit);
    }
  }
}

/** Adds to the text that ends `children`, if there is one. */
export function appendText(children: Child[], value: string): void {
  const last = children.at(-1);
  if (last?.kind === 'text') {
    last.value += value;
  } else if (value !== '') {
    children.push({ kind: 'text', value });
  }
}
