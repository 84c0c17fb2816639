// The rules of a definition that need no database.
import {
  aBoolean,
  anIntegerBetween,
  describeValue,
  isRecord,
  oneOf,
  type Rule,
} from '@kit/internal';
import { XmlDbError } from '../errors.js';
import { formatLimit, LIMITS } from '../limits.js';
import { isLocalName, isXmlText } from '../xml/names.js';
import { describeDefinition, FIELDS, fieldError, KINDS } from './fields.js';
import { isLanguage } from './languages.js';
import type { Definition, DefinitionKind, IndexComponent, IndexDefinition } from './types.js';

export const STATES = ['active', 'checking', 'unused', 'purge'];

const INDEX_RULES = (
  'caseinsensitive whitespaceasspace minspaces ignoreleadingspaces ignoretrailingspaces ' +
  'nospaces nounderscore nounderscores nodashes sortdescending sortmissinghigh'
).split(' ');

function text(what: string, longest: number, test: (text: string) => boolean): Rule {
  return {
    expected: `${what}, of at most ${formatLimit(longest)} characters`,
    accepts: (value) => typeof value === 'string' && value.length <= longest && test(value),
  };
}

const aTitle = text(
  'text that is not empty',
  LIMITS.nameLength,
  (one) => one !== '' && isXmlText(one),
);
const anXmlName = text('an XML name with no prefix', LIMITS.nameLength, isLocalName);
const aNamespace = text('a URI', LIMITS.namespaceLength, isXmlText);
const aNumber = anIntegerBetween(0, LIMITS.number);
const aPlace = anIntegerBetween(1, LIMITS.components);
const aList: Rule = { expected: 'an array', accepts: Array.isArray };

const ITEM = { name: anXmlName, number: aNumber, namespace: aNamespace, state: oneOf(STATES) };
const TYPES = ['string', 'integer', 'binary'];

const RULES: Record<DefinitionKind | 'component', Record<string, Rule>> = {
  element: { ...ITEM, type: oneOf([...TYPES, 'nodata']), uniqueSubElements: aBoolean },
  attribute: { ...ITEM, type: oneOf(TYPES) },
  prefix: { name: anXmlName, number: aNumber },
  collection: {
    name: aTitle,
    number: aNumber,
    encryption: {
      expected: "an encryption definition's name or number",
      accepts: (value) => aTitle.accepts(value) || aNumber.accepts(value),
    },
  },
  encryption: { name: aTitle, number: aNumber, type: oneOf(['aes', 'des3']), keySize: aNumber },
  index: {
    name: aTitle,
    number: aNumber,
    collection: aTitle,
    collectionNumber: aNumber,
    language: { expected: 'a language that this runtime can sort', accepts: isLanguage },
    absolutePosition: aBoolean,
    state: oneOf(['online', 'offline', 'suspended']),
    components: aList,
  },
  component: {
    name: anXmlName,
    number: aNumber,
    namespace: aNamespace,
    key: aPlace,
    data: aPlace,
    on: oneOf(['value', 'presence', 'substring', 'eachword', 'metaphone']),
    required: aBoolean,
    limit: anIntegerBetween(1, 2 ** 31),
    rules: {
      expected: `a list of any of ${INDEX_RULES.join(', ')}`,
      accepts: (value) => Array.isArray(value) && value.every((one) => INDEX_RULES.includes(one)),
    },
    components: aList,
  },
};

function invalid(message: string, attribute?: string): XmlDbError {
  return new XmlDbError('INVALID_DEFINITION', message, { attribute });
}

function checkFields(source: object, kind: keyof typeof RULES, subject: string): void {
  for (const [property, value] of Object.entries(source)) {
    if (value === undefined || property === 'kind') {
      continue;
    }
    if (!Object.hasOwn(RULES[kind], property)) {
      const known = FIELDS[kind].map((field) => field.property).join(', ');
      throw invalid(
        `${subject} cannot have ${describeValue(property)}; it takes ${known}`,
        property,
      );
    }
    const { accepts, expected } = RULES[kind][property];
    if (!accepts(value)) {
      const shown = Array.isArray(value) ? value.join(' ') : value;
      throw fieldError(subject, property, `must be ${expected}; got ${describeValue(shown)}`);
    }
  }
}

export function describeComponent({ name, number }: IndexComponent, index: string): string {
  return `component ${describeValue(name ?? number)} of ${index}`;
}

function checkComponent(component: IndexComponent, index: string): void {
  if (!isRecord(component) || (component.kind !== 'element' && component.kind !== 'attribute')) {
    throw invalid(`each component of ${index} must be of the kind "element" or "attribute"`);
  }
  if (component.name === undefined && !component.number) {
    throw fieldError(`a component of ${index}`, 'name', 'or its DictNumber must be given');
  }
  const subject = describeComponent(component, index);
  checkFields(component, 'component', subject);
  const isPath = component.components !== undefined && component.components.length > 0;
  if (component.kind === 'attribute' && isPath) {
    throw invalid(`${subject} is an AttributeComponent, which cannot hold components`);
  }
  if (component.key === undefined && component.data === undefined && !isPath) {
    const problem = 'must be given, unless it has a DataComponent or components of its own';
    throw fieldError(subject, 'key', problem);
  }
}

function checkSequence(all: IndexComponent[], property: 'key' | 'data', index: string): number {
  const places = all.flatMap((component) => component[property] ?? []).sort((a, b) => a - b);
  if (places.some((place, position) => place !== position + 1)) {
    const problem = `must run from 1 with no gap or repeat; got ${places.join(', ')}`;
    throw fieldError(`the components of ${index}`, property, problem);
  }
  return places.length;
}

function checkIndex({ components = [] }: IndexDefinition, index: string): void {
  const all = [...components];
  for (const component of all) {
    if (all.length > LIMITS.components) {
      throw invalid(`${index} can have at most ${LIMITS.components} components`);
    }
    checkComponent(component, index);
    all.push(...(component.components ?? []).slice(0, LIMITS.components));
  }
  checkSequence(all, 'data', index);
  const keys = checkSequence(all, 'key', index);
  if (keys === 0 || keys > LIMITS.keyComponents) {
    const problem = `must be given for 1 to ${LIMITS.keyComponents} of them`;
    throw fieldError(`the components of ${index}`, 'key', problem);
  }
}

export function checkDefinition(given: unknown): Definition {
  if (!isRecord(given) || !KINDS.includes(given.kind as DefinitionKind)) {
    const expected = `XML, or an object whose kind is one of ${KINDS.join(', ')}`;
    const got = describeValue(isRecord(given) ? given.kind : given);
    throw invalid(`a definition must be ${expected}; got ${got}`);
  }
  const definition = given as unknown as Definition;
  const subject = describeDefinition(definition);
  checkFields(definition, definition.kind, subject);
  if (definition.name === undefined) {
    throw fieldError(subject, 'name', 'must be given');
  }
  if (definition.kind === 'index') {
    checkIndex(definition, subject);
  } else if (definition.kind === 'encryption') {
    const { type, keySize } = definition;
    if (type === undefined) {
      throw fieldError(subject, 'type', 'must be given');
    }
    const sizes = type === 'aes' ? [128, 192, 256] : [168];
    if (keySize !== undefined && !sizes.includes(keySize)) {
      throw fieldError(
        subject,
        'keySize',
        `must be ${sizes.join(' or ')} for ${type}; got ${keySize}`,
      );
    }
  }
  return definition;
}
