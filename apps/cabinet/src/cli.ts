#!/usr/bin/env node
import { createRequire } from 'node:module';
import { DirError } from '@kit/dir';
import { FileError } from '@kit/filehdl';
import { codeOf, printable } from '@kit/internal';
import { IsamError } from '@kit/isam';
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { dupesCommand, findCommand, scanCommand } from './commands.js';
import { CabinetError } from './errors.js';

const FAILED = 1;
const MISUSED = 2;

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) {
    throw new InvalidArgumentError('It must be a whole number.');
  }
  return Number(text);
}

function buildProgram(): Command {
  const { version, description } = createRequire(import.meta.url)('../package.json');
  const program = new Command('cabinet')
    .description(description)
    .version(version)
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .helpCommand(true)
    .option('--catalog <file>', 'the catalogue (default: one in your data directory)')
    .argument('[folder]', 'a folder to scan', '.')
    .action(scanCommand);

  program
    .command('scan')
    .description('record the files in a folder, and drop those that are gone')
    .argument('<folder>')
    .action((folder) => scanCommand(folder, program.opts()));

  program
    .command('find')
    .description('list the files whose name contains the text, in any letter case')
    .argument('<text>')
    .option('--json', 'print an array of { path, size, crc32 }')
    .option('-l, --long', 'print the CRC-32, size and time of each file too')
    .option('--limit <count>', 'print only the first matches', wholeNumber)
    .action((text, _options, command) => findCommand(text, command.optsWithGlobals()));

  program
    .command('dupes')
    .description('list the groups of files with identical content')
    .option('--json', 'print an array of groups, each an array of paths')
    .action((_options, command) => dupesCommand(command.optsWithGlobals()));

  return program;
}

/** Reports a failure that is not a bug, and gives the exit code. */
function report(error: unknown): number {
  if (error instanceof CommanderError) {
    return error.exitCode === 0 ? 0 : MISUSED;
  }
  // When `using` fails to close after a failure, the first failure is the one to tell.
  const { suppressed } = error as { suppressed?: unknown };
  if (suppressed) {
    return report(suppressed);
  }
  if (![CabinetError, DirError, FileError, IsamError].some((kind) => error instanceof kind)) {
    throw error;
  }
  console.error(`cabinet: ${printable((error as Error).message)}`);
  return FAILED;
}

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    // The reader has seen enough, as with `cabinet find a | head`.
    if (codeOf(error) !== 'EPIPE') {
      throw error;
    }
  });
}

try {
  buildProgram().parse();
} catch (error) {
  process.exitCode = report(error);
}
