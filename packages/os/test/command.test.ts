import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { bothForms, coded, isLinux, tempDir } from '@kit/internal/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as os from '../src/index.js';
import { program, resultOf } from './support.js';

const node = (source, ...args) => [process.execPath, '-e', source, '--', ...args];
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000 });

function isRunning(pid) {
  const path = `/proc/${pid}/stat`;
  try {
    return !/\) [ZX] /.test(readFileSync(path, 'utf8'));
  } catch {
    return false;
  }
}

describe.runIf(isLinux).each(bothForms(os))('runCommand, %s', (_, { runCommand }) => {
  test('runs a quoted line, and no shell sees it', async () => {
    const cwd = tempDir({ 'my tool': '#!/bin/sh\nprintf "[%s]" "$@"\n' });
    chmodSync(`${cwd}/my tool`, 0o755);
    const result = await runCommand('"./my tool" -x "a b" $(id) * ; > out', { cwd });
    expect(result).toMatchObject({ exitCode: 0, stdout: '[-x][a b][$(id)][*][;][>][out]' });
    expect(existsSync(`${cwd}/out`)).toBe(false);
  });

  test('gives the pid, the exit code and both outputs', async () => {
    const result = await runCommand(['sh', '-c', 'echo $$; echo é >&2; exit 3']);
    expect(result).toMatchObject({ exitCode: 3, signal: undefined, stderr: 'é\n' });
    expect(result.stdout).toBe(`${result.pid}\n`);
  });

  test('names the signal that ended it', async () => {
    const result = await runCommand(['sh', '-c', 'kill -TERM $$']);
    expect(result).toMatchObject({ exitCode: undefined, signal: 'SIGTERM' });
  });

  test('check makes a failure an error that quotes the complaint', async () => {
    const error = await runCommand('sh -c "echo no disk >&2; exit 2"', { check: true }).catch(
      (thrown) => thrown,
    );
    expect(error).toEqual(coded('COMMAND_FAILED', 'sh exited with code 2: no disk'));
    expect(error.result.exitCode).toBe(2);
  });

  test('passes megabytes in and out unchanged', async () => {
    const input = os.randomBytes(5_000_000);
    const { stdoutBytes } = await runCommand('cat', { input });
    expect(Buffer.compare(stdoutBytes, input)).toBe(0);
    const text = '€😀'.repeat(100_000);
    expect((await runCommand('cat', { input: text })).stdout).toBe(text);
  });

  test('needs no input, and may leave it unread', async () => {
    expect((await runCommand('cat')).stdout).toBe('');
    expect((await runCommand('true', { input: new Uint8Array(5_000_000) })).exitCode).toBe(0);
  });

  test('speaks a code page', async () => {
    const result = await runCommand('cat', { input: 'é', encoding: 437 });
    expect([result.stdout, ...result.stdoutBytes]).toEqual(['é', 0x82]);
    const garbled = runCommand('cat', { input: Uint8Array.of(0x82), encoding: 'utf-8' });
    await expect(garbled).rejects.toEqual(coded('BAD_ENCODING', 'output of cat'));
  });

  test('adds and removes variables', async () => {
    const env = { ADDED: 'a=b', HOME: undefined };
    const { stdout } = await runCommand('env', { env });
    expect(stdout).toMatch(/^ADDED=a=b$/m);
    expect(stdout).toMatch(/^PATH=/m);
    expect(stdout).not.toMatch(/^HOME=/m);
    expect((await runCommand('env', { env, inheritEnv: false })).stdout).toBe('ADDED=a=b\n');
  });

  test('a timeout kills even a command that ignores SIGTERM', async () => {
    const stubborn = ['sh', '-c', 'trap "" TERM; exec sleep 600'];
    const error = await runCommand(stubborn, { timeout: 200 }).catch((thrown) => thrown);
    expect(error).toEqual(coded('TIMED_OUT', 'sh did not end in 200 ms'));
    expect(isRunning(error.result.pid)).toBe(false);
  });

  test('a timeout holds when the command has closed its input', async () => {
    const options = { timeout: 500, input: new Uint8Array(5_000_000) };
    const deaf = runCommand(['sh', '-c', 'exec sleep 600 <&-'], options);
    await expect(deaf).rejects.toEqual(coded('TIMED_OUT'));
  });

  test('a timeout longer than a timer can hold does not fire at once', async () => {
    expect((await runCommand('sleep 0.1', { timeout: 2 ** 40 })).exitCode).toBe(0);
  });

  test('endless output is cut off at the limit', async () => {
    const error = await runCommand('yes', { maxOutput: 1000 }).catch((thrown) => thrown);
    expect(error).toEqual(coded('TOO_LARGE', '1000 bytes'));
    expect(error.result.stdout).toBe('y\n'.repeat(500));
    expect((await runCommand('printf abc', { maxOutput: 3 })).stdout).toBe('abc');
  });

  test('says why it could not start', async () => {
    const root = tempDir({ plain: '' });
    for (const [command, options, expected] of [
      ['no-such-tool', {}, coded('NOT_FOUND', 'cannot run "no-such-tool": no such')],
      ['true', { cwd: `${root}/gone` }, coded('NOT_FOUND', `in ${root}/gone`)],
      ['true', { cwd: `${root}/plain` }, coded('NOT_A_DIRECTORY', `in ${root}/plain`)],
      [[`${root}/plain`], {}, coded('ACCESS_DENIED')],
      [['true', 'x'.repeat(3_000_000)], {}, coded('TOO_LARGE', 'arguments')],
      ['  ', {}, coded('INVALID_ARGUMENT', 'no program')],
      [['echo', 'a\0b'], {}, coded('INVALID_ARGUMENT', 'NUL')],
      ['true', { env: { 'A=B': 'c' } }, coded('INVALID_ARGUMENT', 'env')],
      ['true', { shell: true }, coded('INVALID_ARGUMENT', 'shell')],
    ]) {
      await expect(runCommand(command, options)).rejects.toEqual(expected);
    }
  });

  test('does not start once its signal has fired', async () => {
    const cwd = tempDir();
    const signal = AbortSignal.abort(new Error('stop'));
    await expect(runCommand('touch made', { cwd, signal })).rejects.toThrow('stop');
    expect(existsSync(`${cwd}/made`)).toBe(false);
  });
});

