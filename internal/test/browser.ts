import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';

function findChromium() {
  const search = 'command -v chromium || command -v chromium-browser || command -v google-chrome';
  return spawnSync('sh', ['-c', search], { encoding: 'utf8' }).stdout?.trim();
}

const executablePath = process.env.CHROME_PATH || findChromium();

/** Under CI the tests run regardless, so that a missing browser fails them. */
export const hasBrowser = Boolean(executablePath || process.env.CI);
if (!hasBrowser) {
  console.warn('Browser tests are skipped: put Chromium on PATH, or name it in CHROME_PATH.');
}

/** `source` and what it imports as one module. Imports resolve from the package under test. */
export async function bundle(source, options = {}) {
  const stdin = { contents: source, resolveDir: process.cwd() };
  const result = await build({ stdin, bundle: true, format: 'esm', write: false, ...options });
  return result.outputFiles[0].text;
}

async function serve(code, files) {
  const html =
    '<!doctype html><meta name="viewport" content="width=device-width"><script type="module" src="/main.js"></script>';
  const server = createServer((request, response) => {
    const file = files[request.url.slice(1)];
    if (file) {
      response.end(readFileSync(file));
      return;
    }
    const isScript = request.url === '/main.js';
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(isScript ? code : html);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

/** A blank Chromium page, which closes after the test. `options` are Playwright's for a page. */
export async function newPage(options) {
  if (!executablePath) {
    throw new Error('Chromium is not on PATH, and CHROME_PATH is not set');
  }
  // No name resolves, so the browser can reach nothing but the test's own server.
  const args = ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  const browser = await chromium.launch({ executablePath, args });
  onTestFinished(() => browser.close());
  return browser.newPage(options);
}

/** A page that has run `source`, bundled with no Node shims. It can fetch `files`, by name. */
export async function openPage(source, options, files = {}) {
  const url = await serve(await bundle(source, { platform: 'browser' }), files);
  const page = await newPage(options);
  await page.goto(url);
  return page;
}
