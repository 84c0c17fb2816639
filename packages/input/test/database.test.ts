import { readFileSync } from 'node:fs';
import { coded, hasCorpus, savedForms } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { parseControllerDatabase } from '../src/index.js';
import { corpusPath, held, PS3_STYLE, plug, ps3, virtualInput } from './support.js';

const GUID = '03000000341200007856000000000000';
const line = (bindings, platform, name = 'Pad') =>
  `${GUID},${name},${bindings},${platform ? `platform:${platform},` : ''}\n`;

async function heldWith(text, report, kind = 'gamepad') {
  const hid = { vendorId: 0x1234, productId: 0x5678, descriptor: PS3_STYLE, kind };
  const { device, send } = await plug(hid, { database: parseControllerDatabase(text) });
  send(ps3(report));
  return held(device);
}

test.skipIf(!hasCorpus)("every line of SDL's community database parses", () => {
  const bytes = readFileSync(corpusPath('gamecontrollerdb.txt'));
  const { entries, problems } = parseControllerDatabase(bytes);
  expect(problems).toEqual([]);
  expect(entries).toHaveLength(bytes.toString().match(/^[^#\s]/gm).length);
  expect(entries.find(({ name }) => name === 'Astro City Mini')).toMatchObject({
    vendorId: 0x0ca3,
    productId: 0x0027,
    platform: 'Windows',
  });
});

test.each(Object.entries(savedForms(`# Mine\n\n${line('a:b4,b:b5', 'Linux', 'Manette Été™')}`)))(
  'a file saved as %s gives the same',
  async (_, source) => {
    expect(parseControllerDatabase(source).entries).toMatchObject([{ name: 'Manette Été™' }]);
    expect(await heldWith(source, { buttons: [5] })).toEqual(['A']);
  },
);

test('case, spaces and fields that kit has no use for do not matter', async () => {
  const text = ` ${GUID} , Pad , A : B4 , guide:b9, crc:ab12, sdk>=:29, x:, Platform: WINDOWS`;
  expect(await heldWith(text, { buttons: [5] })).toEqual(['A']);
});

test('a line for every platform comes first, then macOS, Windows and Linux', async () => {
  const lines = [
    line('a:b0'),
    line('b:b0', 'Mac OS X'),
    line('x:b0', 'Windows'),
    line('y:b0', 'Linux'),
    line('start:b0', 'Android'),
  ];
  const chosen = [];
  for (const from of [0, 1, 2, 3, 4]) {
    chosen.push(...(await heldWith(lines.slice(from).join(''), { buttons: [1] })));
  }
  // The last is kit's own guess.
  expect(chosen).toEqual(['A', 'B', 'X', 'Y', 'X']);
});

test('a later line wins, unless it is for controls that the device lacks or goes by labels', async () => {
  const first = line('a:b0', 'Windows');
  const press = { buttons: [1] };
  expect(await heldWith(first + line('b:b0', 'Windows'), press)).toEqual(['B']);
  expect(await heldWith(first + line('b:b0,x:b40', 'Windows'), press)).toEqual(['A']);
  const byLabel = line('b:b0,hint:SDL_GAMECONTROLLER_USE_BUTTON_LABELS:=1', 'Windows');
  expect(await heldWith(first + byLabel, press)).toEqual(['A']);
});

test('a stick keeps the directions that its line does not mention', async () => {
  const text = line('a:b0,dpup:h0.1,dpdown:h0.4,dpleft:h0.8,dpright:h0.2', 'Windows');
  expect(await heldWith(text, { x: 0, hat: 0 }, 'arcadeStick')).toEqual(['StickUp', 'StickLeft']);
});

test("the line's name can show that a device is a stick", async () => {
  const database = parseControllerDatabase(line('a:b0', 'Windows', 'Home Arcade'));
  const hid = { vendorId: 0x1234, productId: 0x5678, descriptor: PS3_STYLE };
  expect((await plug(hid, { database })).device.kind).toBe('arcadeStick');
});

test('GUIDs of every age', () => {
  const guids = ['34127856000000000000504944564944', '05000000576972656C65737320506164', 'xinput'];
  const { entries } = parseControllerDatabase(guids.map((guid) => `${guid},Pad,a:b0`).join('\n'));
  expect(entries.map(({ vendorId, productId }) => [vendorId, productId])).toEqual([
    [0x1234, 0x5678],
    [undefined, undefined],
    [undefined, undefined],
  ]);
});

test('a bad line is left out and named', () => {
  const { entries, problems } = parseControllerDatabase(
    `${line('a:b0')}\n${line('a:q7')}0300,Pad,a:b0\n${GUID},Pad\n${GUID},a:b0,b:b1`,
  );
  expect(entries).toHaveLength(1);
  expect(problems).toEqual([
    { line: 3, message: expect.stringContaining('a needs a source') },
    { line: 4, message: expect.stringContaining('expected a GUID') },
    { line: 5, message: expect.stringContaining('no bindings') },
    { line: 6, message: expect.stringContaining('expected a name') },
  ]);
});

test('what is not a database is refused', async () => {
  expect(() => parseControllerDatabase('\n<!DOCTYPE html>')).toThrow(
    coded('BAD_DATABASE', 'line 2'),
  );
  expect(() => parseControllerDatabase('gamecontrollerdb.txt')).toThrow(coded('BAD_DATABASE'));
  expect(() => parseControllerDatabase(new Uint8Array(2 ** 24 + 1))).toThrow(
    coded('TOO_LARGE', '16 MiB'),
  );
  expect(() => parseControllerDatabase(7)).toThrow(coded('INVALID_ARGUMENT'));
  await expect(virtualInput({ database: line('a:b0') })).rejects.toThrow(
    coded('INVALID_ARGUMENT', 'parseControllerDatabase'),
  );
});
