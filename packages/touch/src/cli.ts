#!/usr/bin/env node
import { createRequire } from 'node:module';
import { hasCode, printable } from '@kit/internal';
import { UsageError } from '@kit/internal/command-line';
import { COMMANDS, FAILED } from './cli/commands.js';
import { readCommandLine, USAGE } from './cli/usage.js';
import { TouchError } from './errors.js';

const MISUSED = 2;

// The reader has seen enough, as with `kit-touch verify | head`.
process.stdout.on('error', (error) => {
  if (!hasCode(error, 'EPIPE')) {
    throw error;
  }
});

async function main(): Promise<number> {
  const { name, paths, flags } = readCommandLine(process.argv.slice(2));
  if (name === 'help' || name === 'version') {
    console.log(
      name === 'help' ? USAGE : createRequire(import.meta.url)('../package.json').version,
    );
    return 0;
  }
  return COMMANDS[name](paths, flags);
}

process.exitCode = await main().catch((error) => {
  if (!(error instanceof UsageError || error instanceof TouchError)) {
    throw error;
  }
  const isMisuse = error instanceof UsageError;
  console.error(
    `kit-touch: ${printable(error.message)}${isMisuse ? '. See kit-touch --help' : ''}`,
  );
  return isMisuse ? MISUSED : FAILED;
});
