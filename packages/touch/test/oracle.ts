import { readdirSync } from 'node:fs';
import Ajv from 'ajv';
import Ajv2019 from 'ajv/dist/2019.js';
import addFormats from 'ajv-formats';
import { corpusJson, corpusPath } from './support.js';

export const versionsOf = (kind) =>
  readdirSync(corpusPath('schemas', kind)).map((name) => name.slice(1));

export const officialSchema = (kind, version) =>
  corpusJson('schemas', kind, `v${version}`, `${kind}.json`);

/** Microsoft's schema, as Ajv reads it. */
export function officialValidator(kind, version) {
  const { $id: _id, ...schema } = officialSchema(kind, version);
  const Validator = schema.$schema.includes('2019') ? Ajv2019 : Ajv;
  const ajv = addFormats(new Validator({ strict: false, inlineRefs: false, logger: false }));
  if (kind !== 'context') {
    return ajv.compile(schema);
  }
  ajv.addSchema({ ...officialSchema('layout', version), $id: 'https://example.com/layout' });
  const linked = JSON.stringify(schema).replace(
    /"\$ref":"[^"#]+#/g,
    '"$ref":"https://example.com/layout#',
  );
  return ajv.compile(JSON.parse(linked));
}

const STRINGS = [
  'a',
  'Fire',
  'sheet/sprite',
  'a.png',
  'a/b/c',
  'a b',
  '',
  '#fff',
  '#12345678',
  '#12345',
  'colors/fire',
  'colors/system_actionColorA',
  'colors/system_none',
  '1.0.0.0',
  '1.0',
];
const NUMBERS = [0, 1, 0.5, 0.25, 2, 3, -1, -0.5, 50];

/** A random value that the schema nearly always takes. */
export function instanceOf(root, layoutRoot, random) {
  function make(schema, home, depth) {
    if (schema.$ref) {
      const root = schema.$ref.startsWith('#') ? home : layoutRoot;
      const name = decodeURIComponent(schema.$ref.split('/').at(-1));
      return make((root.$defs ?? root.definitions)[name], root, depth);
    }
    const branches = schema.anyOf ?? schema.oneOf;
    if (branches) {
      const plain = branches.filter((one) => !one.$ref?.endsWith('/Reference'));
      return make(
        random.pick(plain.length > 0 && random.chance(0.9) ? plain : branches),
        home,
        depth,
      );
    }
    if (schema.const || schema.enum) {
      return schema.const ?? random.pick(schema.enum);
    }
    if (schema.required?.includes('$ref')) {
      return { $ref: '../../context.json#/state/x' };
    }
    switch (schema.type) {
      case 'object':
        return makeObject(schema, home, depth);
      case 'array':
        return Array.from({ length: (schema.minItems ?? 0) + random.below(2) }, () =>
          make(schema.items, home, depth + 1),
        );
      case 'string':
        return random.pick(
          STRINGS.filter((text) => new RegExp(schema.pattern ?? '^\\w+$').test(text)),
        );
      case 'number':
      case 'integer':
        return schema.type === 'integer' ? random.below(9) : random.pick([0.5, 0.75]);
      case 'null':
        return null;
      default:
        return random.chance(0.5);
    }
  }
  function makeObject(schema, home, depth) {
    const entries = Object.entries(schema.properties ?? {});
    const chance = depth > 14 ? 0 : 1.6 / Math.max(2.5, entries.length);
    const chosen = entries.filter(
      ([name]) =>
        schema.required?.includes(name) || random.chance(name === 'styles' ? 0.8 : chance),
    );
    const other = Object.values(schema.patternProperties ?? {})[0] ?? schema.additionalProperties;
    const extra = typeof other === 'object' && depth < 8 ? [['name', other]] : [];
    return Object.fromEntries(
      [...chosen, ...extra].map(([name, child]) => [name, make(child, home, depth + 1)]),
    );
  }
  return make(root, root, 0);
}

/** Changes one place of a value, in place. */
export function mutate(value, random) {
  const places = [];
  (function collect(parent) {
    for (const key of Object.keys(parent)) {
      places.push([parent, key]);
      if (typeof parent[key] === 'object' && parent[key] !== null) {
        collect(parent[key]);
      }
    }
  })(value);
  if (places.length === 0) {
    return;
  }
  const [parent, key] = random.pick(places);
  const [otherParent, otherKey] = random.pick(places);
  const other = structuredClone(otherParent[otherKey]);
  const replacements = [
    random.pick(STRINGS),
    random.pick(NUMBERS),
    null,
    true,
    {},
    [],
    { $ref: '../../context.json#/state/x' },
    other,
    [other],
    Array(random.below(10)).fill(parent[key]),
  ];
  if (Array.isArray(parent) || random.chance(0.7)) {
    parent[key] = structuredClone(random.pick(replacements));
  } else if (random.chance(0.5)) {
    delete parent[key];
  } else {
    parent[otherKey] = other;
  }
}
