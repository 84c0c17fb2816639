export type Attributes = Record<string, string | number | undefined>;

/** An SVG element, in the form that Lucide's icons have. A string in place of children is its text. */
export type Shape = readonly [
  tag: string,
  attributes: Attributes,
  children?: readonly Drawing[] | string,
];

/** What is left out keeps its place, so that the shapes after it are not made again. */
export type Drawing = Shape | false | undefined;

const NAMESPACE = 'http://www.w3.org/2000/svg';
const EMPTY: Shape = ['g', {}];

export function group(attributes: Attributes, ...children: Drawing[]): Shape {
  return ['g', attributes, children];
}

export function path(d: string, attributes: Attributes = {}): Shape {
  return ['path', { d, ...attributes }];
}

export function circle(r: number, attributes: Attributes = {}): Shape {
  return ['circle', { r, ...attributes }];
}

export function moved(x: number, y: number, scale = 1): Attributes {
  return { transform: `translate(${x} ${y}) scale(${scale})` };
}

/** Makes `parent`'s children into `drawings`, and touches only what differs. It parses no markup. */
export function draw(parent: Element, drawings: readonly Drawing[]): void {
  for (const [index, drawing] of drawings.entries()) {
    const [tag, attributes, children = []] = drawing || EMPTY;
    let element = parent.children[index];
    if (element?.localName !== tag) {
      const fresh = parent.ownerDocument.createElementNS(NAMESPACE, tag);
      parent.insertBefore(fresh, element ?? null);
      element?.remove();
      element = fresh;
    }
    setAttributes(element, attributes);
    if (typeof children !== 'string') {
      draw(element, children);
    } else if (element.textContent !== children) {
      element.textContent = children;
    }
  }
  while (parent.children.length > drawings.length) {
    parent.lastElementChild?.remove();
  }
}

/** Replaces all but `style`. */
export function setAttributes(element: Element, attributes: Attributes): void {
  for (const name of element.getAttributeNames()) {
    if (attributes[name] === undefined && name !== 'style') {
      element.removeAttribute(name);
    }
  }
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && element.getAttribute(name) !== `${value}`) {
      element.setAttribute(name, `${value}`);
    }
  }
}
