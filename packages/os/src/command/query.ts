import { type Steps, twin } from '@kit/internal';
import { runCommand, runCommandSync } from './run.js';

const run = twin(runCommandSync, runCommand);

/** What one of the system's own tools prints, in words that do not depend on the user's language. */
export function* outputOf(command: string[], timeout = 10_000): Steps<string> {
  return (yield* run(command, { timeout, check: true, env: { LC_ALL: 'C' } })).stdout;
}
