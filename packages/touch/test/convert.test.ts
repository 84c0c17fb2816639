import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { hasCorpus, runNode, tempDir, treeOf } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { createTouchController } from '../src/index.js';
import { readBundleSync } from '../src/node.js';
import { officialValidator } from './oracle.js';

const CLI = resolve('dist/cli.js');
const GAMEPAD_X = 16;

const inner = (action) => ({ inner: [{ type: 'button', action }] });
const SET = {
  name: 'Rally',
  layouts: [
    { id: 'menú', name: 'Menus', right: inner('gamepadA') },
    {
      id: 'driving',
      name: 'On the road',
      left: inner({ type: 'layer', target: 'name' }),
      right: inner('gamepadB'),
      layers: { name: { id: '1', name: 'Boost', right: inner('gamepadX') } },
    },
  ],
};

function convert(source, ...args) {
  const cwd = tempDir({ 'Rally.JSON': source });
  const run = (...all) => runNode([CLI, ...all], { cwd });
  return { ...run('convert', 'Rally.JSON', ...args), run, folder: join(cwd, 'Rally') };
}

test('a layout set becomes a project that verifies and plays', () => {
  const { status, run, folder } = convert(JSON.stringify(SET));
  expect(status).toBe(0);
  expect(run('verify', 'Rally', '--strict').stdout).toBe('0 errors, 0 warnings\n');
  const bundle = readBundleSync(folder);
  expect(bundle.layoutNames().toSorted()).toEqual(['driving', 'menú']);
  const pad = createTouchController(bundle.layout('driving'), { width: 800, height: 400 });
  for (const [finger, { x, y }] of [...pad.controls].entries()) {
    pad.pointerDown(finger, x, y);
  }
  expect(pad.getCurrentReading().buttons).toBe(GAMEPAD_X);

  const before = treeOf(folder);
  expect(run('convert', 'Rally.JSON').stderr).toMatch(/cannot write Rally: it is not empty/);
  expect(treeOf(folder)).toEqual(before);
});

test.runIf(hasCorpus)("its files pass Microsoft's schemas", () => {
  const { folder } = convert(JSON.stringify(SET));
  const read = (path) => JSON.parse(readFileSync(join(folder, path), 'utf8'));
  expect(officialValidator('layout', '1')(read('layouts/neutral/driving.json'))).toBe(true);
  expect(officialValidator('takxconfig', '1')(read('takxconfig.json'))).toBe(true);
});

test.each([
  ['UTF-16', Buffer.from(`\ufeff${JSON.stringify(SET)}`, 'utf16le')],
  ['Windows-1252', Buffer.from(JSON.stringify(SET), 'latin1')],
  ['a BOM, CRLF and a comment', `\ufeff// old\r\n${JSON.stringify(SET)}\r\n`],
])('%s gives the same project', (_what, source) => {
  expect(treeOf(convert(source).folder)).toEqual(treeOf(convert(JSON.stringify(SET)).folder));
});

const withIds = (...ids) => JSON.stringify({ layouts: ids.map((id) => ({ id })) });

test.each([
  ['a single layout', '{ "content": {} }', /bad layout set at Rally.JSON:1:1.*layouts/],
  ['broken JSON', '{\n "layouts": [', /Rally.JSON:2:\d+.*not JSON/],
  ['no layouts', withIds(), /Give from 1/],
  ['no id', withIds(undefined), /\/layouts\/0.*id/],
  ['an id that is a path', withIds('a', '../b'), /\/layouts\/1\/id/],
  ['an id that would be hidden', withIds('.a'), /no dot first/],
  ["a device's name", withIds('NUL'), /not a safe name/],
  ['one id twice', withIds('main', 'Main'), /twice/],
])('%s is refused, and nothing is written', (_what, source, message) => {
  const { status, stderr, folder } = convert(source);
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
  expect(existsSync(folder)).toBe(false);
});
