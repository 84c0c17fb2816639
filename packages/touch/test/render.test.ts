import { gzipSync } from 'node:zlib';
import { bundle, hasBrowser } from '@kit/internal/browser';
import { hasCorpus } from '@kit/internal/testing';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { iconArt } from '../src/dom/icons/index.js';
import { CONTROLLER_ACTIONS, iconNames } from '../src/format/names.js';
import { fightStickLayout } from '../src/index.js';
import { openPhone, pixelsOf, screenshotOf } from './page.js';
import { asFiles, imageSet, layoutShowing, spriteSheet } from './pictures.js';
import { alone, button, corpusBytes, joystick } from './support.js';

const withIcon = (value, more) => ({
  styles: { default: { faceImage: { type: 'icon', value, ...more } } },
});
const takx = (layout, files) => zipSync(asFiles({ 'layouts/neutral/main.json': layout, ...files }));

/** Whether anything is drawn in each square of 4 pixels, as "column row". */
function inkOf({ width, height, data }) {
  const ink = new Set();
  for (let y = 4; y < height - 4; y++) {
    for (let x = 4; x < width - 4; x++) {
      if (Math.max(...data.subarray(3 * (y * width + x), 3 * (y * width + x + 1))) > 70) {
        ink.add(`${x >> 2} ${y >> 2}`);
      }
    }
  }
  return [...ink].map((cell) => cell.split(' ').map((part) => 4 * part + 2));
}

test('every icon has art of its own', () => {
  const art = iconNames().map((name) => JSON.stringify(iconArt(name)));
  expect(new Set(art.filter(Boolean)).size).toBe(iconNames().length);
});

test('the renderer and its engine come to under 30 kB gzipped, without Lucide', async () => {
  const source = `export * from '@kit/touch/dom';`;
  const code = await bundle(source, { platform: 'browser', minify: true, external: ['lucide'] });
  expect(code).toContain('devicemotion');
  expect(gzipSync(code).length).toBeLessThan(30_000);
});

