import { hasBrowser, openPage } from '@kit/internal/browser';
import { describe, expect, test } from 'vitest';

async function openWith(backends, before = '') {
  const page = await openPage(`
    import * as kit from '@kit/input';
    import { browserBackend } from '@kit/input/browser';
    document.body.innerHTML = '<input><button>One</button><button>Two</button><p style="height: 9999px">';
    ${before}
    const names = (bits) => Object.keys(kit.ArcadeStickButtons).filter((name) => bits & kit.ArcadeStickButtons[name]);
    window.held = () => input.devices.map((stick) => names(stick.getCurrentReading().buttons).join());
    window.input = await kit.createInput({ backends: ${backends} });`);
  await page.waitForFunction('window.input');
  return { page, held: () => page.evaluate('held()') };
}

describe.skipIf(!hasBrowser)('in Chromium', () => {
  test('real key events drive a stick, and do not scroll the page', async () => {
    const { page, held } = await openWith('[kit.keyboardBackend(), browserBackend()]');
    const { keyboard } = page;
    await page.evaluate('window.tracker = input.devices[0].trackButtons()');
    await keyboard.press('KeyU');
    for (const key of ['ArrowDown', 'KeyS', 'KeyD', 'Space']) {
      await keyboard.down(key);
    }
    await keyboard.up('KeyS');
    expect(await held()).toEqual(['StickDown,StickRight,Action1']);
    expect(
      await page.evaluate(
        '[tracker.update().justPressed(64), scrollY, input.devices[0].getButtonLabel(16)]',
      ),
    ).toEqual([true, 0, 'J']);
    await keyboard.down('KeyA');
    await page.focus('button');
    await page.focus('button + button');
    expect(await held()).toEqual(['StickDown,Action1']);
    await page.evaluate('dispatchEvent(new Event("blur"))');
    expect(await held()).toEqual(['']);
  });

  test('typing and shortcuts are left alone, and a stopped keyup still releases', async () => {
    const { page, held } = await openWith(
      '[kit.keyboardBackend()]',
      'document.body.onkeyup = (event) => event.stopPropagation();',
    );
    await page.keyboard.down('KeyJ');
    await page.focus('input');
    await page.keyboard.up('KeyJ');
    await page.keyboard.down('KeyW');
    expect([await held(), await page.inputValue('input')]).toEqual([[''], 'w']);
    await page.focus('button');
    await page.keyboard.down('Control');
    await page.keyboard.down('KeyA');
    expect(await held()).toEqual(['']);
  });

  test('two players share a keyboard, and an element lets go when it loses the focus', async () => {
    const { page, held } = await openWith(`[
      kit.keyboardBackend({ keys: { Action1: 'ControlLeft', StickUp: 'KeyR' } }),
      kit.keyboardBackend({ keys: { Action2: 'KeyM' }, target: document.querySelector('button') })]`);
    await page.focus('button');
    for (const key of ['KeyM', 'Control', 'KeyR']) {
      await page.keyboard.down(key);
    }
    expect(await held()).toEqual(['StickUp,Action1', 'Action2']);
    await page.focus('button + button');
    expect(await held()).toEqual(['StickUp,Action1', '']);
  });

  test('a pad comes with its event, lets go while the page is hidden, and goes when refused', async () => {
    const { page, held } = await openWith('[browserBackend()]');
    expect(await held()).toEqual([]);
    await page.evaluate(() => {
      const buttons = Array.from({ length: 17 }, (_, index) => ({
        pressed: index === 7,
        value: 0,
      }));
      const pad = {
        id: 'Fight Stick',
        mapping: 'standard',
        connected: true,
        axes: [-1, 0, 0, 0],
        buttons,
      };
      navigator.getGamepads = () => [null, pad];
      dispatchEvent(new Event('gamepadconnected'));
    });
    expect(await held()).toEqual(['StickLeft,Action6']);
    await page.evaluate('Object.defineProperty(document, "hidden", { value: true })');
    expect(await held()).toEqual(['']);
    await page.evaluate(() => {
      navigator.getGamepads = () => {
        throw new DOMException('disallowed by permissions policy', 'SecurityError');
      };
    });
    await page.waitForFunction('input.devices.length === 0');
  });
});
