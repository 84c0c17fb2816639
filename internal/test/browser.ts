import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';

function findChromium() {
  const search = 'command -v chromium || command -v chromium-browser || command -v google-chrome';
  return spawnSync('sh', ['-c', search], { encoding: 'utf8' }).stdout?.trim();
}

const executablePath = findChromium();
export const hasBrowser = Boolean(executablePath);

/** `source` and what it imports as one module. Imports resolve from the package under test. */
export async function bundle(source, options = {}) {
  const stdin = { contents: source, resolveDir: process.cwd() };
  const result = await build({ stdin, bundle: true, format: 'esm', write: false, ...options });
  return result.outputFiles[0].text;
}

async function serve(code) {
  const html = '<!doctype html><script type="module" src="/main.js"></script>';
  const server = createServer((request, response) => {
    const isScript = request.url === '/main.js';
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(isScript ? code : html);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

/** A Chromium page that has run `source`, bundled with no Node shims. It closes after the test. */
export async function openPage(source) {
  const url = await serve(await bundle(source, { platform: 'browser' }));
  // No name resolves, so the browser can reach nothing but the test's own server.
  const args = ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  const browser = await chromium.launch({ executablePath, args });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  return page;
}
