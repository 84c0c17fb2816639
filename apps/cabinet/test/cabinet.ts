import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { runNode, startNode, tempDir } from '@kit/internal/testing';
import { joinCommandLine } from '@kit/os';
import { expect } from 'vitest';

export const CLI = join(import.meta.dirname, '../dist/cli.js');

/** The built command, with a catalogue of its own. */
export function cabinet(catalog = join(tempDir(), 'catalog.kit'), variables = {}) {
  const env = { ...process.env, ...variables };
  const attempt = (...args) => runNode([CLI, '--catalog', catalog, ...args], { env });
  function run(...args) {
    const { status, stdout, stderr } = attempt(...args);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return stdout;
  }
  async function serve(...args) {
    const server = await startNode([CLI, 'serve', '--catalog', catalog, '--port=0', ...args], {
      env,
    });
    const url = new URL(/http\S+/.exec(server.output())[0]);
    const ask = async (question) => (await fetch(new URL(`api/${question}`, url))).json();
    return { ...server, url, ask };
  }
  const find = (text, ...args) => JSON.parse(run('find', text, '--json', ...args));
  return {
    catalog,
    attempt,
    run,
    serve,
    find,
    paths: (text = '') => find(text).map((file) => file.path),
    dupes: () => JSON.parse(run('dupes', '--json')),
  };
}

/** The folder is deleted after the scan, so every answer must come from the catalogue. */
export function catalogued(files) {
  const root = tempDir(files);
  const command = cabinet();
  command.run('scan', root);
  fs.rmSync(root, { recursive: true });
  return { ...command, root };
}

export function expectFailure({ status, stdout, stderr }, message, expectedStatus = 1) {
  expect({ status, stdout }).toEqual({ status: expectedStatus, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr.trimEnd().split('\n')).toHaveLength(1);
}

/** Waits until no file is so fresh that a scan would distrust its times. */
export function settle(root) {
  const names = fs.readdirSync(root, { recursive: true });
  const looksCoarse = names.some((name) => fs.statSync(join(root, name)).ctimeMs % 1000 < 1);
  return delay(looksCoarse ? 2100 : 50);
}

/** A file of zeros that takes no space. */
export function holeyFile(path, size) {
  fs.writeFileSync(path, '');
  fs.truncateSync(path, size);
  return path;
}

/** Runs the command on a pseudo-terminal, and types each answer at its prompt. */
export async function inTerminal(args, answers = []) {
  const command = joinCommandLine([process.execPath, CLI, ...args]);
  const child = spawn('script', ['-qec', command, '/dev/null'], {
    env: { ...process.env, TERM: 'xterm' },
  });
  const unsaid = [...answers];
  let output = '';
  child.stdout.on('data', (text) => {
    output += text;
    if (/(assword for the \w+|Again): $/.test(output)) {
      child.stdin.write(unsaid.shift());
    }
  });
  const [status] = await once(child, 'close');
  return { status, output };
}
