import fs from 'node:fs';
import { join } from 'node:path';
import { hasBrowser, newPage } from '@kit/internal/browser';
import { startNode, tempDir } from '@kit/internal/testing';
import { expect } from 'vitest';
import { run } from './support.js';

/** Scans, finds and serves with the `cabinet` of a project. `script` is what that command runs. */
export async function expectWorkingCabinet(project, script) {
  const files = tempDir({ 'report.txt': 'text' });
  const catalog = ['--catalog', join(tempDir(), 'catalog.kit')];
  const cabinet = (...args) => run('npx', ['--no', '--', 'cabinet', ...args, ...catalog], project);
  cabinet('scan', files);
  expect(JSON.parse(cabinet('find', 'port', '--json'))).toEqual([
    { path: join(files, 'report.txt'), size: 4, crc32: 0x3b8b_a7c7 },
  ]);
  const server = await startNode([
    fs.realpathSync(join(project, script)),
    'serve',
    '--port=0',
    ...catalog,
  ]);
  const [url] = /http\S+/.exec(server.output());
  expect((await fetch(url)).status).toBe(200);
  if (hasBrowser) {
    const page = await newPage();
    await page.goto(url);
    await page.getByText('report.txt').first().waitFor();
  }
}
