import { newPage } from '@kit/internal/browser';
import { expect as check, onTestFinished } from 'vitest';

export const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };

/** Waits for the page to come round to a value. */
export function eventually(read) {
  return check.poll(read, { timeout: 30_000, interval: 25 });
}

/** Opens a catalogue's page. The test fails if that logs an error, as a broken policy does. */
export async function openCabinet(command, options, ...serveArgs) {
  const server = await command.serve(...serveArgs);
  const page = await newPage(options);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (entry) => entry.type() === 'error' && errors.push(entry.text()));
  await page.goto(server.url.href);
  await page.waitForSelector('.row .name');
  onTestFinished(() => check(errors.filter((text) => !text.includes('net::'))).toEqual([]));
  const texts = (selector) => () => page.locator(selector).allTextContents();
  return {
    page,
    server,
    texts,
    names: texts('.row .name'),
    selected: texts('.row[aria-selected=true] .name'),
    title: texts('[role=dialog] h2'),
    focused: () =>
      page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent),
    frames: () =>
      page.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
      ),
  };
}

const STANDARD_BUTTONS = {
  Accept: 0,
  Cancel: 1,
  View: 8,
  Menu: 9,
  Up: 12,
  Down: 13,
  Left: 14,
  Right: 15,
};

/** Plugs an arcade stick into the Gamepad API. */
export async function plugInStick(page) {
  await page.evaluate((numbers) => {
    const buttons = Array.from({ length: 17 }, () => ({ pressed: false, value: 0 }));
    const id = 'Real Arcade Pro (STANDARD GAMEPAD Vendor: 0f0d Product: 008a)';
    const pad = { id, index: 0, connected: true, mapping: 'standard', axes: [0, 0, 0, 0], buttons };
    navigator.getGamepads = () => [pad];
    dispatchEvent(new Event('gamepadconnected'));
    const frame = () => new Promise(requestAnimationFrame);
    window.hold = async (name, pressed) => {
      Object.assign(buttons[numbers[name]], { pressed, value: Number(pressed) });
      await frame();
      await frame();
    };
  }, STANDARD_BUTTONS);
  const hold = (name, pressed = true) =>
    page.evaluate((args) => window.hold(...args), [name, pressed]);
  await hold('Accept', false);
  async function press(names) {
    for (const name of names.split(' ')) {
      await page.evaluate(
        (one) => window.hold(one, true).then(() => window.hold(one, false)),
        name,
      );
    }
  }
  return { press, hold };
}

/** Puts a real finger down on a part of an element, until the function that it gives is called. */
export async function touch(page, locator, across = 0.5, down = 0.5) {
  const { x, y, width, height } = await locator.boundingBox();
  const session = await page.context().newCDPSession(page);
  const touchPoints = [{ x: x + width * across, y: y + height * down }];
  await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
  return () => session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
}
