import { open } from 'node:fs/promises';
import { checkOptions, failure, someSystemText } from '../errors.js';
import { start } from './execute.js';
import { killTree } from './kill.js';
import { type Command, LAUNCH_RULES, type LaunchOptions, prepare } from './launch.js';
import type { CommandExit } from './result.js';

/** The options of `startCommand`. */
export interface StartCommandOptions extends LaunchOptions {
  /** A file to which both kinds of output are appended. Default: they are dropped. */
  logFile?: string;
}

/** A program that runs on by itself. */
export interface StartedCommand {
  readonly pid: number;
  /** Waits for the command's end, and keeps this process alive until then. */
  wait(): Promise<CommandExit>;
  /** Kills the command and its descendants, and waits. */
  kill(): Promise<CommandExit>;
}

/** Starts a program, with no shell, that neither keeps this process alive nor ends with it. */
export async function startCommand(
  command: Command,
  options: StartCommandOptions = {},
): Promise<StartedCommand> {
  checkOptions('startCommand', options, { ...LAUNCH_RULES, logFile: someSystemText });
  const launch = prepare(command, options);
  const { logFile } = options;
  const log = await (logFile ? open(logFile, 'a') : undefined)?.catch((error) => {
    throw failure(`append to ${logFile}`, error);
  });
  try {
    const output = log?.fd ?? 'ignore';
    const child = await start(launch, { stdio: ['ignore', output, output], detached: true });
    const exit = new Promise<CommandExit>((resolve) => {
      child.once('exit', (exitCode, signal) => {
        resolve({ exitCode: exitCode ?? undefined, signal: signal ?? undefined });
      });
    });
    child.unref();
    const wait = (): Promise<CommandExit> => {
      child.ref();
      return exit;
    };
    const kill = (): Promise<CommandExit> => {
      killTree(child);
      return wait();
    };
    return { pid: child.pid as number, wait, kill };
  } finally {
    await log?.close();
  }
}
