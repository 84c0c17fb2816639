import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { request } from 'node:http';
import { dirname, join, resolve } from 'node:path';
import { hasBrowser, newPage } from '@kit/internal/browser';
import {
  canMount,
  hasCorpus,
  IN_OWN_MOUNTS,
  isLinux,
  isWine,
  runNode,
  startNode,
  tempDir,
} from '@kit/internal/testing';
import { unzipSync, zipSync } from 'fflate';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { officialValidator } from './oracle.js';
import { asFiles, imageSet, layoutShowing } from './pictures.js';
import { alone, button, corpusPath, schema } from './support.js';

const CLI = resolve('dist/cli.js');
const MAIN = 'game/layouts/neutral/main.json';

function workplace(files = {}) {
  const cwd = tempDir(asFiles(files));
  const at = (path) => join(cwd, path);
  const run = (...args) => runNode([CLI, ...args], { cwd });
  return { cwd, at, run, unzip: (path) => unzipSync(readFileSync(at(path))) };
}

const json = (bytes) => JSON.parse(Buffer.from(bytes));

test.each(['standard-pad', 'fight-stick', 'menu'])(
  '%s goes through create, verify, pack, unpack and pack again',
  (template) => {
    const { at, run, unzip } = workplace({ 'again/': ' ' });
    expect(run('create', 'my game', '--template', template).status).toBe(0);
    expect(run('verify', 'my game', '--strict')).toMatchObject({
      status: 0,
      stdout: '0 errors, 0 warnings\n',
    });
    expect(run('pack', 'my game').stdout).toContain('Wrote my game.takx');
    expect([run('unpack', 'my game.takx', 'again').status, run('pack', 'again').status]).toEqual([
      0, 0,
    ]);
    expect(readFileSync(at('again.takx'))).toEqual(readFileSync(at('my game.takx')));
    const files = unzip('again.takx');
    expect(Object.keys(files)).toEqual([
      'takxmanifest.json',
      'context.json',
      `layouts/neutral/${template}.json`,
    ]);
    if (hasCorpus) {
      expect(officialValidator('manifest', '2.0')(json(files['takxmanifest.json']))).toBe(true);
      expect(
        officialValidator('takxconfig', '1')(json(readFileSync(at('again/takxconfig.json')))),
      ).toBe(true);
    }
  },
);

test.skipIf(!hasCorpus)(
  "pack makes the sample's images about as small as Microsoft's, and they look the same",
  async () => {
    const { run, unzip } = workplace();
    const source = corpusPath('samples/custom-assets');
    expect([
      run('pack', source, 'a.takx').status,
      run('pack', source, 'b.takx', '--no-asset-optimization').status,
    ]).toEqual([0, 0]);
    const [small, plain] = [unzip('a.takx'), unzip('b.takx')];
    const theirs = unzipSync(readFileSync(join(source, 'custom-assets.takx')));
    expect(Object.keys(small)).toEqual(Object.keys(theirs));
    const images = Object.keys(theirs).filter((path) => path.endsWith('.png'));
    const total = (files) => images.reduce((sum, path) => sum + files[path].length, 0);
    expect(total(small)).toBeLessThan(Math.min(1.25 * total(theirs), 0.5 * total(plain)));
    for (const path of images) {
      expect(Buffer.from(plain[path]).equals(readFileSync(join(source, path)))).toBe(true);
      const [before, after] = await Promise.all(
        [plain, small].map((files) =>
          sharp(files[path]).toColourspace('srgb').flatten().raw().toBuffer(),
        ),
      );
      const error =
        before.reduce((sum, value, at) => sum + Math.abs(value - after[at]), 0) / before.length;
      expect(error, path).toBeLessThan(2);
    }
  },
);

test('pack follows takxconfig.json, outside the folder too, and saves text as UTF-8', async () => {
  const layout = JSON.stringify(layoutShowing('Bow'));
  const images = {
    ...(await imageSet('Bow', 2)),
    ...(await imageSet('Bow', 2, 'de')),
    ...(await imageSet('Bow', 2, 'fr')),
  };
  const { run, unzip } = workplace({
    'game/TakxConfig.json': {
      layouts: { path: './Pads' },
      assets: { path: '../assets' },
      languages: ['fr-FR'],
      version: '2.0.0.1',
      versionName: 'Spring',
    },
    'game/pads/neutral/main.json': Buffer.from(`\ufeff${layout}`, 'utf16le'),
    'game/notes.txt': 'private',
    ...images,
  });
  expect(run('pack', 'game/TakxConfig.json').status).toBe(0);
  const files = unzip('game.takx');
  expect([...new Set(Object.keys(files).map((path) => path.split('/', 2).join('/')))]).toEqual([
    'takxmanifest.json',
    'Pads/neutral',
    'assets/fr',
    'assets/neutral',
  ]);
  expect(Buffer.from(files['Pads/neutral/main.json']).toString()).toBe(layout);
  expect(json(files['takxmanifest.json'])).toMatchObject({
    layouts: 'Pads',
    assets: 'assets',
    version: '2.0.0.1',
    versionName: 'Spring',
  });
  expect(run('verify', 'game.takx').status).toBe(0);
});

