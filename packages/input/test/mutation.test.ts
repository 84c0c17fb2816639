import { hasCorpus, seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { InputError, parseReportDescriptor } from '../src/index.js';
import { corpusDevice, corpusNames, hex, PS3_STYLE, virtualInput } from './support.js';

const ROUNDS = 6000;
const EXTREMES = [
  '97ffffffff',
  '77ffffffff',
  '7500',
  '9500',
  '7520',
  '96ff0f',
  '2bffffffff',
  '1700000080',
  '2700000080',
  '8100',
  '8146',
  'a4',
  'b4',
  'a901',
  '8501',
  '0939',
];

function mutate(original, random) {
  const bytes = [...original];
  for (let edits = 1 + random.below(4); edits > 0; edits--) {
    const at = random.below(bytes.length + 1);
    const other = random.below(bytes.length + 1);
    random.pick([
      () => bytes.splice(at, 1, random.below(256)),
      () => bytes.splice(at, 1, bytes[at] ^ (1 << random.below(8))),
      () => bytes.splice(at, 1 + random.below(4)),
      () => bytes.splice(at & ~1, 0, ...hex(random.pick(EXTREMES))),
      () => bytes.splice(at, 0, ...bytes.slice(other, other + 40)),
    ])();
  }
  return Uint8Array.from(bytes);
}

/** Gives `undefined` for a coded error. */
function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError && /^(BAD_DESCRIPTOR|SHORT_REPORT)$/.test(error.code))) {
      throw error;
    }
  }
}

function stateOf(device) {
  const reading = { ...device.getCurrentReading(), ...device.navigation.getCurrentReading() };
  return Object.values({ ...reading, timestamp: 0 });
}

function isInRange(device) {
  const [, buttons, ...rest] = stateOf(device);
  const axes = rest.slice(0, -2);
  return buttons < 2 ** (axes.length ? 18 : 12) && axes.every((axis) => Math.abs(axis) <= 1);
}

test('a mutated descriptor is refused or gives a device that cannot stick', async () => {
  const originals = [
    { descriptor: PS3_STYLE },
    ...(hasCorpus ? corpusNames() : []).map((name) => corpusDevice(name).hid),
  ];
  const random = seeded(2026);
  const counts = { refused: 0, pressed: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const original = random.pick(originals);
    const descriptor = mutate(original.descriptor, random);
    const context = `round ${round}: ${Buffer.from(descriptor).toString('hex')}`;
    const { virtual, input } = await virtualInput();
    const ids = random.chance(0.3) ? original : {};
    const hid = attempt(() => virtual.connectHid({ ...ids, descriptor }));
    const parsed = attempt(() => parseReportDescriptor(descriptor));
    if (!hid) {
      counts.refused++;
      continue;
    }
    const { devices } = input;
    for (const { id, length } of parsed.reports.slice(0, 4)) {
      const report = random.bytes(length);
      report[0] = parsed.usesReportIds ? id : report[0];
      attempt(() => parsed.decode(report));
      hid.send(report);
      const states = devices.map(stateOf);
      const short = report
        .map((byte, at) => (at === 0 ? byte : ~byte))
        .subarray(0, random.below(length));
      hid.send(short);
      // A built-in profile may know that less is enough.
      if (ids !== original) {
        expect(devices.map(stateOf), context).toEqual(states);
        expect(
          attempt(() => parsed.decode(short)),
          context,
        ).toBeUndefined();
      }
      expect(devices.every(isInRange), context).toBe(true);
    }
    counts.pressed += Number(devices.flatMap(stateOf).some(Boolean));
    hid.disconnect();
    expect(devices.flatMap(stateOf).filter(Boolean), context).toEqual([]);
  }
  expect(counts.refused).toBeGreaterThan(ROUNDS / 10);
  expect(counts.pressed).toBeGreaterThan(ROUNDS / 4);
});

test.each([
  ['buttons', '0509 1901 2aff3f 1500 2501 7501 96ff3f 8102', 2048],
  ['repeats of one axis', '0930 1500 2501 7501 96ff3f 8102', 2048],
  ['array slots', `0509 ${'0901'.repeat(1024)} 1500 26ff03 7508 96ff3f 8100`, 16_384],
  ['arrays', `0509 1500 26ff00 7501 9501 ${'1901 29ff 8100'.repeat(10_000)}`, 2048],
  ['players', `7501 9501 ${'0501 0905 a100 0509 0901 8102 c0'.repeat(4000)}`, 2048],
])('a descriptor with the most %s still works', async (_, body, length) => {
  const { virtual, input } = await virtualInput();
  const hid = virtual.connectHid({ descriptor: hex(`05010905a101 ${body} c0`) });
  hid.send(new Uint8Array(length).fill(0xff));
  expect(input.devices.length).toBeLessThanOrEqual(16);
  const { buttons, axes } = input.devices[0].getRawReading();
  expect([...buttons, ...axes]).toContain(1);
});
