import { describeValue, hex } from '@kit/internal';
import { BUS_BLUETOOTH, BUS_USB } from '../buses.js';
import { InputError } from '../errors.js';
import { linesOf } from '../lines.js';

/** A device as a recording describes it. */
export interface RecordedDevice {
  readonly name: string;
  readonly vendorId: number;
  readonly productId: number;
  readonly port: string | undefined;
  readonly isWireless: boolean;
  /** Absent if it could not be read, and a built-in profile stood in. */
  readonly descriptor: Uint8Array | undefined;
}

/** One report of a recording, with its device and time. */
export interface RecordedReport {
  /** An index into `devices`. */
  readonly device: number;
  /** Milliseconds on the recording's own clock. */
  readonly time: number;
  readonly report: Uint8Array;
}

/** The contents of a hid-recorder file. */
export interface Recording {
  readonly devices: readonly RecordedDevice[];
  readonly reports: readonly RecordedReport[];
}

export const RECORDING_LIMIT_MIB = 256;
const MOST_DEVICES = 64;

/** The format is hid-recorder's, so kit's version of it goes in a comment. */
const VERSION = 1;
const VERSION_COMMENT = /^# kit-input recording, version (\d+)/;
export const RECORDING_HEADER = `# kit-input recording, version ${VERSION}\n`;

type Draft = { -readonly [Key in keyof RecordedDevice]: RecordedDevice[Key] } & { index: number };

class LineProblem extends Error {}

function fail(expected: string, got: string | undefined): never {
  throw new LineProblem(`expected ${expected}, got ${got ? describeValue(got) : 'nothing'}`);
}

function match(pattern: RegExp, text: string | undefined, expected: string): string {
  return text !== undefined && pattern.test(text) ? text : fail(expected, text);
}

/** A decimal length, then that many bytes in hex. */
function bytesOf([length, ...digits]: string[]): Uint8Array {
  if (Number(match(/^\d+$/, length, 'a length')) !== digits.length) {
    throw new LineProblem(`it announces ${length} bytes and has ${digits.length}`);
  }
  const bytes = new Uint8Array(digits.length);
  for (const [index, pair] of digits.entries()) {
    bytes[index] = Number.parseInt(match(/^[0-9a-f]{2}$/i, pair, 'a byte in hex'), 16);
  }
  return bytes;
}

class RecordingReader {
  readonly devices = new Map<number, Draft>();
  readonly reports: RecordedReport[] = [];
  #number = 0;

  read(line: string): void {
    if (line.startsWith('#')) {
      const version = Number(VERSION_COMMENT.exec(line)?.[1]);
      if (version > VERSION) {
        throw new LineProblem(`it is version ${version}, which needs a newer @kit/input`);
      }
      return;
    }
    const rest = line.slice(2).trim();
    const words = rest.split(/\s+/);
    switch (line.slice(0, 2).toUpperCase()) {
      case 'D:':
        this.#number = Number(match(/^\d+$/, rest, 'a device number'));
        break;
      case 'R:':
        this.#device().descriptor = bytesOf(words);
        break;
      case 'N:':
        this.#device().name = rest;
        break;
      case 'P:':
        this.#device().port = rest || undefined;
        break;
      case 'I:':
        this.#readIds(words);
        break;
      case 'E:':
        this.#readReport(words);
        break;
      default:
        fail('a line that starts with D:, R:, N:, P:, I:, E: or #', line);
    }
  }

  #readIds(words: string[]): void {
    const [bus, vendorId, productId] = [0, 1, 2].map((at) =>
      Number.parseInt(match(/^0*[0-9a-f]{1,4}$/i, words[at], 'bus, vendor and product in hex'), 16),
    );
    Object.assign(this.#device(), { vendorId, productId, isWireless: bus === BUS_BLUETOOTH });
  }

  #readReport([seconds, ...data]: string[]): void {
    const device = this.devices.get(this.#number);
    if (!device) {
      throw new LineProblem('a report comes before the description of its device');
    }
    const time = 1000 * Number(match(/^\d{1,12}(\.\d+)?$/, seconds, 'a time in seconds'));
    this.reports.push({ device: device.index, time, report: bytesOf(data) });
  }

  #device(): Draft {
    const device = this.devices.get(this.#number) ?? {
      index: this.devices.size,
      name: 'Recorded device',
      vendorId: 0,
      productId: 0,
      port: undefined,
      isWireless: false,
      descriptor: undefined,
    };
    if (this.devices.set(this.#number, device).size > MOST_DEVICES) {
      throw new LineProblem(`it has more than ${MOST_DEVICES} devices`);
    }
    return device;
  }
}

/** Reads a file from hid-recorder or `kit-input record`, however it was saved. */
export function parseRecording(source: string | Uint8Array): Recording {
  const reader = new RecordingReader();
  for (const [line, number] of linesOf(source, 'the recording', RECORDING_LIMIT_MIB)) {
    try {
      reader.read(line);
    } catch (error) {
      throw error instanceof LineProblem
        ? new InputError('BAD_RECORDING', `bad recording at line ${number}: ${error.message}`)
        : error;
    }
  }
  if (reader.devices.size === 0) {
    throw new InputError('BAD_RECORDING', 'the recording describes no device');
  }
  const devices = [...reader.devices.values()].map(({ index: _index, ...device }) => device);
  return { devices, reports: reader.reports };
}

function formatBytes(bytes: Uint8Array): string {
  return [bytes.length, ...Array.from(bytes, (byte) => hex(byte, 2))].join(' ');
}

export function formatDevice(device: RecordedDevice): string {
  const oneLine = (text: string): string => text.replace(/[\r\n]+/g, ' ');
  const bus = device.isWireless ? BUS_BLUETOOTH : BUS_USB;
  const lines = [
    ...(device.descriptor ? [`R: ${formatBytes(device.descriptor)}`] : []),
    `N: ${oneLine(device.name)}`,
    ...(device.port ? [`P: ${oneLine(device.port)}`] : []),
    `I: ${bus} ${hex(device.vendorId, 4)} ${hex(device.productId, 4)}`,
  ];
  return `${lines.join('\n')}\n`;
}

export function formatReport(time: number, report: Uint8Array): string {
  return `E: ${(time / 1000).toFixed(6).padStart(13, '0')} ${formatBytes(report)}\n`;
}
