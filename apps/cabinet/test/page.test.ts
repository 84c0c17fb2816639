import fs from 'node:fs';
import { join } from 'node:path';
import { hasBrowser } from '@kit/internal/browser';
import { isLinux, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { cabinet } from './cabinet.js';
import { madeUp } from './made-up.js';
import { eventually, openCabinet, PHONE, plugInStick, touch } from './page.js';

function library() {
  const tracks = Array.from({ length: 120 }, (_, index) => ({
    folder: '/home/music',
    name: `track ${index + 1}.mp3`,
    size: 1000 + index,
    modified: 1e12 + index * 1e9,
  }));
  return madeUp([
    { folder: '/home/work', name: 'Annual report.pdf', size: 90_000, content: 'report' },
    { folder: '/home/backup/2020', name: 'report copy.pdf', size: 90_000, content: 'report' },
    { folder: '/home/work', name: 'cv Smith.doc', size: 500, modified: Date.now() },
    ...tracks,
  ]);
}

describe.runIf(hasBrowser)('the page', () => {
  test('searches as you type, filters, sorts by each column, and keeps that in its address', async () => {
    const { page, names, texts } = await openCabinet(library());
    const first = async () => (await names())[0];
    await page.keyboard.type('repor');
    await eventually(names).toEqual(['Annual report.pdf', 'report copy.pdf']);
    await eventually(texts('.count')).toEqual(['2 files']);
    await page.keyboard.type('x');
    await eventually(texts('.notice h2')).toEqual(['No files match']);

    await page.fill('[type=search]', 'smyth');
    await page.getByLabel('Match: Contains').click();
    await page.getByRole('button', { name: /Sounds like/ }).click();
    await eventually(names).toEqual(['cv Smith.doc']);
    await page.reload();
    await eventually(names).toEqual(['cv Smith.doc']);
    await page.fill('[type=search]', '');

    const clicks = [
      ['name', 'track 120.mp3'],
      ['path', 'report copy.pdf'],
      ['type', 'cv Smith.doc'],
      ['size', 'report copy.pdf'],
      ['size', 'cv Smith.doc'],
      ['modified', 'cv Smith.doc'],
      ['modified', 'Annual report.pdf'],
    ];
    for (const [column, name] of clicks) {
      await page.click(`.headings .${column}`);
      await eventually(first).toBe(name);
    }
    await page.getByLabel('Modified: Any time').click();
    await page.getByRole('button', { name: 'Past week' }).click();
    await eventually(names).toEqual(['cv Smith.doc']);
  });

  test('jumps to any row of a list that is too tall for a browser', async () => {
    const count = 230_000;
    const files = Array.from({ length: count }, (_, n) => ({
      folder: '/a',
      name: `${n + 1}`,
      size: n,
    }));
    const { page, selected, names } = await openCabinet(madeUp(files));
    const isInSight = () =>
      page.evaluate(() => {
        const row = document.querySelector('.row[aria-selected=true]');
        const { x, y, height } = row.getBoundingClientRect();
        return row.contains(document.elementFromPoint(x + 100, y + height / 2));
      });
    async function expectAt(row) {
      await eventually(selected).toEqual([`${row}`]);
      expect(await isInSight()).toBe(true);
    }
    await page.getByLabel('Go to row').fill('123,456');
    await page.keyboard.press('Enter');
    await expectAt(123_456);
    await page.keyboard.press('ArrowDown');
    await expectAt(123_457);
    expect((await names()).length).toBeLessThan(40);

    const topOfRow = async () => (await page.locator('#row-123456').boundingBox()).y;
    const before = await topOfRow();
    await page.mouse.move(600, 400);
    await page.mouse.wheel(0, 100);
    await eventually(topOfRow).toBeCloseTo(before - 100, -0.5);

    await page.keyboard.press('End');
    await expectAt(count);
    await page.evaluate('document.querySelector(".list").scrollTop /= 2');
    await eventually(async () => Number((await names())[0])).toBeCloseTo(count / 2, -2);
    await page.keyboard.press('Home');
    await expectAt(1);
    await page.keyboard.type('g9999999');
    await expectAt(count);
  });

  test('shows duplicates, details and space, which lead to the files', async () => {
    const { page, names, texts, title } = await openCabinet(library(), { colorScheme: 'dark' });
    await page.getByLabel('Duplicates').click();
    await eventually(texts('h1')).toEqual(['90.0 kB in extra copies']);
    await page.click('.row:has(.name)');
    await eventually(texts('.copies li')).toEqual(['/home/backup/2020/report copy.pdf']);
    await page.getByText('List copies').click();
    await eventually(names).toEqual(['Annual report.pdf', 'report copy.pdf']);
    expect(await title()).toEqual([]);

    await page.getByLabel('Space').click();
    await eventually(texts('.tile strong')).toEqual(['music', 'work', 'backup/2020']);
    await page.getByLabel(/^work:/).click();
    await eventually(texts('.types strong')).toEqual(['.pdf', '.doc']);
    await page.getByText('.doc').click();
    await eventually(names).toEqual(['cv Smith.doc']);
    await page.goBack();
    await eventually(texts('h1')).toEqual(['90.5 kB in 2 files']);

    const ink = () => page.evaluate('getComputedStyle(document.body).color');
    const inTheDark = await ink();
    await page.getByLabel('Light theme').click();
    await page.reload();
    await eventually(ink).not.toBe(inTheDark);
  });

  test.runIf(isLinux)('shows names as text, behind a token, and follows a new scan', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const root = tempDir({ [`${markup}/${markup}`]: 'a', 'two\nlines\u202e': 'a' });
    fs.writeFileSync(Buffer.from(`${root}/caf\xe9`, 'latin1'), '');
    const command = cabinet();
    command.run('scan', root);
    const { page, server, names, title, texts } = await openCabinet(
      command,
      {},
      '--host=127.0.0.1',
    );
    expect(page.url()).not.toContain('token');
    await eventually(names).toEqual([markup, 'caf\\xe9', 'two\\x0alines\\u202e']);
    await page.click('#row-0');
    await eventually(title).toEqual([markup]);
    await page.keyboard.press('Escape');

    fs.writeFileSync(join(root, 'zebra'), '');
    command.run('scan', root);
    await eventually(names).toContain('zebra');
    await page.getByLabel('Space').click();
    await eventually(texts('.tile strong')).toContain(markup);
    expect(await page.locator('main img').count()).toBe(0);
    await server.kill();
    await eventually(texts('.banner')).toEqual([expect.stringContaining('is not answering')]);
  });

  test('can be driven by the keyboard alone', async () => {
    const { page, selected, title, focused, texts } = await openCabinet(library());
    const press = (key) => page.keyboard.press(key);
    await page.keyboard.type('track');
    await eventually(texts('.count')).toEqual(['120 files']);
    for (const key of ['Enter', 'ArrowDown', 'ArrowDown', 'Enter']) {
      await press(key);
    }
    await eventually(title).toEqual(['track 3.mp3']);
    await page.getByText('Show folder').waitFor();
    for (const key of ['Tab', 'Tab', 'Tab']) {
      await press(key);
    }
    expect(await focused()).toBe('Close');
    await press('Escape');
    await press('ArrowUp');
    await eventually(selected).toEqual(['track 2.mp3']);
    await press('/');
    expect(await focused()).toBe('Search file names');
    await press('Enter');
    await press(']');
    await eventually(texts('[aria-current]')).toEqual(['Duplicates']);
  });

  test('can be driven by an arcade stick alone', async () => {
    const { page, names, selected, title, focused, texts } = await openCabinet(library());
    const { press, hold } = await plugInStick(page);
    // On the screen's keys, c is two to the right of a, and v is the second of the third row.
    await press('Accept Right Right Accept Down Down Left Accept');
    await eventually(names).toEqual(['cv Smith.doc']);
    await press('Down Down Right Accept Cancel');
    await eventually(texts('.count')).toEqual(['123 files']);

    await press('Down Down Right Right Right');
    expect(await focused()).toBe('Sort by size');
    await press('Accept Down Down Down');
    await eventually(selected).toEqual(['track 120.mp3']);
    await press('Accept');
    await eventually(title).toEqual(['track 120.mp3']);
    await press('Cancel Menu Accept Down Right Right Right Right Accept Accept Menu');
    await eventually(selected).toEqual(['track 23.mp3']);
    expect(await focused()).toBe('Files');

    await press('View View');
    await eventually(texts('.tile strong')).toContain('music');
    await press('Down Accept');
    await eventually(texts('.trail button')).toEqual(['/home', 'music']);
    await press('Cancel');
    await eventually(texts('.trail button')).toEqual(['/home']);

    await press('View Down Accept');
    await eventually(title).toEqual(['Test buttons']);
    await press('View');
    await hold('Cancel');
    await eventually(title).toEqual([]);
    const card = page.getByLabel(/Real Arcade Pro/);
    expect(await card.locator('.quiet').textContent()).toBe('Arcade stick');
    expect(await card.locator('.lamp.on').getAttribute('title')).toBe('Action2');
  });

  test('can be driven by the touch pad, and fits a phone', async () => {
    const { page, selected, title, focused, frames } = await openCabinet(library(), PHONE);
    const control = (name) => page.locator('.dock').getByLabel(name);
    const PLACES = {
      Up: [/pad/i, 0.5, 0.15],
      Down: [/pad/i, 0.5, 0.85],
      Accept: [/^Accept/],
      Cancel: [/^Close/],
    };
    async function press(names) {
      for (const name of names.split(' ')) {
        const [label, ...place] = PLACES[name];
        const lift = await touch(page, control(label), ...place);
        await frames();
        await lift();
        await frames();
      }
    }
    await press('Down');
    expect(await focused()).toBe('Search file names');
    await press('Down Down Down Down Down Up');
    await eventually(selected).toEqual(['cv Smith.doc']);
    await press('Accept');
    await eventually(title).toEqual(['cv Smith.doc']);
    await press('Cancel');
    await eventually(title).toEqual([]);

    await page.getByLabel('Touch pad').tap();
    expect(await page.locator('.dock').count()).toBe(0);
    await page.locator('#row-3').tap();
    await eventually(title).toEqual(['track 1.mp3']);
    await page.getByLabel('Close').tap();
    for (const view of ['Duplicates', 'Space', 'Controls', 'Files']) {
      await page.locator('header').getByLabel(view).tap();
      await page.waitForSelector(
        `.view.${view.toLowerCase()} button, .view.${view.toLowerCase()} .row`,
      );
      const overflow = (element) => element.scrollWidth - element.clientWidth;
      expect([view, await page.locator('.view').evaluate(overflow)]).toEqual([view, 0]);
    }
  });
});
