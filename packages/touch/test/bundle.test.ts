import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { coded, hasCorpus, seeded, tempDir, treeOf } from '@kit/internal/testing';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { createTouchController, openBundle, TouchError, verifyBundle } from '../src/index.js';
import {
  packBundle,
  readBundle,
  readBundleSync,
  unpackBundle,
  unpackBundleSync,
} from '../src/node.js';
import { asFiles, asset, imageSet, layoutShowing, png, spriteSheet } from './pictures.js';
import { alone, button, corpusBytes, corpusPath, joystick, schema, summary } from './support.js';

const MAIN = 'layouts/neutral/main.json';
const bundleOf = (files) => openBundle(new Map(Object.entries(asFiles(files))));
const zipOf = (files, options) => Buffer.from(zipSync(asFiles(files), options));
const verified = (files) =>
  verifyBundle(bundleOf(files)).map(
    ({ severity, file, message }) => `${severity} ${file} ${message}`,
  );
const saying = (...parts) => parts.map((part) => expect.stringMatching(part));
const simple = { $schema: schema('4.1'), ...alone(button('menu')) };

test.each([
  ['promised', readBundle, unpackBundle],
  ['blocking', readBundleSync, unpackBundleSync],
])('a bundle is unpacked and read again, %s', async (_form, read, unpack) => {
  const bundle = bundleOf({ [MAIN]: simple });
  const folder = join(tempDir(), 'project');
  await unpack(bundle, folder);
  expect(JSON.parse(readFileSync(join(folder, MAIN), 'utf8'))).toEqual(simple);
  expect((await read(folder)).layoutNames()).toEqual(['main']);
  const tree = treeOf(folder);
  await expect(async () => unpack(bundle, folder)).rejects.toThrow(coded('ALREADY_EXISTS'));
  await expect(async () => read(join(folder, 'none'))).rejects.toThrow(coded('NOT_FOUND', 'none'));
  expect(treeOf(folder)).toEqual(tree);
});

describe.skipIf(!hasCorpus)("Microsoft's bundles", () => {
  test.each(['custom-assets', 'sample-layouts'])(
    '%s is the same as a folder and as a .takx',
    async (name) => {
      const packed = openBundle(corpusBytes('samples', name, `${name}.takx`));
      const folder = await readBundle(corpusPath('samples', name));
      const contents = (bundle) =>
        bundle.layoutNames().map((one) => [one, bundle.layout(one, { strict: true }).content]);
      expect(contents(packed)).toEqual(contents(folder));
      expect(createTouchController(packed, { width: 800, height: 400 }).layoutName).toBe(
        packed.defaultLayout,
      );
      expect([verifyBundle(packed), verifyBundle(folder)]).toEqual([[], []]);
    },
  );

  test('the project with state follows it', async () => {
    const bundle = await readBundle(corpusPath('community/gdk-cloud-variable-replacement'));
    const pad = createTouchController(bundle, { width: 800, height: 400 });
    const find = (action) => pad.controls.find(({ actions }) => actions[0] === action);
    expect([verifyBundle(bundle), pad.layoutName, find('gamepadY').state]).toEqual([
      [],
      'standard-variable-replacement',
      'idle',
    ]);
    pad.updateState({ Y_Visibility: false, B_Opacity: 0.25, A_Enabled: false });
    expect([find('gamepadY'), find('gamepadB').style.opacity, find('gamepadA').state]).toEqual([
      undefined,
      0.25,
      'disabled',
    ]);
  });
});

test('a .takx with manifest version 2 opens', () => {
  const bundle = openBundle(readFileSync('test/fixtures/manifest-v2.takx'));
  const pad = createTouchController(bundle, { width: 800, height: 400 });
  pad.pointerDown(1, 654, 200);
  expect([verifyBundle(bundle), bundle.version, summary(pad.getCurrentReading())]).toEqual([
    [],
    '1.2.3.4',
    'A',
  ]);
  expect(bundle.asset(pad.state.potion, { pixelRatio: 2 })).toMatchObject({ width: 16, scale: 2 });
});

