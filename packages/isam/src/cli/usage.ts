import { parseArgs } from 'node:util';
import { readTextSync } from '@kit/filehdl';
import { messageOf } from '@kit/internal';

export const USAGE = `Usage: kit-isam <command> [options]

Commands:
  info <database>              Show the tables, keys and sizes
  check <database>             Verify every page, row and key
  backup <database> <copy>     Write a compact copy
  dump <database> [file]       Write everything as JSON Lines, to a file or the output
  load <database> [file]       Add the tables of a dump, from a file or the input
  compact <database>           Shrink the file to what it holds
  salvage <database> <copy>    Copy the readable rows of a damaged file

Options:
  --json                  Print the result as JSON
  --overwrite             Let backup, dump or salvage replace a file
  --password-file <file>  The password is the first line of this file; or set KIT_ISAM_PASSWORD
  --wait <seconds>        Wait this long for a program that has the database open
  -h, --help              Show this text
  -V, --version           Show the version

The exit code is 0 for success, 1 for a failure or for damage, and 2 for a wrong command line.`;

/** The least and the most files that each command takes. */
const FILE_COUNTS = {
  info: [1, 1],
  check: [1, 1],
  backup: [2, 2],
  dump: [1, 2],
  load: [1, 2],
  compact: [1, 1],
  salvage: [2, 2],
};

export type CommandName = keyof typeof FILE_COUNTS;

export interface Flags {
  json: boolean;
  overwrite: boolean;
  password: string | undefined;
  lockTimeout: number;
}

export class UsageError extends Error {}

interface CommandLine {
  name: CommandName | 'help' | 'version';
  files: string[];
  flags: Flags;
}

const OPTIONS = {
  json: { type: 'boolean' },
  overwrite: { type: 'boolean' },
  'password-file': { type: 'string' },
  wait: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'V' },
} as const;

function parse(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

export function readCommandLine(args: string[]): CommandLine {
  const { values, positionals } = parse(args);
  const { json = false, overwrite = false, wait = '0' } = values;
  const [name, ...files] = positionals;
  if (!/^\d+(\.\d+)?$/.test(wait)) {
    throw new UsageError(`--wait must be a number of seconds, got ${wait}`);
  }
  const flags = { json, overwrite, lockTimeout: Number(wait) * 1000, password: undefined };
  if (values.help || values.version || name === 'help') {
    return { name: values.version ? 'version' : 'help', files, flags };
  }
  checkCommand(name, files);
  return { name, files, flags: { ...flags, password: passwordFrom(values['password-file']) } };
}

function checkCommand(name: string | undefined, files: string[]): asserts name is CommandName {
  if (name === undefined || !Object.hasOwn(FILE_COUNTS, name)) {
    throw new UsageError(
      name === undefined ? 'a command is missing' : `there is no command ${name}`,
    );
  }
  const [least, most] = FILE_COUNTS[name as CommandName];
  if (files.length < least || files.length > most) {
    const expected = least === most ? `${least}` : `${least} or ${most}`;
    throw new UsageError(
      `${name} takes ${expected} file${most > 1 ? 's' : ''}, got ${files.length}`,
    );
  }
}

/** Never an argument, which other users of the machine could see. */
function passwordFrom(file: string | undefined): string | undefined {
  if (file === undefined) {
    return process.env.KIT_ISAM_PASSWORD || undefined;
  }
  return readTextSync(file).split(/[\r\n]/)[0];
}
