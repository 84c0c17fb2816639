import { statSync } from 'node:fs';
import { aBoolean, describeValue, hasCode, isRecord, type Rule } from '@kit/internal';
import { aVariableName } from '../env/name.js';
import { checkArgument, failure, OsError, someSystemText, systemText } from '../errors.js';
import { isWindows } from '../system.js';
import { someWords, splitCommandLine } from './line.js';

/** A quoted line, or a program and its arguments. */
export type Command = string | readonly string[];

/** Where a program runs, and with which variables. */
export interface LaunchOptions {
  /** The command's working directory. */
  cwd?: string;
  /** Variables to add, or with `undefined` to take away. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Start from this process's variables. Default: `true`. */
  inheritEnv?: boolean;
}

const someVariables: Rule = {
  expected: 'an object whose values are strings, with no NUL anywhere and no "=" in a name',
  accepts: (value) =>
    isRecord(value) &&
    Object.entries(value).every(
      ([name, text]) => aVariableName.accepts(name) && systemText.accepts(text ?? ''),
    ),
};

export const LAUNCH_RULES = { cwd: someSystemText, env: someVariables, inheritEnv: aBoolean };

/** A command that has been checked, in the form that Node takes. */
export interface Launch {
  program: string;
  args: string[];
  options: { cwd: string | undefined; env: NodeJS.ProcessEnv; windowsHide: true };
}

export function prepare(command: Command, options: LaunchOptions): Launch {
  const words = typeof command === 'string' ? splitCommandLine(command) : command;
  checkArgument('a command that is not a string', words, someWords);
  const [program, ...args] = words;
  if (!program) {
    throw new OsError('INVALID_ARGUMENT', 'the command names no program');
  }
  if (isWindows && /\.(bat|cmd)[ .]*$/i.test(program)) {
    const reason = 'a batch file needs cmd.exe, which would interpret its arguments';
    throw new OsError('UNSUPPORTED', `cannot run ${program}: ${reason}`);
  }
  const env = environmentFor(options);
  return { program, args, options: { cwd: options.cwd, env, windowsHide: true } };
}

function environmentFor({ env = {}, inheritEnv = true }: LaunchOptions): NodeJS.ProcessEnv {
  const inherited = inheritEnv ? Object.entries(process.env) : [];
  const variables = new Map<string, [string, string | undefined]>();
  for (const [name, value] of [...inherited, ...Object.entries(env)]) {
    // On Windows `Path` and `PATH` are one variable.
    variables.set(isWindows ? name.toUpperCase() : name, [name, value ?? undefined]);
  }
  return Object.fromEntries(variables.values());
}

/** Node blames the program even when it is the working directory that is missing. */
export function launchFailure({ program, options: { cwd } }: Launch, error: unknown): OsError {
  const action = `run ${describeValue(program)}`;
  if (hasCode(error, 'E2BIG')) {
    const message = `cannot ${action}: its arguments and variables pass the system's limit`;
    return new OsError('TOO_LARGE', message, { cause: error });
  }
  try {
    statSync(`${cwd ?? '.'}/.`);
  } catch (cwdError) {
    return failure(`${action} in ${cwd ?? 'the current directory'}`, cwdError);
  }
  return failure(action, error);
}