describe('assets', () => {
  test('come at the least scale that is sharp enough', async () => {
    const bundle = bundleOf({ [MAIN]: simple, ...(await imageSet('Bow', 2)) });
    const scales = [0.5, 1, 1.25, 2, 2.625, 3.5, 9].map(
      (pixelRatio) => bundle.asset('bow', { pixelRatio }).scale,
    );
    expect([scales, bundle.asset('Arrow')]).toEqual([[1, 1, 1.5, 2, 3, 4, 4], undefined]);
  });

  test('and layouts fall back by language, file by file', async () => {
    const sets = [
      ['A', 'neutral'],
      ['B', 'neutral'],
      ['C', 'neutral'],
      ['B', 'fr'],
      ['C', 'fr'],
      ['C', 'fr/fr-CA'],
    ];
    const images = await Promise.all(sets.map(([name, language]) => imageSet(name, 2, language)));
    const bundle = bundleOf(
      Object.assign({ [MAIN]: simple, 'layouts/fr/Main.json': alone(button('view')) }, ...images),
    );
    const folders = (language) =>
      [
        ...['A', 'B', 'C'].map(
          (name) => /assets\/(.*)\/@/.exec(bundle.asset(name, { language }).path)[1],
        ),
        bundle.layout('main', { language }).content.right.inner[0].action,
      ].join(' ');
    expect(['fr-CA', 'FR_ca.UTF-8', 'fr-Latn-CA', 'fr-FR', 'de', undefined].map(folders)).toEqual([
      ...Array(3).fill('neutral fr fr/fr-CA view'),
      'neutral fr fr view',
      ...Array(2).fill('neutral neutral neutral menu'),
    ]);
  });
});

describe('verify', () => {
  test('passes sprites by their own size, and names one that is missing or outside its sheet', async () => {
    const sheet = await spriteSheet();
    expect(verified({ [MAIN]: layoutShowing('sheet/flag'), ...sheet })).toEqual([]);
    expect(verified({ [MAIN]: layoutShowing('sheet/flg'), ...sheet })).toEqual(
      saying(/missing asset "sheet\/flg". Did you mean "flag"/),
    );
    const small = { 'assets/neutral/@2.0x/sheet.png': await png(9, 9) };
    expect(verified({ [MAIN]: layoutShowing('sheet/flag'), ...sheet, ...small })).toEqual(
      saying(/@2.0x\/sheet.png the sprite "flag" lies outside/),
    );
  });

  test('finds missing scales, wrong sizes, broken files and unused assets', async () => {
    const bow = await imageSet('Bow', 10);
    const diagnostics = verified({
      [MAIN]: layoutShowing('bow'),
      ...bow,
      ...(await imageSet('Spare', 2)),
      'assets/neutral/@1.5x/Bow.png': undefined,
      'assets/neutral/@2.0x/Bow.png': await png(30, 20),
      'assets/neutral/@4.0x/Spare.png': bow['assets/neutral/@1.0x/Bow.png'].subarray(0, 50),
      'assets/neutral/Bow.psd': 'x',
      'assets/.DS_Store': 'x',
    });
    expect(diagnostics).toEqual(
      saying(
        /^warning assets\/neutral\/Bow.psd it is neither/,
        /^warning .*main.json "bow" differs in case from its file. Write "Bow"/,
        /^error .* missing scales of "Bow": @1.5x\./,
        /^error .*@2.0x\/Bow.png it is 30x20, .* Make it 20x20/,
        /^error .*@4.0x\/Spare.png it is not a PNG/,
        /^warning .* unused asset "Spare"/,
      ),
    );
  });

  const backed = { styles: { default: { background: asset('Big') } } };
  const touchpad = { ...joystick(backed), type: 'touchpad' };
  test.each([
    [button('menu', backed), 60],
    [joystick(backed), 120],
    [joystick({ styles: { moving: { knob: backed.styles.default } } }), 60],
    [touchpad, 120],
    [{ ...touchpad, renderAsButton: true }, 60],
    [{ type: 'directionalPad', scale: 1.5, ...backed }, 90],
    [layoutShowing('Big').content.right.inner[0], 28, '3.4'],
  ])('lets image %# be %i wide, and no wider', async (control, limit, version = '4.1') => {
    const check = async (width) =>
      verified({
        [MAIN]: { $schema: schema(version), ...alone(control) },
        'assets/neutral/@1.0x/Big.png': await png(width, 1),
      }).filter((line) => !line.includes('missing scales'));
    expect([await check(limit), await check(limit + 1)]).toEqual([
      [],
      saying(/^error .* oversize asset "Big"/),
    ]);
  });

  test('tries every allowed state value', async () => {
    const diagnostics = verified({
      [MAIN]: layoutShowing({ $ref: '../../context.json#/state/potion' }),
      'context.json': {
        state: { potion: 'Empty' },
        allowedStateValues: { potion: ['Empty', 'Mana', 'Healing', 7] },
      },
      ...(await imageSet('Empty', 2)),
      ...(await imageSet('Mana', 2)),
    });
    expect(diagnostics).toEqual(
      saying(
        /^error .*when potion is 7, expected/,
        /^error .*missing asset "Healing". Add assets\/neutral\/@1.0x\/Healing.png/,
      ),
    );
  });

  test('makes errors of slot overflow, and of what the settings name in vain', () => {
    const diagnostics = verified({
      'takxconfig.json': {
        layouts: { path: '.\\Layouts\\', default: 'mane' },
        context: { path: 'gone.json' },
        version: '1.0',
      },
      [MAIN]: {
        content: {
          left: {
            outer: Array(5)
              .fill([button('menu', { visible: { $ref: 'gone.json#/state/x' } })])
              .fill([null], 1),
          },
        },
      },
      'layouts/de/extra.json': '{',
    });
    expect(diagnostics).toEqual(
      saying(
        /^error takxconfig.json .* forward slashes/,
        /^error takxconfig.json "1.0" is not allowed. Use four numbers/,
        /^error .* the context "gone.json" is missing/,
        /^error .* default layout "mane" is missing/,
        /^warning layouts\/de\/extra.json other languages lack/,
        /^error .*main.json .* needs the context file/,
        /^error .*main.json slot overflow/,
        /^warning .*main.json it does not say which version/,
        /^error layouts\/de\/extra.json not JSON/,
      ),
    );
    expect(verified({ 'layouts/de/main.json': simple })[0]).toContain('there is no neutral layout');
  });
});

