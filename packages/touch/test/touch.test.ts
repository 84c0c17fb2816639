import { hasBrowser } from '@kit/internal/browser';
import { describe, expect, test } from 'vitest';
import { standardPadLayout } from '../src/index.js';
import { openPhone } from './page.js';
import { alone, button, joystick, toLeftStick } from './support.js';

const A = [654, 238];
const RIGHT_TRIGGER = [694, 103];

async function holdStickAndButtons(options) {
  const phone = await openPhone();
  await phone.mount(standardPadLayout(), options);
  await phone.down(1, 146, 200);
  await phone.move(1, 146 + 27, 200 - 36);
  await phone.down(2, ...A);
  await phone.down(3, ...RIGHT_TRIGGER);
  return phone;
}

describe.skipIf(!hasBrowser)('real touches in Chromium', () => {
  test('hold a stick and two buttons at once, and let go one by one', async () => {
    const { read, move, up } = await holdStickAndButtons();
    expect(await read()).toBe('A leftX=0.6 leftY=0.8 rightTrigger=1');
    await up(2);
    await move(1, 700, 200);
    expect(await read()).toBe('leftX=1 rightTrigger=1');
    await up(1);
    expect(await read()).toBe('rightTrigger=1');
    await up(3);
    expect(await read()).toBe('');
  });

  const rotate =
    (width, height, angle, type) =>
    ({ session }) =>
      session.send('Emulation.setDeviceMetricsOverride', {
        width,
        height,
        deviceScaleFactor: 1,
        mobile: true,
        screenOrientation: { angle, type },
      });

  test.each([
    ['a cancel', ({ cancel }) => cancel()],
    ['a loss of focus', ({ page }) => page.evaluate('dispatchEvent(new Event("blur"))')],
    ['a resize', ({ page }) => page.setViewportSize({ width: 700, height: 400 })],
    ['a quarter turn', rotate(400, 800, 0, 'portraitPrimary')],
    ['a half turn', rotate(800, 400, 270, 'landscapeSecondary')],
    ['a close', ({ page }) => page.evaluate('pad.close()')],
  ])('leave nothing stuck after %s', async (_, interrupt) => {
    const phone = await holdStickAndButtons();
    expect(await phone.read()).not.toBe('');
    await interrupt(phone);
    await expect.poll(phone.read, { timeout: 30_000 }).toBe('');
    expect(await phone.page.locator('[data-state]:not([data-state=idle])').count()).toBe(0);
  });

  test('find the controls in a page that is scrolled, scaled, and was hidden at first', async () => {
    const { page, mount, down, move, read } = await openPhone();
    await page.evaluate(() => {
      document.body.innerHTML = `<div style="height:900px"></div>
        <main hidden style="width:800px;height:400px;transform:scale(0.5);transform-origin:0 0"></main><div style="height:900px"></div>`;
    });
    await mount(alone(joystick({ relative: false })));
    await page.evaluate('document.querySelector("main").hidden = false; scrollTo(0, 850)');
    await page.waitForFunction('pad.controls[0].x === 654');
    await down(1, 327 + 9, 150);
    expect(await read()).toBe('leftX=0.4');
    await move(1, 327, 10);
    expect([await read(), await page.evaluate('scrollY')]).toEqual(['leftY=1', 850]);
    await page.evaluate('pad.close()');
    expect(
      await page.evaluate(
        'document.querySelector("main").matches(":empty") && document.querySelector("main").style.position',
      ),
    ).toBe('');
  });

  test('reach the page beside the controls, even while a stick is held, and not through them', async () => {
    const { page, mount, down, up, move, read } = await openPhone();
    await page.evaluate(() => {
      document.body.innerHTML =
        '<main><canvas style="display:block;width:800px;height:400px"></canvas></main>';
      window.seen = [];
      addEventListener('pointerdown', ({ target }) => seen.push(target.localName));
      document.addEventListener('pointerup', (event) => event.stopPropagation(), true);
    });
    await mount(standardPadLayout());
    await down(1, 146, 200);
    await move(1, 191, 200);
    await down(2, 400, 100);
    await up(2);
    expect([await page.evaluate('seen'), await read()]).toEqual([['canvas'], 'leftX=1']);
    await up(1);
    expect(await read()).toBe('');
    await expect(
      page.evaluate('mountTouchControls(document.querySelector("canvas"), pad.layout)'),
    ).rejects.toThrow("the canvas's parent");
  });

  test('stay on a control whose element a layer removes', async () => {
    const { page, mount, down, move, up, read } = await openPhone();
    const layers = { aim: { left: { inner: [{ type: 'blank' }] } } };
    await mount(
      alone(button({ type: 'layer', target: 'aim' }), { left: { inner: [joystick()] }, layers }),
    );
    await down(1, 146, 200);
    await down(2, 654, 200);
    await move(1, 101, 200);
    expect([await page.getByRole('application').count(), await read()]).toEqual([0, 'leftX=-1']);
    await up(1);
    expect(await read()).toBe('');
  });

  test('show through navigator.getGamepads(), to a game that knows nothing of kit', async () => {
    const { page, mount, down, move } = await openPhone();
    await mount(standardPadLayout());
    await page.evaluate(() => {
      pad.close();
      window.events = [];
      window.pad = mountTouchControls(document.body, pad.layout, { gamepad: true });
      for (const type of ['gamepadconnected', 'gamepaddisconnected']) {
        addEventListener(type, ({ gamepad }) =>
          events.push([type, gamepad.index, gamepad.mapping].join()),
        );
      }
      window.poll = () => {
        const { axes, buttons } = navigator.getGamepads()[0];
        return {
          axes,
          down: buttons.flatMap(({ pressed, value }, at) => (pressed ? `${at}=${value}` : [])),
          count: buttons.length,
        };
      };
    });
    await down(1, 146, 200);
    await move(1, 146, 100);
    await down(2, ...A);
    await down(3, ...RIGHT_TRIGGER);
    expect(await page.evaluate('poll()')).toEqual({
      axes: [0, -1, 0, 0],
      down: ['0=1', '7=1'],
      count: 17,
    });
    const tap =
      'pad.releaseAll(); pad.pointerDown(9, 654, 162); pad.pointerUp(9); [poll().down, poll().down]';
    expect(await page.evaluate(tap)).toEqual([['3=1'], []]);
    expect(
      await page.evaluate(
        'pad.close(); [events, navigator.getGamepads().filter(Boolean), Object.keys(navigator)]',
      ),
    ).toEqual([['gamepadconnected,0,standard', 'gamepaddisconnected,0,standard'], [], []]);
  });

  test('make room in that list for a real pad', async () => {
    const { page } = await openPhone();
    const ids = await page.evaluate(() => {
      const real = [{ id: 'one' }, null];
      navigator.getGamepads = () => real;
      const remove = installGamepadShim(
        createTouchController(loadLayout(menuLayout()), { width: 800, height: 400 }),
      );
      const list = () =>
        navigator
          .getGamepads()
          .map((pad) => pad?.id.slice(0, 3))
          .join();
      const first = list();
      real[1] = { id: 'two' };
      return [first, list(), remove(), list()];
    });
    expect(ids).toEqual(['one,Tou', 'one,two,Tou', undefined, 'one,two']);
  });

  test("keep out of the screen's notch", async () => {
    const { page, session, mount } = await openPhone();
    await session.send('Emulation.setSafeAreaInsetsOverride', { insets: { left: 44, bottom: 10 } });
    await mount(standardPadLayout());
    expect(await page.evaluate('pad.controls[0]')).toMatchObject({ x: 190, y: 195 });
  });

  test("are joined by the device's gyroscope, turned to the screen", async () => {
    const phone = await openPhone();
    const { session, mount, read } = phone;
    await rotate(800, 400, 90, 'landscapePrimary')(phone);
    for (const type of ['gyroscope', 'accelerometer', 'linear-acceleration']) {
      await session.send('Emulation.setSensorOverrideEnabled', { type, enabled: true });
      // Radians a second about the device's own X, which points up on this screen.
      await session.send('Emulation.setSensorOverrideReadings', {
        type,
        reading: { xyz: { x: -Math.PI / 4, y: 0, z: 0 } },
      });
    }
    await mount({ content: { sensors: [{ type: 'gyroscope', axis: toLeftStick }] } });
    await expect.poll(read, { timeout: 30_000 }).toMatch(/^leftX=0\.(5|50\d|49\d)$/);
  });
});
