import { openPage } from '@kit/internal/browser';
import sharp from 'sharp';
import { summary } from './support.js';

const SOURCE = `
  import * as kit from '@kit/touch';
  import * as dom from '@kit/touch/dom';
  Object.assign(window, kit, dom);
  document.body.style.cssText = 'margin: 0; background: #000';`;

/** A phone on its side, where the wheels' centres are at 146, 200 and 654, 200. */
export async function openPhone(options) {
  const phone = { viewport: { width: 800, height: 400 }, hasTouch: true, isMobile: true };
  const page = await openPage(SOURCE, { ...phone, ...options });
  const session = await page.context().newCDPSession(page);
  const fingers = new Map();
  /** Real touches, which go through the browser's own hit testing and gestures. */
  async function send(type, touchPoints) {
    await session.send('Input.dispatchTouchEvent', { type, touchPoints });
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  }
  function place(type, id, x, y) {
    fingers.set(id, { id, x, y });
    return send(type, [...fingers.values()]);
  }
  return {
    page,
    session,
    mount: (layout, more) =>
      page.evaluate(
        ([one, other]) => {
          window.pad = mountTouchControls(
            document.querySelector('main') ?? document.body,
            loadLayout(one),
            other,
          );
        },
        [layout, more],
      ),
    mountBundle: (bytes, more) =>
      page.evaluate(
        async ([base64, other]) => {
          window.pad?.close();
          const takx = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
          window.pad = mountTouchControls(document.body, openBundle(takx), other);
        },
        [Buffer.from(bytes).toString('base64'), more],
      ),
    read: async () => summary(await page.evaluate('pad.getCurrentReading()')),
    down: (id, x, y) => place('touchStart', id, x, y),
    move: (id, x, y) => place('touchMove', id, x, y),
    up(id) {
      const finger = fingers.get(id);
      fingers.delete(id);
      return send('touchEnd', [finger]);
    },
    cancel() {
      fingers.clear();
      return send('touchCancel', []);
    },
  };
}

/** `at` gives a pixel's red, green and blue. */
export async function pixelsOf(png) {
  const { data, info } = await sharp(png).removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const at = (x, y) => [...data.subarray(3 * (y * info.width + x)).subarray(0, 3)];
  return { width: info.width, height: info.height, data, at };
}

export async function screenshotOf(page) {
  await page.evaluate(() =>
    Promise.all([...document.querySelectorAll('image')].map((image) => image.decode())),
  );
  return pixelsOf(await page.screenshot());
}