describe('a ZIP', () => {
  test('opens as people make them: stored, with an outer folder, backslashes and litter', () => {
    const files = {
      'game/': new Uint8Array(),
      'game\\Layouts\\Neutral\\Main.JSON': simple,
      '__MACOSX/game/._Main.JSON': 'x',
    };
    const zip = new Uint8Array(Buffer.concat([zipOf(files, { level: 0 })]));
    expect(openBundle(zip.buffer).layoutNames()).toEqual(['Main']);
  });

  test.each([
    '../up.txt',
    'a/../../up.txt',
    '/etc/x',
    'C:/x',
    '..\\up.txt',
    'a/x:stream',
    'a/NUL.png',
    'a/.. /x',
    'a\0b',
  ])('with the entry %j is refused', (name) => {
    expect(() => openBundle(zipOf({ [MAIN]: simple, [name]: 'x' }))).toThrow(
      coded('BAD_BUNDLE', 'not a safe name'),
    );
  });

  /** With one field of the last entry's record changed. */
  function forged(files, offset, value) {
    const zip = zipOf({ [MAIN]: simple, ...files });
    zip.writeUInt32LE(value, zip.lastIndexOf('PK\x01\x02') + offset);
    return zip;
  }

  test('is refused, with the reason, if it is too large or lies', () => {
    const zeros = { zeros: new Uint8Array(40 * 2 ** 20) };
    const cases = [
      [Buffer.from('{"content":{}}'), 'BAD_BUNDLE', 'not a ZIP file'],
      [zipOf({ [MAIN]: simple }).subarray(0, -30), 'BAD_BUNDLE', 'its end is missing'],
      [zipOf({ 'readme.txt': 'x' }), 'BAD_BUNDLE', 'it has no layout'],
      [zipOf({ [MAIN]: simple, [MAIN.toUpperCase()]: simple }), 'BAD_BUNDLE', 'twice'],
      [zipOf({ [MAIN]: simple, 'takxmanifest.json': '{' }), 'BAD_BUNDLE', 'takxmanifest.json:1:2'],
      [zipOf({ [MAIN]: simple, ...zeros }), 'TOO_LARGE', '"zeros" is larger than 32 MiB'],
      [forged(zeros, 24, 100), 'BAD_BUNDLE', '"zeros" is damaged'],
      [forged({}, 16, 0), 'BAD_BUNDLE', 'is damaged'],
      [forged({}, 8, 0x80001), 'BAD_BUNDLE', 'is encrypted'],
    ];
    for (const [bytes, code, message] of cases) {
      expect(() => openBundle(bytes)).toThrow(coded(code, message));
    }
    const piece = new Uint8Array(30 * 2 ** 20);
    const nine = new Map(Array.from({ length: 9 }, (_, index) => [`${index}`, piece]));
    expect(() => openBundle(nine)).toThrow(coded('TOO_LARGE', 'more than 256 MiB'));
  });

  test('with any byte changed gives a coded error, or files that are whole', () => {
    const original = readFileSync('test/fixtures/manifest-v2.takx');
    const whole = new Set([...openBundle(original).files.values()].map(String));
    const random = seeded(1);
    let refused = 0;
    for (let at = 0; at < original.length; at++) {
      const changed = Uint8Array.from(original);
      changed[at] ^= 1 + random.below(255);
      try {
        const bundle = openBundle(changed);
        verifyBundle(bundle);
        expect([...bundle.files.values()].every((bytes) => whole.has(String(bytes)))).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(TouchError);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(original.length / 3);
  });
});

test("packBundle's version takes the place of the bundle's own, if it is four numbers", async () => {
  const bundle = bundleOf({ [MAIN]: simple });
  const stamped = openBundle(await packBundle(bundle, { version: '3.1.0.12' }));
  expect(stamped.version).toBe('3.1.0.12');
  expect(openBundle(await packBundle(stamped)).version).toBe('3.1.0.12');
  await expect(packBundle(bundle, { version: '3.1' })).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining('four numbers'),
  });
});
