import type { TextEncoding } from '@kit/filehdl';
import { messageOf } from '@kit/internal';
import { decodeText } from '../code-pages.js';
import { OsError } from '../errors.js';

/** How a program ended: with a code, or by a signal. */
export interface CommandExit {
  /** Absent if a signal ended the command. */
  exitCode: number | undefined;
  /** The name of that signal, such as `SIGTERM`. */
  signal: string | undefined;
}

/** How a program ended, and what it printed. */
export interface CommandResult extends CommandExit {
  pid: number;
  stdout: string;
  stderr: string;
  stdoutBytes: Uint8Array;
  stderrBytes: Uint8Array;
}

/** How a run ended, before it is judged. */
export interface Outcome extends CommandExit {
  pid: number;
  stdoutBytes: Buffer;
  stderrBytes: Buffer;
  /** Why kit ended it, if it did. */
  stoppedBy: 'timeout' | 'maxOutput' | undefined;
}

interface Terms {
  timeout: number;
  maxOutput: number;
  check: boolean;
  encoding?: TextEncoding;
}

/** The result of a run, or the error that it deserves. */
export function judge(program: string, outcome: Outcome, terms: Terms): CommandResult {
  const { stoppedBy, ...facts } = outcome;
  const result = { ...facts, stdout: `${facts.stdoutBytes}`, stderr: `${facts.stderrBytes}` };
  const badText = terms.encoding === undefined ? undefined : decode(result, terms.encoding);
  if (stoppedBy === 'timeout') {
    throw new OsError('TIMED_OUT', `${program} did not end in ${terms.timeout} ms`, { result });
  }
  if (stoppedBy === 'maxOutput') {
    const message = `${program} wrote more than the maxOutput of ${terms.maxOutput} bytes`;
    throw new OsError('TOO_LARGE', message, { result });
  }
  if (terms.check && result.exitCode !== 0) {
    throw new OsError('COMMAND_FAILED', describeFailure(program, result), { result });
  }
  if (badText) {
    const message = `cannot read the output of ${program}: ${messageOf(badText)}`;
    throw new OsError('BAD_ENCODING', message, { cause: badText, result });
  }
  return result;
}

/** Replaces the texts of `result`, and gives the error if it cannot. */
function decode(result: CommandResult, encoding: TextEncoding): unknown {
  try {
    result.stdout = decodeText(result.stdoutBytes, { encoding });
    result.stderr = decodeText(result.stderrBytes, { encoding });
    return undefined;
  } catch (error) {
    return (error as OsError).cause;
  }
}

const LONGEST_COMPLAINT = 500;

function describeFailure(program: string, { exitCode, signal, stderr }: CommandResult): string {
  const ending = signal ? `was ended by ${signal}` : `exited with code ${exitCode}`;
  const complaint = stderr.trim().slice(-LONGEST_COMPLAINT);
  return `${program} ${ending}${complaint && `: ${complaint}`}`;
}