test('errors have their file, line and column, and stop a pack', () => {
  const text = JSON.stringify({ $schema: schema('4.1'), ...alone(button('men\u001b')) }, null, 2);
  const { at, run } = workplace({ [MAIN]: text, 'game.takx': 'old' });
  expect(run('verify', 'game')).toMatchObject({
    status: 1,
    stdout: `layouts/neutral/main.json:8:21: error: unknown action "men\\u001b". Did you mean "menu"? (/content/right/inner/0/action)\n1 error, 0 warnings\n`,
  });
  expect(JSON.parse(run('verify', 'game', '--json').stdout)).toMatchObject([
    { line: 8, column: 21, severity: 'error' },
  ]);
  expect([run('pack', 'game').status, readFileSync(at('game.takx'), 'utf8')]).toEqual([1, 'old']);
  expect(run('pack', 'game', '--no-verify').status).toBe(0);
});

test('a warning fails only with --strict', () => {
  const { run } = workplace({ [MAIN]: alone(button('menu')) });
  expect([run('verify', 'game').status, run('verify', 'game', '--strict').status]).toEqual([0, 1]);
});

test.skipIf(isWine)('without sharp, pack says what to do', async () => {
  const { cwd, at } = workplace({
    'layouts/neutral/main.json': layoutShowing('Bow'),
    ...(await imageSet('Bow', 2)),
  });
  cpSync('dist', at('dist'), { recursive: true });
  cpSync('package.json', at('package.json'));
  for (const name of Object.keys(json(readFileSync('package.json')).dependencies)) {
    mkdirSync(dirname(at(`node_modules/${name}`)), { recursive: true });
    symlinkSync(realpathSync(`node_modules/${name}`), at(`node_modules/${name}`));
  }
  const pack = (...flags) => runNode(['dist/cli.js', 'pack', '.', 'out.takx', ...flags], { cwd });
  expect(pack()).toMatchObject({ status: 1, stderr: expect.stringContaining('npm install sharp') });
  expect(pack('--no-asset-optimization').status).toBe(0);
});

test('unpack writes nothing outside its folder, over a file, or by halves', () => {
  const layout = { 'layouts/neutral/a.json': alone(button('menu')) };
  const zip = (files) => zipSync(asFiles({ ...layout, ...files }));
  const { cwd, at, run } = workplace({
    'escapes.takx': zip({ '../escaped.txt': 'x' }),
    'clashes.takx': zip({ x: 'file', 'x/y': 'file in a file' }),
    'points.takx': zip({
      'takxmanifest.json': {
        layouts: 'layouts',
        assets: '../private',
        contextFile: '/etc/hostname',
      },
    }),
    'mine/keep.txt': 'mine',
  });
  const before = readdirSync(cwd);
  expect(run('unpack', 'escapes.takx', 'out/deep')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('leads outside'),
  });
  expect(run('unpack', 'clashes.takx').status).toBe(1);
  expect(run('unpack', 'points.takx', 'mine').stderr).toContain('it is not empty');
  expect(run('create', 'mine').stderr).toContain('it is not empty');
  expect([readdirSync(cwd), readdirSync(at('mine'))]).toEqual([before, ['keep.txt']]);
  run('unpack', 'points.takx');
  expect(Object.keys(json(readFileSync(at('points/takxconfig.json'))))).toEqual([
    '$schema',
    'layouts',
    'version',
  ]);
});

test.skipIf(!isLinux || !canMount())('on a full disk, unpack leaves its folder empty', () => {
  const { cwd } = workplace({
    'big.takx': zipSync(asFiles({ 'layouts/neutral/a.json': '{}', big: new Uint8Array(2 ** 20) })),
    'small/': ' ',
  });
  const steps =
    'mount -t tmpfs -o size=64k none small; "$0" "$1" unpack big.takx small; ls -A small';
  const [command, ...flags] = IN_OWN_MOUNTS;
  expect(
    spawnSync(command, [...flags, 'sh', '-c', steps, process.execPath, CLI], {
      cwd,
      encoding: 'utf8',
    }),
  ).toMatchObject({
    stdout: '',
    stderr: 'kit-touch: cannot write small: the disk is full\n',
  });
});

