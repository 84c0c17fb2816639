import { readFileSync } from 'node:fs';
import { coded, savedForms } from '@kit/internal/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseRecording } from '../src/index.js';
import { commands, held, PS3_STYLE, virtualInput } from './support.js';

const FIXTURE = readFileSync('test/fixtures/recording-v1.hid', 'utf8');
const DESCRIPTOR = `R: ${PS3_STYLE.length} ${PS3_STYLE.toString('hex').replace(/../g, '$& ')}`;

test.each(Object.entries(savedForms(FIXTURE)))(
  'version 1 replays, saved as %s',
  async (_, source) => {
    const { virtual, input } = await virtualInput();
    const recording = parseRecording(source);
    const seen = [];
    const onProgress = () =>
      seen.push([...held(input.devices[0]), ...commands(input.devices[0])].join(' '));
    await virtual.replay(recording, { speed: Number.POSITIVE_INFINITY, onProgress });
    expect(recording.devices).toMatchObject([
      { name: 'Café stick™', vendorId: 0x1234, productId: 0xabcd, isWireless: false },
    ]);
    expect(seen).toEqual([
      '',
      'StickDown Down',
      'StickDown StickRight Down Right',
      'StickRight Action3 Right',
      'Menu',
    ]);
    expect(input.devices).toEqual([]);
  },
);

test('several devices replay on time, at any speed', async () => {
  const { virtual, input } = await virtualInput();
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const recording = parseRecording(`
    D: 0
    # 0x05, 0x01, // Usage Page
    ${DESCRIPTOR}
    D:3
    ${DESCRIPTOR.toUpperCase()}
    I: 5 0000ABCD 1
    E: 100.0 7 02 00 08 80 80 80 80
    D: 0
    e: 102 7 04 00 08 80 80 80 80
    E: 104 0`);
  const replaying = virtual.replay(recording, { speed: 2 });
  await vi.advanceTimersByTimeAsync(999);
  expect(input.devices.map(held)).toEqual([[], ['A']]);
  expect(input.devices[1]).toMatchObject({ isWireless: true, vendorId: 0xabcd });
  await vi.advanceTimersByTimeAsync(1);
  expect(input.devices.map(held)).toEqual([['B'], ['A']]);
  await vi.advanceTimersByTimeAsync(1000);
  await replaying;
  expect(input.devices).toEqual([]);
});

test('an abort ends a replay and releases its buttons', async () => {
  const { virtual, input } = await virtualInput();
  const recording = parseRecording(`${DESCRIPTOR}\nE: 0 7 02 00 08 80 80 80 80\nE: 9999999 0`);
  const controller = new AbortController();
  const replaying = virtual.replay(recording, { signal: controller.signal });
  const [pad] = input.devices;
  expect(held(pad)).toEqual(['A']);
  controller.abort('enough');
  await expect(replaying).rejects.toBe('enough');
  expect(held(pad)).toEqual([]);
});

test.each([
  ['# nothing', 'describes no device'],
  ['# kit-input recording, version 2', 'needs a newer @kit/input'],
  ['E: 0.1 1 00', 'line 1: a report comes before'],
  ['N: x\n\nE: 0.1 3 00 01', 'line 3: it announces 3 bytes and has 2'],
  ['N: x\nE: 0,1 1 00', 'expected a time in seconds, got "0,1"'],
  ['R: 2 05 0g', 'expected a byte in hex, got "0g"'],
  ['I: 3 0079', 'got nothing'],
  ['{"devices":[]}', 'expected a line that starts with'],
  [Array.from({ length: 65 }, (_, at) => `D: ${at}\nN: x`).join('\n'), 'more than 64 devices'],
])('bad recording %# is refused', (text, message) => {
  expect(() => parseRecording(text)).toThrow(coded('BAD_RECORDING', message));
});
