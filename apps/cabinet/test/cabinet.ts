import { join } from 'node:path';
import { runNode, tempDir } from '@kit/internal/testing';
import { expect } from 'vitest';

export const CLI = join(import.meta.dirname, '../dist/cli.js');

/** The built command, with a catalogue of its own. */
export function cabinet(catalog = join(tempDir(), 'catalog.kit')) {
  const attempt = (...args) => runNode([CLI, '--catalog', catalog, ...args]);
  function run(...args) {
    const { status, stdout, stderr } = attempt(...args);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return stdout;
  }
  const find = (text, ...args) => JSON.parse(run('find', text, '--json', ...args));
  return {
    catalog,
    attempt,
    run,
    find,
    paths: (text = '') => find(text).map((file) => file.path),
    dupes: () => JSON.parse(run('dupes', '--json')),
  };
}
