import { closeSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import { printable } from '@kit/internal';
import { InputError } from '../errors.js';
import { nameWithIds } from '../hid/plan.js';
import { builtInProfile } from '../hid/profiles/index.js';
import {
  formatDevice,
  formatReport,
  RECORDING_HEADER,
  RECORDING_LIMIT_MIB,
} from '../hid/recording.js';
import { checkSize } from '../lines.js';
import { idsOf } from '../mapping/known-sticks.js';
import { readDescriptor } from '../node/descriptors.js';
import {
  closeHid,
  type FoundHid,
  type HidHandle,
  isGameDevice,
  listHid,
  loadNodeHid,
  openHid,
  startReading,
} from '../node/node-hid.js';
import { thisSystem } from '../node/system.js';
import { Waker } from '../node/waker.js';
import { fileFailure, waitForEnd } from './open.js';
import type { Flags } from './usage.js';

/** A new file that holds only whole lines, whenever the writing stops. */
class RecordingFile {
  readonly #path: string;
  readonly #descriptor: number;
  #size = 0;

  constructor(path: string) {
    this.#path = path;
    try {
      this.#descriptor = openSync(path, 'wx');
    } catch (cause) {
      throw fileFailure(`create ${path}`, cause);
    }
  }

  append(text: string): void {
    const size = this.#size + Buffer.byteLength(text);
    checkSize(size, `the rest of ${this.#path}`, RECORDING_LIMIT_MIB);
    try {
      writeFileSync(this.#descriptor, text);
      this.#size = size;
    } catch (cause) {
      ftruncateSync(this.#descriptor, this.#size);
      throw fileFailure(`write ${this.#path}`, cause);
    }
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}

/** Only controllers, so that this can never record what someone types. */
function choose(all: FoundHid[], wanted = ''): FoundHid {
  const controllers = all.filter((one) => isGameDevice(one));
  const text = wanted.toLowerCase();
  const byPath = controllers.filter(({ path }) => path === wanted);
  const matching = controllers.filter(
    ({ info }) => idsOf(info) === text || info.name.toLowerCase().includes(text),
  );
  const [first, ...others] = byPath.length > 0 ? byPath : matching;
  if (first && others.length === 0) {
    return first;
  }
  const choices = controllers.map(({ info, path }) => `${nameWithIds(info)} at ${path}`).join('; ');
  const problem = first ? 'choose one device with --device' : `no device matches ${wanted}`;
  throw new InputError(
    'INVALID_ARGUMENT',
    choices ? `${problem}: ${choices}` : 'no HID stick or gamepad is plugged in',
  );
}

/** Gives the number of reports. `until` resolves when its argument aborts, or before. */
async function copyReports(
  handle: HidHandle,
  waker: Waker,
  file: RecordingFile,
  until: (ended: AbortSignal) => Promise<void>,
): Promise<number> {
  const end = new AbortController();
  let count = 0;
  let start: number | undefined;
  let failure: unknown;
  function onReport(report: Uint8Array): void {
    const now = performance.now();
    start ??= now;
    waker.hear(report);
    try {
      if (!end.signal.aborted) {
        file.append(formatReport(now - start, report));
        count++;
      }
    } catch (error) {
      failure = error;
      end.abort();
    }
  }
  await startReading(handle, onReport, () => {
    console.error('The device was unplugged.');
    end.abort();
  });
  await until(end.signal);
  end.abort();
  if (failure) {
    throw failure;
  }
  return count;
}

export async function record(flags: Flags, signal: AbortSignal): Promise<void> {
  const system = thisSystem();
  const hid = await loadNodeHid(system);
  const found = choose(await listHid(system, hid), flags.device);
  const { info } = found;
  const handle = await openHid(system, hid, found);
  let file: RecordingFile | undefined;
  const waker = new Waker(handle, builtInProfile(info)?.wakeUp);
  try {
    const descriptor = await readDescriptor(system, found);
    file = new RecordingFile(flags.file);
    file.append(
      RECORDING_HEADER +
        formatDevice({ ...info, isWireless: info.isWireless ?? false, descriptor }),
    );
    console.error(`Recording ${printable(nameWithIds(info))}. Ctrl+C ends this.`);
    const count = await copyReports(handle, waker, file, (ended) =>
      waitForEnd(flags.seconds, signal, ended),
    );
    console.error(`Saved ${count} report${count === 1 ? '' : 's'} in ${printable(flags.file)}.`);
  } finally {
    waker.cancel();
    await closeHid(handle);
    file?.close();
  }
}
