import { type ChildProcess, type StdioOptions, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { codeOf, startTimer } from '@kit/internal';
import { killTree } from './kill.js';
import { type Launch, launchFailure } from './launch.js';
import type { Outcome } from './result.js';

export interface Run extends Launch {
  input: Uint8Array | undefined;
  stdio: StdioOptions;
  timeout: number;
  maxOutput: number;
  signal: AbortSignal | undefined;
}

/** Node throws some failures to start, and reports the others as an event. */
export async function start(
  launch: Launch,
  options: { stdio: StdioOptions; detached?: boolean },
): Promise<ChildProcess> {
  try {
    const child = spawn(launch.program, launch.args, { ...launch.options, ...options });
    await once(child, 'spawn');
    // All that can fail from now on is a signal to a process that has become another user's.
    return child.on('error', () => {});
  } catch (error) {
    throw launchFailure(launch, error);
  }
}

export async function execute(run: Run): Promise<Outcome> {
  const child = await start(run, { stdio: run.stdio });
  const streams = [child.stdout, child.stderr];
  let stoppedBy: Outcome['stoppedBy'];
  function stop(): void {
    killTree(child);
    // A descendant that left the family could hold these open for ever.
    for (const stream of child.stdio) {
      stream?.destroy();
    }
  }
  function stopFor(reason: Outcome['stoppedBy']): void {
    stoppedBy ??= reason;
    stop();
  }

  let room = run.maxOutput;
  const [stdout, stderr] = streams.map((stream) => {
    const chunks: Buffer[] = [];
    stream?.on('data', (chunk: Buffer) => {
      chunks.push(chunk.subarray(0, Math.max(room, 0)));
      room -= chunk.length;
      if (room < 0) {
        stopFor('maxOutput');
      }
    });
    return chunks;
  });
  // A command is free to end without reading its input.
  child.stdin?.on('error', () => {}).end(run.input);

  const cancelTimer = startTimer(run.timeout, () => stopFor('timeout'));
  run.signal?.addEventListener('abort', stop);
  if (run.signal?.aborted) {
    stop();
  }
  await new Promise((resolve) => child.once('close', resolve));
  cancelTimer();
  run.signal?.removeEventListener('abort', stop);
  run.signal?.throwIfAborted();
  return {
    pid: child.pid as number,
    exitCode: child.exitCode ?? undefined,
    signal: child.signalCode ?? undefined,
    stdoutBytes: Buffer.concat(stdout),
    stderrBytes: Buffer.concat(stderr),
    stoppedBy,
  };
}

const STOPS: Record<string, Outcome['stoppedBy']> = { ETIMEDOUT: 'timeout', ENOBUFS: 'maxOutput' };

export function executeSync(run: Run): Outcome {
  const ended = spawnSync(run.program, run.args, {
    ...run.options,
    stdio: run.stdio,
    input: run.input,
    // To Node a timeout of 0 is none.
    timeout: run.timeout > Number.MAX_SAFE_INTEGER ? 0 : Math.max(1, Math.ceil(run.timeout)),
    maxBuffer: run.maxOutput,
    killSignal: 'SIGKILL',
  });
  if (!ended.pid) {
    throw launchFailure(run, ended.error);
  }
  const stdoutBytes = ended.stdout ?? Buffer.alloc(0);
  const stderrBytes = ended.stderr ?? Buffer.alloc(0);
  // An earlier failure to write the input hides the code of the timeout.
  const wasKilled = codeOf(ended.error) === 'EPIPE' && ended.signal === 'SIGKILL';
  const isOverLimit = stdoutBytes.length + stderrBytes.length > run.maxOutput;
  const hidden = wasKilled && Number.isFinite(run.timeout) ? 'timeout' : undefined;
  return {
    pid: ended.pid,
    exitCode: ended.status ?? undefined,
    signal: ended.signal ?? undefined,
    stdoutBytes: stdoutBytes.subarray(0, run.maxOutput),
    stderrBytes: stderrBytes.subarray(0, Math.max(run.maxOutput - stdoutBytes.length, 0)),
    stoppedBy: isOverLimit ? 'maxOutput' : (STOPS[codeOf(ended.error) ?? ''] ?? hidden),
  };
}
