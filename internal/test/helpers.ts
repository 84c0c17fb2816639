import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

export const isLinux = process.platform === 'linux';
export const isWindows = process.platform === 'win32';
/** Wine makes no symbolic links, keeps no creation times, and has no git. */
export const isWine = isWindows && Boolean(process.env.WINEHOMEDIR);
export const hasCorpus = Boolean(process.env.KIT_CORPUS);

export function corpusCases(file) {
  return JSON.parse(readFileSync(join(process.env.KIT_CORPUS, file), 'utf8')).cases;
}

/**
 * A real folder, removed after the test. A name that ends in a slash makes a directory, and the
 * content `-> target` a symbolic link.
 */
export function tempDir(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'kit-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    if (name.endsWith('/')) {
      mkdirSync(path, { recursive: true });
    } else {
      mkdirSync(dirname(path), { recursive: true });
      if (typeof content === 'string' && content.startsWith('-> ')) {
        symlinkSync(content.slice(3), path);
      } else {
        writeFileSync(path, content);
      }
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
export function startNode(args, options = {}) {
  return start(process.execPath, args, options);
}

async function start(command, args, options = {}) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'], ...options });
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
  return { kill, closed, pid: child.pid, output: () => output };
}

/** Runs a command that may mount file systems, which only it will see. */
export const IN_OWN_MOUNTS = ['unshare', '--map-root-user', '--mount'];

export function canMount() {
  const [command, ...flags] = IN_OWN_MOUNTS;
  return spawnSync(command, [...flags, 'mount', '-t', 'tmpfs', 'none', tmpdir()]).status === 0;
}

/** A folder on a real file system of its own, which lasts until the end of the test. */
export async function otherDisk(options = 'size=1m', type = 'tmpfs') {
  const point = tempDir();
  const [command, ...flags] = IN_OWN_MOUNTS;
  const hold = 'mount -t "$1" -o "$2" none "$0" && echo mounted && exec cat';
  const { pid } = await start(command, [...flags, 'sh', '-c', hold, point, type, options]);
  return `/proc/${pid}/root${point}`;
}

/** A package's functions in their promised and their blocking form, as rows of `describe.each`. */
export function bothForms(exported) {
  const functions = { ...exported };
  const names = Object.keys(functions).filter((name) => `${name}Sync` in functions);
  const blocking = names.map((name) => [
    name,
    async (...args) => functions[`${name}Sync`](...args),
  ]);
  return [
    ['promised', functions],
    ['blocking', Object.fromEntries(blocking)],
  ];
}

/** What a folder holds, in the form that `tempDir` takes. A link is `-> target`. */
export function treeOf(root, prefix = '') {
  const tree = {};
  for (const entry of readdirSync(root, { withFileTypes: true })) {
    const path = join(root, entry.name);
    if (entry.isDirectory()) {
      const inner = treeOf(path, `${prefix}${entry.name}/`);
      const isEmpty = Object.keys(inner).length === 0;
      Object.assign(tree, isEmpty ? { [`${prefix}${entry.name}/`]: '' } : inner);
    } else if (entry.isSymbolicLink()) {
      tree[prefix + entry.name] = `-> ${readlinkSync(path)}`;
    } else {
      tree[prefix + entry.name] = entry.isFile() ? readFileSync(path, 'utf8') : '(special)';
    }
  }
  return tree;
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

/** The ways in which an editor or a shell may have saved `text`. */
export function savedForms(text) {
  const crlf = text.replaceAll('\n', '\r\n');
  return {
    string: text,
    'string with a mark': `\ufeff${text}`,
    'UTF-8 with a mark': Buffer.from(`\ufeff${crlf}`),
    'CR only': Buffer.from(text.replaceAll('\n', '\r')),
    'UTF-16LE': Buffer.from(`\ufeff${crlf}`, 'utf16le'),
    'UTF-16BE': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'UTF-16 with no mark': Buffer.from(text, 'utf16le'),
    'Windows-1252': Buffer.from(text.replaceAll('™', '\x99'), 'latin1'),
  };
}