describe.runIf(isLinux)('runCommand', () => {
  test('a signal kills the descendants too, even in a session of their own', async () => {
    const cwd = tempDir();
    const inner = 'setsid sleep 600 & echo $! $$ > part; mv part pids; wait';
    const controller = new AbortController();
    const running = os.runCommand(['sh', '-c', 'sh -c "$0"; true', inner], {
      cwd,
      signal: controller.signal,
    });
    await until(() => existsSync(`${cwd}/pids`));
    const pids = readFileSync(`${cwd}/pids`, 'utf8').trim().split(' ');
    expect(pids.map(isRunning)).toEqual([true, true]);
    controller.abort(new Error('enough'));
    await expect(running).rejects.toThrow('enough');
    await until(() => !pids.some(isRunning));
  });

  test('a timeout ends the wait for an orphan that holds the output open', async () => {
    const error = await os
      .runCommand(['sh', '-c', 'sleep 600 & echo $!'], { timeout: 2000 })
      .catch((thrown) => thrown);
    expect(error.result.stdout).toMatch(/^\d+\n$/);
    process.kill(Number(error.result.stdout));
    expect(error).toEqual(coded('TIMED_OUT'));
  });

  test('can share the output of this process, or drop it', () => {
    const body = `
      await os.runCommand('printf [1,', { stdio: 'inherit' });
      os.runCommandSync('printf 2]', { stdio: 'inherit' });
      await os.runCommand('echo 3', { stdio: 'ignore' });
      process.exit();`;
    expect(resultOf([process.execPath, ...program(body)])).toEqual([1, 2]);
  });
});

describe.runIf(isLinux)('startCommand', () => {
  test('outlives the process that started it, and logs', async () => {
    const cwd = tempDir({ log: 'before\n' });
    const waiter = 'until [ -e go ]; do sleep 0.05; done; echo out; echo err >&2';
    const body = `return (await os.startCommand(['sh', '-c', '${waiter}'], { logFile: 'log' })).pid`;
    const pid = resultOf([process.execPath, ...program(body)], { cwd });
    onTestFinished(() => isRunning(pid) && process.kill(pid));
    expect(isRunning(pid)).toBe(true);
    writeFileSync(`${cwd}/go`, '');
    await until(() => !isRunning(pid));
    expect(readFileSync(`${cwd}/log`, 'utf8')).toBe('before\nout\nerr\n');
  });

  test('can be waited for, which keeps the process alive', () => {
    const body = `return (await os.startCommand('sh -c "sleep 0.3; exit 7"')).wait()`;
    expect(resultOf([process.execPath, ...program(body)])).toEqual({ exitCode: 7 });
  });

  test('can be killed, once or twice', async () => {
    const started = await os.startCommand(node('setTimeout(() => {}, 600000)'));
    expect(await started.kill()).toEqual({ exitCode: undefined, signal: 'SIGKILL' });
    expect(await started.kill()).toEqual(await started.wait());
  });

  test('reports a program or a log that is not there', async () => {
    await expect(os.startCommand('no-such-tool')).rejects.toEqual(coded('NOT_FOUND'));
    const logFile = `${tempDir()}/gone/log`;
    await expect(os.startCommand('true', { logFile })).rejects.toEqual(coded('NOT_FOUND', logFile));
  });
});
