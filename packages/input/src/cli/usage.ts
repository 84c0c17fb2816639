import { parseArgs } from 'node:util';
import { messageOf } from '@kit/internal';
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

export class UsageError extends Error {
  constructor(problem: string) {
    super(`${problem}. See kit-input --help`);
  }
}

const COMMANDS = {
  list: { files: 0, options: ['database', 'as', 'json'] },
  watch: { files: 0, options: ['database', 'as', 'keyboard', 'seconds'] },
  record: { files: 1, options: ['device', 'seconds'] },
  replay: { files: 1, options: ['database', 'as', 'speed'] },
};
type CommandName = keyof typeof COMMANDS;

const OPTIONS = {
  database: { type: 'string' },
  as: { type: 'string' },
  json: { type: 'boolean' },
  keyboard: { type: 'boolean' },
  seconds: { type: 'string' },
  device: { type: 'string' },
  speed: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'V' },
} as const;

type Parsed = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

function parse(args: string[]): Parsed {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(messageOf(error).split('. ')[0]);
  }
}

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

function checkCommand(name: string | undefined, { values, positionals }: Parsed): CommandName {
  if (name === undefined || !Object.hasOwn(COMMANDS, name)) {
    throw new UsageError(
      name === undefined ? 'a command is missing' : `there is no command ${name}`,
    );
  }
  const { files, options } = COMMANDS[name as CommandName];
  if (positionals.length !== 1 + files) {
    throw new UsageError(`${name} takes ${files === 0 ? 'no file' : 'one file'}`);
  }
  const stray = Object.keys(values).find((option) => !options.includes(option));
  if (stray) {
    throw new UsageError(`${name} does not take --${stray}`);
  }
  return name as CommandName;
}

export function readCommandLine(args: string[]): {
  name: CommandName | 'help' | 'version';
  flags: Flags;
} {
  const parsed = parse(args);
  const { values, positionals } = parsed;
  const [name, file = ''] = positionals;
  const flags = {
    file,
    database: values.database,
    kind: kindNamed(values.as),
    json: values.json ?? false,
    keyboard: values.keyboard ?? false,
    seconds: positive('seconds', values.seconds ?? 'max'),
    device: values.device,
    speed: positive('speed', values.speed ?? '1'),
  };
  if (values.help || values.version || name === 'help') {
    return { name: values.version ? 'version' : 'help', flags };
  }
  return { name: checkCommand(name, parsed), flags };
}
