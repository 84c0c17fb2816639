import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  canMount,
  IN_OWN_MOUNTS,
  isLinux,
  isWindows,
  runNode,
  tempDir,
} from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { NODE_HID_SOURCE } from './machine.js';

const FIXTURE = resolve('test/fixtures/recording-v1.hid');

/** A copy of the built package, beside a node-hid whose devices `setUp` plugs in, or none. */
function install(setUp, files = {}) {
  const fake = `
    const { fakeNodeHid } = require(${JSON.stringify(resolve('test/fake-node-hid.cjs'))});
    const { nodeHid, bus } = fakeNodeHid(${JSON.stringify(NODE_HID_SOURCE)});
    const encoder = (path, more) => bus.plug({ vendorId: 0x79, productId: 6, product: 'USB\\x1b[2J\\nJoystick', path, ...more });
    const report = (buttons) => [127, 127, 127, 127, 127, 15 | (buttons << 4), 0, 0];
    ${setUp}
    module.exports = nodeHid;`;
  const cwd = tempDir({
    ...files,
    ...(setUp !== undefined && { 'node_modules/node-hid/index.js': fake }),
  });
  for (const name of ['dist', 'package.json']) {
    cpSync(name, join(cwd, name), { recursive: true });
  }
  // Only the fake may be found, and not the workspace's own through NODE_PATH.
  const options = { cwd, timeout: 60_000, env: { ...process.env, NODE_PATH: '' } };
  const run = (...args) => runNode(['dist/cli.js', ...args], options);
  return { run, options, at: (name) => join(cwd, name) };
}

const withoutTimes = (text) => text.replace(/^\d+\.\d{3} {2}/gm, '');

// On Windows it would also ask XInput, for which this copy has no koffi.
test.skipIf(isWindows)('list shows devices as text or JSON, and what it could not open', () => {
  const { run } = install(`
    encoder('one');
    encoder('two', { refusal: 'Permission denied' });`);
  const { stdout, stderr, status } = run('list');
  expect(stdout).toBe('P1  arcade stick  0079:0006  hid     USB\\x1b[2J\\x0aJoystick\n');
  expect([stderr, status]).toEqual([
    expect.stringMatching(/^kit-input: no permission to open USB\\x1b/),
    1,
  ]);
  expect(JSON.parse(run('list', '--json', '--as', 'gamepad').stdout)).toEqual([
    {
      slot: 0,
      kind: 'gamepad',
      name: 'USB\x1b[2J\nJoystick',
      backend: 'hid',
      vendorId: 0x79,
      productId: 6,
      part: 0,
    },
  ]);
  expect(install('').run('list')).toMatchObject({
    stdout: 'No sticks or gamepads were found.\n',
    status: 0,
  });
});

test('without node-hid it says what to install, and replay needs none', () => {
  const { run } = install(undefined);
  for (const args of [['list'], ['record', 'out.hid']]) {
    expect(run(...args)).toMatchObject({
      stderr: expect.stringContaining('npm install node-hid'),
      status: 1,
    });
  }
  expect(run('replay', FIXTURE).stdout).toBe(`0.000  P1  added: Café stick™ (arcade stick)
0.020  P1  StickDown
0.040  P1  StickDown StickRight
0.060  P1  StickRight Action3
0.080  P1  Menu
`);
});

// On Windows a process can only be killed, not interrupted, by another or itself.
test.skipIf(isWindows)(
  'watch prints each change, even a short tap, until it is interrupted',
  () => {
    const { run } = install(`
    const device = encoder('one');
    const steps = {
      added: () => [2, 0].forEach((buttons) => device.send(report(buttons))),
      'P1  -': () => device.unplug(),
      removed: () => process.kill(process.pid, 'SIGINT'),
    };
    const { log } = console;
    console.log = (line) => {
      log(line);
      Object.entries(steps).find(([text]) => line.includes(text))?.[1]();
    };`);
    const { stdout, status } = run('watch');
    expect(withoutTimes(stdout)).toMatch(
      /^P1 {2}added: .*\nP1 {2}Action1\nP1 {2}-\nP1 {2}removed\n$/,
    );
    expect(status).toBe(0);
  },
);

const PRESSES = `
  const device = encoder('one');
  [0, 2, 6, 0].forEach((buttons) => device.send(report(buttons)));`;

