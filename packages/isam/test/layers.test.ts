import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const LAYERS = ['storage', 'tree', 'codec', 'table'];

test.each(LAYERS)('%s imports only from the layers beneath it', (layer) => {
  const folder = join(import.meta.dirname, '../src', layer);
  const source = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
  const imported = Array.from(source.join('').matchAll(/from '\.\.\/(\w+)\//g), ([, name]) => name);
  const beneath = LAYERS.slice(0, LAYERS.indexOf(layer));
  expect(imported.filter((name) => !beneath.includes(name))).toEqual([]);
});