describe.skipIf(!hasBrowser)('in Chromium', () => {
  const SAMPLES = [
    'standard-controller',
    'driving',
    'fighting',
    'first-person-shooter',
    'platformer',
    'platformer-simple',
  ];

  /** The box around the ink that is nearest to each control, in dp. */
  function boxesOf(image, controls, ratio) {
    const groups = controls.map(() => []);
    for (const [x, y] of inkOf(image)) {
      const away = controls.map((control) =>
        Math.hypot(x / ratio - control.x, y / ratio - control.y),
      );
      groups[away.indexOf(Math.min(...away))].push([x / ratio, y / ratio]);
    }
    const range = (values) => [Math.min(...values), Math.max(...values)];
    return groups.map((points) =>
      [0, 1].flatMap((axis) => range(points.map((point) => point[axis]))),
    );
  }

  test.skipIf(!hasCorpus).each([
    ['sample-layouts', SAMPLES, { width: 869, height: 411 }, 1.3125, 41],
    ['custom-assets', ['custom-assets'], { width: 740, height: 360 }, 1.5, 0],
  ])(
    "%s draws each control where Microsoft's preview has it",
    async (folder, names, viewport, ratio, left) => {
      const { page, mountBundle } = await openPhone({ viewport, deviceScaleFactor: ratio });
      await mountBundle(corpusBytes('samples', folder, `${folder}.takx`), {
        scale: 1,
        safeArea: { left },
      });
      for (const name of names) {
        const views = await page.evaluate((one) => pad.show(one) && pad.controls, name);
        const controls = views.flatMap((view) =>
          view.buttons ? [...view.buttons, ...view.rows] : view,
        );
        const ours = boxesOf(await screenshotOf(page), controls, ratio);
        const theirs = boxesOf(
          await pixelsOf(corpusBytes('samples/previews', `${name}.png`)),
          controls,
          ratio,
        );
        for (const [index, box] of ours.entries()) {
          const [left, right, top, bottom] = box.map((edge, side) => edge - theirs[index][side]);
          const what = `${name} ${controls[index].pointer ?? controls[index].name}`;
          expect(Math.hypot(left + right, top + bottom) / 2, what).toBeLessThan(5);
          // The icons are other drawings, so only their sizes are alike.
          expect(Math.max(Math.abs(right - left), Math.abs(bottom - top)), what).toBeLessThan(14);
        }
      }
    },
  );

  test('every icon and every action draws something, within its button', async () => {
    const { page } = await openPhone();
    const errors = [];
    page.on('console', (message) => errors.push(message.text()));
    const layouts = [
      ...iconNames().map((name) => button('menu', withIcon(name))),
      ...CONTROLLER_ACTIONS.map((action) => button(action)),
    ].map((one) => alone(one));
    const sizes = await page.evaluate((all) => {
      const pad = mountTouchControls(document.body, loadLayout(all[0]));
      return all.map((layout) => {
        pad.show(loadLayout(layout));
        const { width, height } = document.querySelector('g[stroke]').getBBox();
        return Math.max(width, height);
      });
    }, layouts);
    expect([sizes.filter((size) => size < 12 || size > 36), errors]).toEqual([[], []]);
  });

  test('a pressed button lights up and its face shrinks by a quarter, and only a lone letter has a badge', async () => {
    const { page, mount, down } = await openPhone();
    const outer = [
      button('gamepadB', withIcon('jump', { label: { type: 'none' } })),
      button(['gamepadX', 'menu'], withIcon('jump')),
    ];
    await mount(alone(button('gamepadA', withIcon('jump')), { left: { outer } }));
    expect(await page.locator('text').allTextContents()).toEqual(['A']);
    const width = () =>
      page.evaluate(
        'document.querySelector("[data-pointer*=inner] g[stroke]").getBoundingClientRect().width',
      );
    const before = await width();
    expect((await screenshotOf(page)).at(630, 200)).toEqual([0, 0, 0]);
    await down(1, 654, 200);
    expect((await width()) / before).toBeCloseTo(0.75);
    expect((await screenshotOf(page)).at(630, 200)).toEqual([0x7e, 0xb9, 0x02]);
  });

  test('high contrast follows the system', async () => {
    const { page, mount } = await openPhone();
    await page.evaluate('document.body.style.background = "#fff"');
    await mount(alone(button('menu')));
    expect((await screenshotOf(page)).at(637, 200)).toEqual([255, 255, 255]);
    await page.emulateMedia({ contrast: 'more' });
    await expect
      .poll(async () => Math.max(...(await screenshotOf(page)).at(637, 200)), { timeout: 30_000 })
      .toBeLessThan(70);
  });

  test('controls have names, which stay text, and a screen reader can press them', async () => {
    const { page, mount, read } = await openPhone();
    const odd = layoutShowing('"><img src=x onerror=alert(1)>').content.right.inner[0];
    const outer = [
      button('gamepadA', { toggle: true, ...withIcon('heavyPunch2') }),
      button(['leftBumper', 'dPadUp'], { enabled: false }),
      odd,
    ];
    await mount({ content: { left: { inner: [joystick()], outer } } });
    expect(
      await page
        .locator('[aria-label]')
        .evaluateAll((all) => all.map((one) => `${one.role}: ${one.ariaLabel}`)),
    ).toEqual([
      'group: Touch controls',
      'application: Left joystick',
      'button: Heavy punch (A)',
      'button: Left bumper, D-pad up',
      'button: "><img src=x onerror=alert(1)> (menu)',
    ]);
    await page.getByRole('button', { pressed: false, name: 'punch' }).dispatchEvent('click');
    await page.getByRole('button', { pressed: true }).waitFor();
    expect([
      await read(),
      await page.locator('img').count(),
      await page.getByRole('button', { disabled: true }).count(),
    ]).toEqual(['A', 0, 1]);
    await page.evaluate((layout) => {
      pad.close();
      mountTouchControls(document.body, loadLayout(layout), {
        label: ({ name }) => name && `Bouton ${name}`,
      });
    }, fightStickLayout());
    expect(await page.getByRole('button', { name: /^(Bouton|All )/ }).count()).toBe(10);
  });

  test("an image follows the state, the browser's language and the pixel ratio", async () => {
    const { page, mountBundle } = await openPhone({ locale: 'fr-CA', deviceScaleFactor: 2 });
    const solid =
      (...color) =>
      () => [...color, 255];
    const files = {
      'context.json': { state: { potion: 'Empty' } },
      ...(await imageSet('Empty', 20, 'neutral', solid(9, 9, 200))),
      ...(await imageSet('Mana', 20, 'neutral', solid(200, 9, 9))),
      ...(await imageSet('Mana', 20, 'fr', solid(9, 200, 9))),
    };
    await mountBundle(takx(layoutShowing({ $ref: '../../context.json#/state/potion' }), files));
    expect((await screenshotOf(page)).at(1308, 400)).toEqual([9, 9, 200]);
    await page.evaluate('pad.updateState({ potion: "Mana" })');
    const { at } = await screenshotOf(page);
    expect([at(1308 + 18, 400), at(1308 + 23, 400)]).toEqual([
      [9, 200, 9],
      [0, 0, 0],
    ]);
    const pixels =
      'fetch(document.querySelector("image").href.baseVal).then((file) => file.blob()).then(createImageBitmap).then(({ width }) => width)';
    expect(await page.evaluate(pixels)).toBe(40);
  });

  test('a sprite is cut from its sheet, turned back, and put in its frame', async () => {
    const { page, mountBundle } = await openPhone();
    await mountBundle(takx(layoutShowing('sheet/flag'), await spriteSheet()));
    const { at } = await screenshotOf(page);
    const black = [0, 0, 0];
    expect([at(636, 192), at(672, 208), at(630, 200), at(654, 186), at(654, 214)]).toEqual([
      [255, 0, 0],
      [0, 0, 255],
      black,
      black,
      black,
    ]);
  });
});
