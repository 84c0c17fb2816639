#!/usr/bin/env node
import { explainSystemError, hasCode } from '@kit/internal';
import { CommanderError } from 'commander';
import { isExpected } from './errors.js';
import { buildProgram } from './program.js';
import { Interrupted } from './terminal/interruption.js';
import { warn } from './terminal/output.js';

const FAILED = 1;
const MISUSED = 2;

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
  if (!isExpected(error)) {
    throw error;
  }
  warn(error.message);
  return error instanceof Interrupted ? error.exitCode : FAILED;
}

process.stdout.on('error', (error) => {
  // A closed pipe means that the reader has seen enough, as with `cabinet find a | head`.
  if (!hasCode(error, 'EPIPE') && process.exitCode !== FAILED) {
    warn(`cannot write the output: ${explainSystemError(error).reason}`);
    process.exitCode = FAILED;
  }
});
// There is nowhere left to say that this failed.
process.stderr.on('error', () => {});

try {
  await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
