import { spawnSync } from 'node:child_process';
import { IN_OWN_MOUNTS, script } from '@kit/internal/testing';
import { expect } from 'vitest';

export const DIST = new URL('../dist/index.js', import.meta.url).href;

/** Node's arguments for a program that has the package as `os`, and prints what `body` returns. */
export function program(body) {
  return script(`
    import * as os from '${DIST}';
    const failureOf = (call) => {
      try { call(); } catch ({ code, message }) { return { code, message }; }
    };
    console.log(JSON.stringify(await (async () => { ${body} })() ?? null));
  `);
}

export function resultOf([command, ...args], options = {}) {
  const { stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', ...options });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

/** Runs `body` after the shell command `setUp`, whose mounts nothing else sees. */
export function afterMounting(setUp, body, options = {}, prefix = IN_OWN_MOUNTS) {
  // Node would warn of certificates that a mount has hidden.
  const shell = ['sh', '-c', `unset NODE_EXTRA_CA_CERTS; ${setUp} && exec "$@"`, 'sh'];
  return resultOf([...prefix, ...shell, process.execPath, ...program(body)], options);
}

export function outputOf(command, ...args) {
  const { stdout, status } = spawnSync(command, args, { encoding: 'utf8' });
  expect(status, `the exit code of ${command}`).toBe(0);
  return stdout.trim();
}
