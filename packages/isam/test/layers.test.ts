import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const LAYERS = ['storage', 'tree', 'text', 'codec', 'table', 'query', 'care', 'api', 'cli'];

test.each(LAYERS)('%s imports only from the layers beneath it', (layer) => {
  const folder = join(import.meta.dirname, '../src', layer);
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const source = names.map((name) => readFileSync(join(folder, name), 'utf8')).join('');
  const imported = Array.from(source.matchAll(/from '(?:\.\.\/)+(\w+)\//g), ([, name]) => name);
  const beneath = LAYERS.slice(0, LAYERS.indexOf(layer));
  expect(imported.filter((name) => !beneath.includes(name))).toEqual([]);
});
