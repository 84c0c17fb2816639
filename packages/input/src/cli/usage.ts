import { readCommand, UsageError } from '@kit/internal/command-line';
import type { DeviceKind } from '../types.js';

export const USAGE = `Usage: kit-input <command> [options]

  list            Show the sticks and gamepads that are plugged in
  watch           Show a live picture of them, until Ctrl+C
  record <file>   Save one HID device's reports in hid-recorder's format, until Ctrl+C
  replay <file>   Show a recording

  --database <file>   Map devices with an SDL gamecontrollerdb.txt (list, watch, replay)
  --as <kind>         Read every device as a stick or a gamepad (list, watch, replay)
  --json              Print JSON (list)
  --keyboard          Use this terminal's keys as a stick too (watch)
  --seconds <n>       Stop after this long (watch, record)
  --device <which>    Its ids such as 0079:0006, its path, or part of its name (record)
  --speed <n>         2 is twice as fast, and max does not wait (replay)
  -h, --help
  -V, --version

Where the output is not a terminal, watch and replay print a line for each change.`;

export interface Flags {
  file: string;
  database: string | undefined;
  kind: DeviceKind | undefined;
  json: boolean;
  keyboard: boolean;
  seconds: number;
  device: string | undefined;
  speed: number;
}

const COMMANDS = {
  list: { paths: [0, 0], options: ['database', 'as', 'json'] },
  watch: { paths: [0, 0], options: ['database', 'as', 'keyboard', 'seconds'] },
  record: { paths: [1, 1], options: ['device', 'seconds'] },
  replay: { paths: [1, 1], options: ['database', 'as', 'speed'] },
} as const;
const VALUED = ['database', 'as', 'seconds', 'device', 'speed'];

function positive(option: string, text: string): number {
  const value = text === 'max' ? Number.POSITIVE_INFINITY : Number(text);
  if (!(value > 0)) {
    throw new UsageError(`--${option} must be a number above 0, got ${text}`);
  }
  return value;
}

function kindNamed(text: string | undefined): DeviceKind | undefined {
  if (text !== undefined && text !== 'stick' && text !== 'gamepad') {
    throw new UsageError(`--as must be stick or gamepad, got ${text}`);
  }
  return text === 'stick' ? 'arcadeStick' : text;
}

export function readCommandLine(args: string[]): {
  name: keyof typeof COMMANDS | 'help' | 'version';
  flags: Flags;
} {
  const { name, paths, given } = readCommand(args, COMMANDS, VALUED);
  const flags = {
    file: paths[0] ?? '',
    database: given.get('database'),
    kind: kindNamed(given.get('as')),
    json: given.has('json'),
    keyboard: given.has('keyboard'),
    seconds: positive('seconds', given.get('seconds') ?? 'max'),
    device: given.get('device'),
    speed: positive('speed', given.get('speed') ?? '1'),
  };
  return { name, flags };
}