test.each([
  [['bake'], 2, 'there is no command bake'],
  [['create'], 2, 'create takes 1 path'],
  [['create', 'x', '--template', 'wheel'], 2, 'must be one of standard-pad'],
  [['pack', 'game', MAIN], 2, 'ending in .takx'],
  [['serve', '--port', 'http'], 2, '--port must be'],
  [['verify', 'absent'], 1, 'cannot read absent: no such file'],
  [['verify'], 1, 'it has no layout'],
  [['verify', MAIN], 1, 'not a ZIP file'],
])('kit-touch %j is refused', (args, status, message) => {
  const { at, run } = workplace({ [MAIN]: '{"content":{}}' });
  expect(run(...args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect([readFileSync(at(MAIN), 'utf8'), existsSync(at('x'))]).toEqual(['{"content":{}}', false]);
});

async function serve(files) {
  const place = workplace(files);
  const server = await startNode([CLI, 'serve', 'game'], { cwd: place.cwd });
  await expect.poll(server.output, { timeout: 60_000 }).toContain('Previewing');
  return { ...place, server, url: /http:\S+/.exec(server.output())[0] };
}

test('serve gives only its own pages, on loopback, to localhost', async () => {
  const { url, run } = await serve({ [MAIN]: alone(button('menu')), 'game/secret.txt': 'x' });
  const { hostname, port } = new URL(url);
  const status = (path, host = `localhost:${port}`) =>
    new Promise((done) =>
      request({ hostname, port, path, headers: { host } }, (response) =>
        done(response.resume().statusCode),
      ).end(),
    );
  const statuses = [
    status('/'),
    status('/bundle.takx'),
    status('/secret.txt'),
    status('/../game/secret.txt'),
    status('/', 'example.com'),
  ];
  expect([hostname, ...(await Promise.all(statuses))]).toEqual([
    '127.0.0.1',
    200,
    200,
    404,
    404,
    403,
  ]);
  expect(run('serve', 'game', '--port', port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('cannot listen'),
  });
});

test.skipIf(!hasBrowser)(
  'the preview shows the reading, the state, each save, and errors as text',
  async () => {
    const visible = { $ref: '../../context.json#/state/shown' };
    const { url, at } = await serve({
      [MAIN]: alone(button('menu', { visible })),
      'game/context.json': { state: { shown: true } },
    });
    const page = await newPage();
    await page.goto(url);
    await page.getByRole('button', { name: 'Menu' }).hover();
    await page.mouse.down();
    await page.locator('output', { hasText: 'menu' }).waitFor();
    await page.mouse.up();
    await page.getByLabel('shown').uncheck();
    await page.getByRole('button').waitFor({ state: 'detached' });
    writeFileSync(at(MAIN), JSON.stringify(alone(button('gamepadB'))));
    await page.getByRole('button', { name: 'B' }).waitFor();
    writeFileSync(at(MAIN), '{ "<img src=x>": 1');
    await page.locator('li.error', { hasText: 'not JSON' }).waitFor();
    expect(await page.getByRole('button', { name: 'B' }).count()).toBe(1);
    writeFileSync(at(MAIN), '{ "content": {}, "<img src=x>": 1 }');
    await page.locator('li.error', { hasText: '<img src=x>' }).waitFor();
    expect(await page.locator('img').count()).toBe(0);
  },
);

test("pack --bundle-version stamps the manifest and leaves the project's own version", () => {
  const { at, run, unzip } = workplace();
  run('create', 'game');
  const config = readFileSync(at('game/takxconfig.json'));
  expect(run('pack', 'game', '--bundle-version', '1.2.0.37').status).toBe(0);
  expect(json(unzip('game.takx')['takxmanifest.json']).version).toBe('1.2.0.37');
  expect(readFileSync(at('game/takxconfig.json'))).toEqual(config);
});

test.each([
  [['game', '--version', '1.2.0.37'], 'use pack --bundle-version'],
  [['--version', '1.2.0.37'], 'use pack --bundle-version'],
  [['game', '--bundle-version', '1.2'], 'must be four numbers such as 1.0.0.0, got 1.2'],
])('pack %j fails and writes nothing', (args, advice) => {
  const { cwd, run } = workplace();
  run('create', 'game');
  expect(run('pack', ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(advice),
  });
  expect(readdirSync(cwd)).toEqual(['game']);
});
