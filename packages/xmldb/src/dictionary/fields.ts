// How the attributes of a definition document match the properties of a definition.
import { XmlDbError, type XmlDbErrorCode } from '../errors.js';
import type { DefinitionKind } from './types.js';

export const SCHEMA_NAMESPACE = 'http://www.novell.com/XMLDatabase/Schema';

export interface Field {
  attribute: string;
  property: string;
  /** `reference` is a name or a number, and `option` is the word `abspos` or nothing. */
  form: 'text' | 'word' | 'words' | 'number' | 'flag' | 'reference' | 'option';
}

function field(attribute: string, property: string, form: Field['form']): Field {
  return { attribute, property, form };
}

const NAMED = [field('name', 'name', 'text'), field('DictNumber', 'number', 'number')];
const NAMESPACE = field('targetNameSpace', 'namespace', 'text');
const TYPE = field('type', 'type', 'word');
const STATE = field('State', 'state', 'word');
const ITEM = [...NAMED, NAMESPACE, TYPE, STATE];

export const FIELDS: Record<DefinitionKind | 'component', Field[]> = {
  element: [...ITEM, field('UniqueSubElements', 'uniqueSubElements', 'flag')],
  attribute: ITEM,
  collection: [...NAMED, field('EncId', 'encryption', 'reference')],
  prefix: NAMED,
  encryption: [...NAMED, TYPE, field('keySize', 'keySize', 'number')],
  index: [
    ...NAMED,
    field('CollectionName', 'collection', 'text'),
    field('CollectionNumber', 'collectionNumber', 'number'),
    field('Language', 'language', 'text'),
    field('IndexOptions', 'absolutePosition', 'option'),
    STATE,
  ],
  component: [
    ...NAMED,
    NAMESPACE,
    field('KeyComponent', 'key', 'number'),
    field('DataComponent', 'data', 'number'),
    field('IndexOn', 'on', 'word'),
    field('Required', 'required', 'flag'),
    field('Limit', 'limit', 'number'),
    field('CompareRules', 'rules', 'words'),
  ],
};

export const ROOT_NAMES: Record<DefinitionKind, string> = {
  element: 'element',
  attribute: 'attribute',
  prefix: 'Prefix',
  encryption: 'EncDef',
  collection: 'Collection',
  index: 'Index',
};

export const COMPONENT_NAMES = { element: 'ElementComponent', attribute: 'AttributeComponent' };

/** A definition refers only to kinds that come before its own. */
export const KINDS = Object.keys(ROOT_NAMES) as DefinitionKind[];

const ATTRIBUTES = new Map(
  Object.values(FIELDS).flatMap((fields) => fields.map((one) => [one.property, one.attribute])),
);

export function describeDefinition({ kind, name }: { kind: string; name?: unknown }): string {
  return typeof name === 'string' ? `${kind} ${JSON.stringify(name.slice(0, 100))}` : `the ${kind}`;
}

/** An error that names a field as both XML and an object have it. `subject` is its definition. */
export function fieldError(
  subject: string,
  property: string,
  problem: string,
  code: XmlDbErrorCode = 'INVALID_DEFINITION',
): XmlDbError {
  const attribute = ATTRIBUTES.get(property) ?? property;
  const name = attribute === property ? attribute : `${attribute} (${property})`;
  return new XmlDbError(code, `xflaim:${name} of ${subject} ${problem}`, { attribute });
}
