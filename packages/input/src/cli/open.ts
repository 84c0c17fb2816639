import { createReadStream } from 'node:fs';
import { codeOf, explainSystemError, messageOf, startTimer } from '@kit/internal';
import { type Driver, defineBackend } from '../backend.js';
import { InputError } from '../errors.js';
import { createInput } from '../input.js';
import type { Input, InputOptions } from '../input-types.js';
import { checkSize } from '../lines.js';
import { DATABASE_LIMIT_MIB, parseControllerDatabase } from '../mapping/database.js';
import { systemBackends } from '../node/backends.js';
import { terminalBackend } from '../node/terminal.js';
import { complain } from './output.js';
import type { Flags } from './usage.js';

export function fileFailure(action: string, cause: unknown): InputError {
  const { code, reason } = explainSystemError(cause);
  const shared = code === 'ACCESS_DENIED' ? code : 'IO_ERROR';
  return new InputError(shared, `cannot ${action}: ${reason}`, { cause });
}

/** As a stream, so that a pipe works and an endless one is refused. `limit` is in MiB. */
export async function readUserFile(path: string, limit: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) {
      size += chunk.length;
      checkSize(size, path, limit);
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof InputError ? error : fileFailure(`read ${path}`, error);
  }
  return Buffer.concat(chunks);
}

export async function mappingOptions(flags: Flags): Promise<Omit<InputOptions, 'backends'>> {
  const path = flags.database;
  const database =
    path === undefined
      ? undefined
      : parseControllerDatabase(await readUserFile(path, DATABASE_LIMIT_MIB));
  for (const { line, message } of database?.problems ?? []) {
    complain(`${path}: line ${line} is left out: ${message}`);
  }
  if (database?.entries.length === 0) {
    complain(`${path} has no mappings`);
  }
  return { database, profiles: [{ kind: flags.kind }] };
}

/** A back end that cannot start says what it lacks, and the others go on without it. */
export async function openSystemInput(flags: Flags): Promise<Input> {
  const options = await mappingOptions(flags);
  const drivers = systemBackends() as Driver[];
  for (;;) {
    let starting = 0;
    const watched = drivers.map((driver, index) =>
      defineBackend(driver.name, (host) => {
        starting = index;
        return driver.start(host);
      }),
    );
    const backends = [...watched, ...(flags.keyboard ? [terminalBackend()] : [])];
    try {
      return await createInput({ ...options, backends });
    } catch (error) {
      if (codeOf(error) !== 'MISSING_DEPENDENCY' || backends.length === 1) {
        throw error;
      }
      complain(messageOf(error));
      process.exitCode = 1;
      drivers.splice(starting, 1);
    }
  }
}

/** Resolves when the time is up, or on any of the signals. */
export function waitForEnd(seconds: number, ...signals: AbortSignal[]): Promise<void> {
  return new Promise((resolve) => {
    const cancel = startTimer(1000 * seconds, resolve);
    const end = (): void => {
      cancel();
      resolve();
    };
    for (const signal of signals) {
      signal.addEventListener('abort', end);
      if (signal.aborted) {
        end();
      }
    }
  });
}
