import { hasBrowser } from '@kit/internal/browser';
import { tempDir } from '@kit/internal/testing';
import { menuLayout } from '@kit/touch';
import { packBundle, readBundle } from '@kit/touch/node';
import { describe, expect, test } from 'vitest';
import { madeUp } from './made-up.js';
import { eventually, openCabinet, touch } from './page.js';

function layoutWith(action) {
  const content = { right: { inner: [{ type: 'button', action }] } };
  return JSON.stringify({ $schema: menuLayout().$schema, content });
}

describe.runIf(hasBrowser)('the Controls page', () => {
  test("shows live readings, and tries kit's layouts, dropped ones and bundles", async () => {
    const command = madeUp([{ folder: '/a', name: 'b', size: 1 }]);
    const { page, texts, title } = await openCabinet(command, { hasTouch: true });
    await page.getByLabel('Controls', { exact: true }).click();
    await page.keyboard.down('j');
    await eventually(texts('.lamp.on')).toEqual(['J']);
    await page.keyboard.up('j');

    async function expectLights(label, lamp) {
      const lift = await touch(page, page.locator('.trial').getByLabel(label));
      await eventually(texts('[role=dialog] .lamp.on')).toEqual([lamp]);
      await lift();
      await page.keyboard.press('Escape');
    }
    await page.getByRole('button', { name: 'Fight stick' }).click();
    await expectLights(/\(B\)$/, 'B');

    async function drop(name, bytes) {
      const dataTransfer = await page.evaluateHandle(
        ([fileName, numbers]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([new Uint8Array(numbers)], fileName));
          return transfer;
        },
        [name, [...bytes]],
      );
      await page.dispatchEvent('.view', 'drop', { dataTransfer });
    }
    await drop('mine.json', Buffer.from(`\ufeff${layoutWith('gamepadX')}`, 'utf16le'));
    await eventually(title).toEqual(['mine.json']);
    await expectLights(/^X$/, 'X');

    const project = tempDir({
      'layouts/neutral/first.json': layoutWith('gamepadA'),
      'layouts/neutral/second.json': layoutWith('gamepadY'),
    });
    const buffer = Buffer.from(
      await packBundle(await readBundle(project), { optimizeAssets: false }),
    );
    await page.setInputFiles('[type=file]', { name: 'two.TAKX', mimeType: '', buffer });
    await page.getByRole('button', { name: 'second' }).click();
    await expectLights(/^Y$/, 'Y');

    await drop('broken.json', Buffer.from('{\n"content": <b>'));
    await eventually(async () => (await texts('.problem')())[0]).toMatch(/^broken\.json, line 2: /);
    await drop('cut.takx', buffer.subarray(0, 99));
    await eventually(texts('.problem')).toEqual([expect.stringMatching(/^cut\.takx: .*zip/i)]);
    expect(await title()).toEqual([]);
  });
});
