import type { TextEncoding } from '@kit/filehdl';
import { aBoolean, anIntegerBetween, aSignal, aTimeout, oneOf, type Rule } from '@kit/internal';
import { anEncoding, encodeText } from '../code-pages.js';
import { checkOptions } from '../errors.js';
import { execute, executeSync, type Run } from './execute.js';
import { type Command, LAUNCH_RULES, type LaunchOptions, prepare } from './launch.js';
import { type CommandResult, judge } from './result.js';

/** The options of `runCommand`. */
export interface RunCommandOptions extends LaunchOptions {
  /** What the command reads. Default: nothing, or with `stdio: 'inherit'` what this process does. */
  input?: string | Uint8Array;
  /** Collect the output, share this process's terminal, or drop it. Default: `capture`. */
  stdio?: 'capture' | 'inherit' | 'ignore';
  /** Of the input and the output. Default: UTF-8, with U+FFFD for output that is not. */
  encoding?: TextEncoding;
  /** Milliseconds after which the command is killed. Default: `Infinity`. */
  timeout?: number;
  /** Bytes of output, both kinds together, past which it is killed. Default and most: 500 MB. */
  maxOutput?: number;
  /** Throw unless the exit code is 0. Default: `false`. */
  check?: boolean;
  /** Kills the command. */
  signal?: AbortSignal;
}

// Just under the longest string that Node can make.
const MOST_OUTPUT = 500_000_000;

const anInput: Rule = {
  expected: 'a string or a Uint8Array',
  accepts: (value) => typeof value === 'string' || value instanceof Uint8Array,
};

const anOutputLimit = anIntegerBetween(1, MOST_OUTPUT);

const OPTION_RULES = {
  ...LAUNCH_RULES,
  input: anInput,
  stdio: oneOf(['capture', 'inherit', 'ignore']),
  encoding: anEncoding,
  timeout: aTimeout,
  maxOutput: anOutputLimit,
  check: aBoolean,
  signal: aSignal,
};

/** Runs a program, with no shell, and waits for its end. An exit code but 0 is not an error. */
export async function runCommand(
  command: Command,
  options: RunCommandOptions = {},
): Promise<CommandResult> {
  const run = plan(command, options);
  return judge(run.program, await execute(run), run);
}

/** The blocking form of {@link runCommand}. It kills only the command, not its descendants. */
export function runCommandSync(command: Command, options: RunCommandOptions = {}): CommandResult {
  const run = plan(command, options);
  return judge(run.program, executeSync(run), run);
}

function plan(
  command: Command,
  options: RunCommandOptions,
): Run & { check: boolean; encoding?: TextEncoding } {
  checkOptions('runCommand', options, OPTION_RULES);
  const { input, stdio = 'capture', encoding, signal, check = false } = options;
  const { timeout = Number.POSITIVE_INFINITY, maxOutput = MOST_OUTPUT } = options;
  const launch = prepare(command, options);
  signal?.throwIfAborted();
  const output = stdio === 'capture' ? 'pipe' : stdio;
  const idleInput = stdio === 'inherit' ? 'inherit' : 'ignore';
  return {
    ...launch,
    input: typeof input === 'string' ? encodeText(input, { encoding: encoding ?? 'utf-8' }) : input,
    stdio: [input === undefined ? idleInput : 'pipe', output, output],
    timeout,
    maxOutput,
    signal,
    check,
    encoding,
  };
}
