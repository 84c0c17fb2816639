#!/usr/bin/env node
import { createRequire } from 'node:module';
import { FileError } from '@kit/filehdl';
import { codeOf, printable } from '@kit/internal';
import { COMMANDS, FAILED } from './cli/commands.js';
import { readCommandLine, USAGE, UsageError } from './cli/usage.js';
import { IsamError, type IsamErrorCode } from './errors.js';

const MISUSED = 2;

const ADVICE: Partial<Record<IsamErrorCode, string>> = {
  CORRUPT: 'kit-isam salvage can copy the rows that are still readable',
  LOCKED: '--wait gives the other program time to close it',
  PASSWORD_REQUIRED: 'Give it in KIT_ISAM_PASSWORD, or with --password-file',
};

async function main(): Promise<number> {
  const { name, files, flags } = readCommandLine(process.argv.slice(2));
  if (name === 'help' || name === 'version') {
    console.log(
      name === 'help' ? USAGE : createRequire(import.meta.url)('../package.json').version,
    );
    return 0;
  }
  return COMMANDS[name](files, flags);
}

/** Reports a failure that is not a bug, and gives the exit code. */
function report(error: unknown): number {
  if (error instanceof UsageError) {
    console.error(`kit-isam: ${printable(error.message)}\nSee kit-isam --help.`);
    return MISUSED;
  }
  // The reader has seen enough, as with `kit-isam dump app.kit | head`.
  if (codeOf(error) === 'EPIPE') {
    return 0;
  }
  const isSystemError = error instanceof Error && 'syscall' in error;
  if (!(error instanceof IsamError || error instanceof FileError || isSystemError)) {
    throw error;
  }
  const advice = error instanceof IsamError ? ADVICE[error.code] : undefined;
  console.error(`kit-isam: ${printable(error.message)}${advice ? `. ${advice}` : ''}`);
  return FAILED;
}

process.exitCode = await main().catch(report);