test('what record saves replays, and it replaces no file', () => {
  const { run, at } = install(`${PRESSES} device.isUnplugged = true;`);
  expect(run('record', 'out.hid')).toMatchObject({
    stderr: expect.stringContaining('Saved 4 reports'),
    status: 0,
  });
  const saved = readFileSync(at('out.hid'), 'utf8');
  expect(saved.split('\n').slice(0, isWindows ? 5 : 4)).toEqual([
    '# kit-input recording, version 1',
    'N: USB\x1b[2J Joystick',
    ...(isWindows ? ['P: one'] : []),
    'I: 3 0079 0006',
    'E: 000000.000000 8 7f 7f 7f 7f 7f 0f 00 00',
  ]);
  const replayed = withoutTimes(run('replay', 'out.hid', '--speed', 'max').stdout);
  expect(replayed.split('\n').slice(1)).toEqual([
    'P1  Action1',
    'P1  Action1 Action2',
    'P1  -',
    '',
  ]);
  expect(run('record', 'out.hid')).toMatchObject({
    stderr: expect.stringContaining('already exists'),
    status: 1,
  });
  expect(readFileSync(at('out.hid'), 'utf8')).toBe(saved);
});

test('record asks which device, and never takes a keyboard', () => {
  const { run, at } = install(`${PRESSES} encoder('two'); encoder('keys', { usages: [[1, 6]] });`);
  expect(run('record', 'a.hid').stderr).toMatch(
    /choose one device with --device: .* at one; .* at two\n$/,
  );
  expect(run('record', 'a.hid', '--device', 'keys').stderr).toContain('no device matches keys');
  expect(existsSync(at('a.hid'))).toBe(false);
  expect(run('record', 'a.hid', '--device', 'two', '--seconds', '0.05').stderr).toContain(
    'Saved 0 reports',
  );
});

test.skipIf(!isLinux || !canMount())(
  'record reads sysfs, and on a full disk leaves whole lines',
  () => {
    const flood = 'for (let count = 0; count < 500; count++) device.send(report(count % 4));';
    const { options } = install(`const device = encoder('/dev/hidraw0'); ${flood}`, {
      'class/hidraw0/device/report_descriptor': Buffer.from('050919012908750195408102', 'hex'),
      'small/': '',
    });
    const steps = `mount --bind class /sys/class/hidraw && mount -t tmpfs -o size=4k none small
    "$0" dist/cli.js record small/out.hid; sed -n 2p small/out.hid
    "$0" dist/cli.js replay small/out.hid --speed max >/dev/null && echo replays`;
    const [command, ...flags] = IN_OWN_MOUNTS;
    const { stdout, stderr } = spawnSync(command, [...flags, 'sh', '-c', steps, process.execPath], {
      ...options,
      encoding: 'utf8',
    });
    expect(stderr).toContain('cannot write small/out.hid: the disk is full');
    expect(stdout).toBe('R: 12 05 09 19 01 29 08 75 01 95 40 81 02\nreplays\n');
  },
);

test('replay takes a database, and names its bad lines', () => {
  const { run } = install('', {
    'db.txt': '0300000034120000cdab000000000000,Mine,b:b0\nnonsense\n',
  });
  const { stdout, stderr } = run('replay', FIXTURE, '--speed=max', '--database', 'db.txt');
  expect(stdout).toContain('StickRight Action2');
  expect(stderr).toContain('db.txt: line 2 is left out');
});

test.each([
  [[], 2, 'a command is missing'],
  [['play'], 2, 'there is no command play'],
  [['replay'], 2, 'replay takes 1 path, got 0'],
  [['list', '--speed', '2'], 2, 'list does not take --speed'],
  [['watch', '--seconds', 'soon'], 2, '--seconds must be a number above 0'],
  [['list', '--all'], 2, "Unknown option '--all'"],
  [['replay', 'absent.hid'], 1, 'cannot read absent.hid: no such file'],
  [['replay', 'package.json'], 1, 'bad recording at line 1'],
])('kit-input %j is refused', (args, status, message) => {
  expect(runNode(['dist/cli.js', ...args])).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('help and version', () => {
  expect(runNode(['dist/cli.js', '--help']).stdout).toContain('Usage: kit-input');
  expect(runNode(['dist/cli.js', '-V']).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});
