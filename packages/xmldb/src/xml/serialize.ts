import { type Element, type Node, qualifiedName } from './tree.js';

// A parser would turn a bare CR into LF, and in an attribute any white space into a space.
const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

function escaped(text: string, pattern: RegExp): string {
  return text.search(pattern) < 0 ? text : text.replace(pattern, (found) => ESCAPES[found]);
}

export function attributeXml(name: string, value: string): string {
  return `${name}="${escaped(value, /[&<"\t\n\r]/g)}"`;
}

function elementXml(element: Element): string {
  const name = qualifiedName(element);
  let xml = `<${name}`;
  for (const [prefix, namespace] of element.declarations) {
    xml += ` ${attributeXml(prefix === '' ? 'xmlns' : `xmlns:${prefix}`, namespace)}`;
  }
  for (const attribute of element.attributes) {
    xml += ` ${toXml(attribute)}`;
  }
  if (element.children.length === 0) {
    return `${xml}/>`;
  }
  xml += '>';
  for (const child of element.children) {
    xml += toXml(child);
  }
  return `${xml}</${name}>`;
}

export function toXml(node: Node): string {
  switch (node.kind) {
    case 'document':
      return node.children.map(toXml).join('\n');
    case 'element':
      return elementXml(node);
    case 'attribute':
      return attributeXml(qualifiedName(node), node.value);
    case 'text':
      return escaped(node.value, /[&<>\r]/g);
    case 'cdata':
      return `<![CDATA[${node.value}]]>`;
    case 'comment':
      return `<!--${node.value}-->`;
    case 'instruction':
      return `<?${node.value}?>`;
    case 'doctype':
      return `<!DOCTYPE${node.value}>`;
  }
}
