#!/usr/bin/env node
import { createRequire } from 'node:module';
import { codeOf } from '@kit/internal';
import { UsageError } from '@kit/internal/command-line';
import { list } from './cli/list.js';
import { complain } from './cli/output.js';
import { record } from './cli/record.js';
import { readCommandLine, USAGE } from './cli/usage.js';
import { replay, watch } from './cli/watch.js';
import { InputError } from './errors.js';

const FAILED = 1;
const MISUSED = 2;

const COMMANDS = { list, watch, record, replay };

/** Ctrl+C is how `watch` and `record` are meant to end. */
function untilInterrupted(): AbortSignal {
  const controller = new AbortController();
  process.once('SIGINT', () => controller.abort());
  process.once('SIGTERM', () => controller.abort());
  process.stdout.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') {
      complain(`cannot write the output: ${error.message}`);
      process.exitCode = FAILED;
    }
    controller.abort();
  });
  return controller.signal;
}

async function main(): Promise<void> {
  const { name, flags } = readCommandLine(process.argv.slice(2));
  if (name === 'help') {
    console.log(USAGE);
  } else if (name === 'version') {
    console.log(createRequire(import.meta.url)('../package.json').version);
  } else {
    await COMMANDS[name](flags, untilInterrupted());
  }
}

try {
  await main();
} catch (error) {
  if (!(error instanceof UsageError || error instanceof InputError)) {
    throw error;
  }
  const isMisuse = error instanceof UsageError;
  complain(isMisuse ? `${error.message}. See kit-input --help` : error.message);
  process.exitCode = isMisuse ? MISUSED : FAILED;
}
