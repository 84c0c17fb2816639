import { aFunction, aSignal, type Rule, startTimer } from '@kit/internal';
import { checkArgument, checkOptions } from '../errors.js';
import type { Recording } from '../hid/recording.js';
import type { ReplayOptions, VirtualBackend, VirtualHidDevice } from './virtual-types.js';

const aSpeed: Rule = {
  expected: 'a number above 0, or Infinity',
  accepts: (value) => typeof value === 'number' && value > 0,
};

const aRecording: Rule = {
  expected: 'the result of parseRecording',
  accepts: (value) =>
    [(value as Recording)?.devices, (value as Recording)?.reports].every(Array.isArray),
};

/** At full speed, the event loop still gets a turn after this many reports. */
const BATCH = 10_000;

/** Ends early on an abort. */
function wait(delay: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const cancel = startTimer(delay, finish);
    function finish(): void {
      cancel();
      signal?.removeEventListener('abort', finish);
      resolve();
    }
    signal?.addEventListener('abort', finish);
  });
}

export async function replay(
  backend: VirtualBackend,
  recording: Recording,
  options: ReplayOptions,
): Promise<void> {
  checkArgument('the recording', recording, aRecording);
  checkOptions('replay', options, { speed: aSpeed, signal: aSignal, onProgress: aFunction });
  const { speed = 1, signal, onProgress } = options;
  const { reports } = recording;
  const devices: VirtualHidDevice[] = [];
  signal?.throwIfAborted();
  try {
    for (const device of recording.devices) {
      devices.push(backend.connectHid(device));
    }
    const start = performance.now();
    for (const [index, { device, time, report }] of reports.entries()) {
      const delay = start + (time - reports[0].time) / speed - performance.now();
      if (delay > 0 || index % BATCH === BATCH - 1) {
        await wait(delay, signal);
      }
      signal?.throwIfAborted();
      devices[device].send(report);
      onProgress?.({ done: index + 1, total: reports.length });
      signal?.throwIfAborted();
    }
  } finally {
    for (const device of devices) {
      device.disconnect();
    }
  }
}
