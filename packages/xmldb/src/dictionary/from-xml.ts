import { aString, describeValue } from '@kit/internal';
import { checkOptions, errorAt, XmlDbError } from '../errors.js';
import type { XmlSource } from '../xml/decode.js';
import { parseXml } from '../xml/parse.js';
import { type Element, isBlank, isText, qualifiedName, XML_NAMESPACE } from '../xml/tree.js';
import { checkDefinition } from './check.js';
import {
  COMPONENT_NAMES,
  describeDefinition,
  FIELDS,
  type Field,
  fieldError,
  ROOT_NAMES,
  SCHEMA_NAMESPACE,
} from './fields.js';
import type { Definition, DefinitionKind } from './types.js';

const YES = ['yes', 'true', 'on', '1', 'enable'];
const NO = ['no', 'false', 'off', '0', 'disable'];

function isSameWord(first: string, second: string): boolean {
  return first.toLowerCase() === second.toLowerCase();
}

function kindOf<Kind extends string>(element: Element, names: Record<Kind, string>): Kind {
  const kinds = Object.keys(names) as Kind[];
  const kind = kinds.find((one) => isSameWord(names[one], element.name));
  if (kind === undefined || element.namespace !== SCHEMA_NAMESPACE) {
    const expected = `${Object.values(names).join(', ')}, in the namespace ${SCHEMA_NAMESPACE}`;
    const problem = `<${qualifiedName(element)}> must be one of ${expected}`;
    throw errorAt('INVALID_DEFINITION', element, problem);
  }
  return kind;
}

/** What is not valid stays text, for the check of the whole definition to refuse. */
function fieldValue({ form, property }: Field, text: string, subject: string): unknown {
  const word = text.trim().toLowerCase();
  const choices = form === 'flag' ? [...YES, ...NO] : ['abspos', ''];
  if ((form === 'flag' || form === 'option') && !choices.includes(word)) {
    const expected = choices.filter(Boolean).join(', ');
    throw fieldError(subject, property, `must be one of ${expected}; got ${describeValue(text)}`);
  }
  const number = /^\d+$/.test(word) ? Number(word) : text;
  return {
    text,
    word,
    words: word.split(/[\s,]+/).filter(Boolean),
    number,
    reference: number,
    flag: YES.includes(word),
    option: word !== '',
  }[form];
}

function readFields(element: Element, kind: string, fields: Field[]): Record<string, unknown> {
  const name = element.attributes.find((attribute) => isSameWord(attribute.name, 'name'))?.value;
  const subject = describeDefinition({ kind, name });
  const values: Record<string, unknown> = {};
  for (const attribute of element.attributes.filter((one) => one.namespace !== XML_NAMESPACE)) {
    const isOurs = attribute.namespace === SCHEMA_NAMESPACE || attribute.namespace === '';
    const found = fields.find((one) => isOurs && isSameWord(one.attribute, attribute.name));
    if (!found) {
      const known = fields.map((one) => one.attribute).join(', ');
      const message = `${subject} cannot have ${qualifiedName(attribute)}; it takes ${known}`;
      throw new XmlDbError('INVALID_DEFINITION', message, { attribute: attribute.name });
    }
    if (found.property in values) {
      throw fieldError(subject, found.property, 'is given twice');
    }
    values[found.property] = fieldValue(found, attribute.value, subject);
  }
  return values;
}

function childrenOf(element: Element, mayHaveSome: boolean): Element[] {
  const children = element.children.filter((child) => child.kind === 'element');
  const hasText = element.children.some((child) => isText(child) && !isBlank(child.value));
  if (hasText || (children.length > 0 && !mayHaveSome)) {
    const problem = `<${qualifiedName(element)}> cannot hold ${hasText ? 'text' : 'elements'}`;
    throw errorAt('INVALID_DEFINITION', element, problem);
  }
  return children;
}

function readComponent(element: Element): object {
  const kind = kindOf(element, COMPONENT_NAMES);
  const components = childrenOf(element, kind === 'element').map(readComponent);
  return {
    kind,
    ...readFields(element, 'component', FIELDS.component),
    ...(components.length > 0 && { components }),
  };
}

/**
 * Reads a definition document, and checks all that can be without a database.
 *
 * @throws {XmlDbError} `INVALID_DEFINITION`, `MALFORMED_XML`
 */
export function parseDefinition(xml: XmlSource, options: { encoding?: string } = {}): Definition {
  checkOptions('parseDefinition', options, { encoding: aString });
  const { children } = parseXml(xml, options.encoding);
  const root = children.find((child) => child.kind === 'element') as Element;
  const kind: DefinitionKind = kindOf(root, ROOT_NAMES);
  const components = childrenOf(root, kind === 'index').map(readComponent);
  const fields = readFields(root, kind, FIELDS[kind]);
  return checkDefinition({ kind, ...fields, ...(kind === 'index' && { components }) });
}
