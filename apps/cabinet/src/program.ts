// The commands and their options. Each command's code is loaded only when it runs.
import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { Access } from './commands/access.js';
import * as values from './commands/values.js';
import { SORTS } from './search/search.js';

const ENVIRONMENT = `
Environment:
  CABINET_PASSWORD         the password of an encrypted catalogue
  CABINET_EXPORT_PASSWORD  the password of an encrypted export
  CABINET_TOKEN            the page's token, instead of a random one

The exit code is 0 on success, 1 on a failure, and 2 for a mistake in the command line.`;

function accessFor(command: Command): Access {
  return new Access(command.optsWithGlobals());
}

function failUnless(hasSucceeded: boolean): void {
  if (!hasSucceeded) {
    process.exitCode = 1;
  }
}

function threadsOption(): Option {
  const help = 'how many files to read at once; 1 suits a spinning disk';
  return new Option('--threads <count>', help).argParser(values.wholeNumber(1, 64));
}

function withScanOptions(command: Command): Command {
  const help = 'leave out what matches, now and in rescans; may be repeated';
  return command
    .option('--ignore <pattern>', help, values.patterns)
    .option('--no-ignore', 'drop the patterns of earlier scans')
    .option('--encrypt', 'make a new catalogue, under a password')
    .addOption(threadsOption());
}

function withServeOptions(command: Command): Command {
  return command
    .option('--port <number>', 'the port; 0 is any free one', values.wholeNumber(0, 65_535))
    .option(
      '--host <address>',
      'listen there, not on loopback, and ask for a token',
      values.nonEmpty,
    );
}

function withSearchOptions(command: Command): Command {
  return command
    .addOption(new Option('-w, --word', 'match whole words, in any order').conflicts('sound'))
    .option('--sound', 'match words that sound alike')
    .option('--ext <list>', 'only these extensions, such as jpg,png', values.extensions)
    .option('--min-size <size>', 'only files of at least this size, such as 20MB', values.size)
    .option('--max-size <size>', 'only files of at most this size', values.size)
    .option('--after <time>', 'only files modified since, such as 2024-05-31 or 7d', values.time)
    .option('--before <time>', 'only files modified earlier', values.time)
    .addOption(new Option('--sort <column>', 'the order').choices(SORTS).default('path'))
    .option('-r, --reverse', 'sort from high to low');
}

function addScanning(program: Command): void {
  const open = program.command('open', { isDefault: true });
  withServeOptions(withScanOptions(open))
    .description('scan a folder, then serve the page; the word "open" may be left out')
    .argument('[folder]', 'the folder', '.')
    .action(async (folder, options, command) => {
      const access = accessFor(command);
      const { scanCommand } = await import('./commands/scan.js');
      const hasScanned = await scanCommand(access, [folder], options);
      failUnless(hasScanned);
      if (hasScanned) {
        const { serveCommand } = await import('./commands/serve.js');
        await serveCommand(access, options);
      }
    });

  withScanOptions(program.command('scan'))
    .description('record the files in folders, and drop those that are gone')
    .argument('[folders...]', 'by default, every root that is plugged in')
    .action(async (folders, options, command) => {
      const { scanCommand } = await import('./commands/scan.js');
      failUnless(await scanCommand(accessFor(command), folders, options));
    });

  program
    .command('verify')
    .description('read the files again, and report those that have changed silently')
    .argument('[folders...]', 'by default, every root that is plugged in')
    .addOption(threadsOption())
    .action(async (folders, options, command) => {
      const { verifyCommand } = await import('./commands/verify.js');
      failUnless(await verifyCommand(accessFor(command), folders, options));
    });
}

function addSearching(program: Command): void {
  const limit = new Option('--limit <count>', 'print only so many').argParser(
    values.wholeNumber(0),
  );
  withSearchOptions(program.command('find'))
    .description('list the files whose name has the text, in any letter case')
    .argument('[text]', 'may be left out beside a filter or an order')
    .option('--json', 'print an array of { path, size, crc32 }')
    .option('-l, --long', 'print the CRC-32, size and time of each file too')
    .addOption(limit)
    .action(async (text, options, command: Command) => {
      const isTyped = (name: string): boolean => command.getOptionValueSource(name) === 'cli';
      const narrowing = ['ext', 'minSize', 'maxSize', 'after', 'before', 'sort', 'limit'];
      if (text === undefined && !narrowing.some(isTyped)) {
        command.error("error: missing required argument 'text'");
      }
      const { findCommand } = await import('./commands/find.js');
      await findCommand(accessFor(command), text ?? '', options);
    });

  program
    .command('dupes')
    .description('list the groups of identical files, the most wasteful first')
    .option('--json', 'print an array of groups, each an array of paths')
    .option('--min-size <size>', 'only files of at least this size', values.size)
    .addOption(limit)
    .action(async (options, command) => {
      const { dupesCommand } = await import('./commands/dupes.js');
      await dupesCommand(accessFor(command), options);
    });

  const format = new Option('--format <format>', "by default csv, or as the file's name says");
  withSearchOptions(program.command('export'))
    .description('write the records as CSV or JSON Lines')
    .argument('[text]', 'only the files that find would list')
    .addOption(format.choices(['csv', 'jsonl']))
    .option('-o, --output <file>', 'write this file, not the standard output', values.nonEmpty)
    .option('--encrypt', 'encrypt it with a password, in the age format')
    .action(async (text, options, command) => {
      const { exportCommand } = await import('./commands/export.js');
      await exportCommand(accessFor(command), text ?? '', options);
    });

  withServeOptions(program.command('serve'))
    .description('serve the page')
    .action(async (options, command) => {
      const { serveCommand } = await import('./commands/serve.js');
      await serveCommand(accessFor(command), options);
    });
}

function addUpkeep(program: Command): void {
  program
    .command('roots')
    .description('list the scanned folders and their volumes')
    .action(async (_options, command) => {
      const { rootsCommand } = await import('./commands/roots.js');
      await rootsCommand(accessFor(command));
    });

  program
    .command('forget')
    .description('drop the records of roots; no file is touched')
    .argument('<folders...>')
    .option('--volume <name>', 'which one, if several have been mounted there')
    .action(async (folders, options, command) => {
      const { forgetCommand } = await import('./commands/roots.js');
      await forgetCommand(accessFor(command), folders, options);
    });
}

export function buildProgram(): Command {
  const { version, description } = createRequire(import.meta.url)('../package.json');
  const program = new Command('cabinet')
    .description(description)
    .usage('[options] [folder | command]')
    .version(version)
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .helpCommand(true)
    .addHelpText('after', ENVIRONMENT)
    .option('--catalog <file>', 'the catalogue (default: in your data directory)', values.nonEmpty);
  addScanning(program);
  addSearching(program);
  addUpkeep(program);
  return program;
}
