#!/usr/bin/env node
import { createRequire } from 'node:module';
import { hasCode, printable } from '@kit/internal';
import { UsageError } from '@kit/internal/command-line';
import { COMMANDS } from './cli/commands.js';
import { readCommandLine, USAGE } from './cli/usage.js';
import { SymbolsError } from './errors.js';

const FAILED = 1;
const MISUSED = 2;

// The reader has seen enough, as with `kit-symbols external | head`.
process.stdout.on('error', (error) => {
  if (!hasCode(error, 'EPIPE')) {
    throw error;
  }
});

async function main(): Promise<number> {
  const { name, ...request } = readCommandLine(process.argv.slice(2));
  if (name === 'help' || name === 'version') {
    const manifest = createRequire(import.meta.url)('../package.json');
    console.log(name === 'help' ? USAGE : manifest.version);
    return 0;
  }
  return (await COMMANDS[name](request)) ? 0 : FAILED;
}

process.exitCode = await main().catch((error) => {
  const isMisuse = error instanceof UsageError;
  if (!isMisuse && !(error instanceof SymbolsError)) {
    throw error;
  }
  const hint = isMisuse ? '. See kit-symbols --help' : '';
  console.error(`kit-symbols: ${printable(error.message)}${hint}`);
  return isMisuse ? MISUSED : FAILED;
});
