import { attributeXml } from '../xml/serialize.js';
import { checkDefinition } from './check.js';
import { COMPONENT_NAMES, FIELDS, type Field, ROOT_NAMES, SCHEMA_NAMESPACE } from './fields.js';
import type { Definition, IndexComponent } from './types.js';

function textOf({ form }: Field, value: unknown): string {
  if (form === 'flag') {
    return value ? 'yes' : 'no';
  }
  if (form === 'option') {
    return value ? 'abspos' : '';
  }
  return Array.isArray(value) ? value.join(' ') : `${value ?? ''}`;
}

function attributesOf(source: object, fields: Field[]): string[] {
  return fields.flatMap((field) => {
    const value = (source as Record<string, unknown>)[field.property];
    const text = value === undefined ? '' : textOf(field, value);
    return text === '' ? [] : [attributeXml(`xflaim:${field.attribute}`, text)];
  });
}

function linesOf(
  name: string,
  attributes: string[],
  components: readonly IndexComponent[] = [],
): string[] {
  const start = [`<xflaim:${name}`, ...attributes].join(' ');
  const inner = components.flatMap((one) =>
    linesOf(COMPONENT_NAMES[one.kind], attributesOf(one, FIELDS.component), one.components),
  );
  return inner.length === 0
    ? [`${start}/>`]
    : [`${start}>`, ...inner.map((line) => `  ${line}`), `</xflaim:${name}>`];
}

/** A definition as XFLAIM's definition document. */
export function definitionToXml(definition: Definition): string {
  const { kind } = checkDefinition(definition);
  const namespace = attributeXml('xmlns:xflaim', SCHEMA_NAMESPACE);
  const attributes = [namespace, ...attributesOf(definition, FIELDS[kind])];
  const components = definition.kind === 'index' ? definition.components : [];
  return linesOf(ROOT_NAMES[kind], attributes, components).join('\n');
}
