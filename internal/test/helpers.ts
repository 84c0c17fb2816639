import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

export const isLinux = process.platform === 'linux';
export const hasCorpus = Boolean(process.env.KIT_CORPUS);

export function corpusCases(file) {
  return JSON.parse(readFileSync(join(process.env.KIT_CORPUS, file), 'utf8')).cases;
}

/** A real folder, removed after the test. A name that ends in a slash makes a directory. */
export function tempDir(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'kit-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    if (name.endsWith('/')) {
      mkdirSync(path, { recursive: true });
    } else {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
    }
  }
  return root;
}

/** A matcher for `toThrow`. */
export function coded(code, message = '') {
  return expect.objectContaining({ code, message: expect.stringContaining(message) });
}

/** Runs Node to its end. Under root it first gives up the right to ignore file permissions. */
export function runNode(args, options = {}) {
  const asUser = ['setpriv', '--bounding-set=-dac_override,-dac_read_search'];
  const prefix = isLinux && process.getuid() === 0 ? asUser : [];
  const [command, ...rest] = [...prefix, process.execPath, ...args];
  return spawnSync(command, rest, { encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
}

/** Node's arguments for running `source` as a module; `args` start at `process.argv[1]`. */
export function script(source, ...args) {
  return ['--input-type=module', '--eval', source, ...args];
}

/** Starts Node and waits for its first output. `kill()` resolves to all that it printed. */
export async function startNode(args, options = {}) {
  const child = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'], ...options });
  const closed = once(child, 'close');
  let output = '';
  child.stdout.on('data', (chunk) => {
    output += chunk;
  });
  async function kill() {
    child.kill('SIGKILL');
    await closed;
    return output;
  }
  onTestFinished(kill);
  await Promise.race([once(child.stdout, 'data'), closed]);
  expect(output, 'the first output of the child process').not.toBe('');
  return { kill, closed };
}

/** Repeatable random numbers, from a xorshift generator. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  function fraction() {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  }
  const below = (limit) => Math.floor(fraction() * limit);
  return {
    below,
    chance: (probability) => fraction() < probability,
    pick: (items) => items[below(items.length)],
    bytes: (length) => new Uint8Array(length).map(() => below(256)),
  };
}
