import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from '@kit/internal/browser';
import { runNode, script, tempDir } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { range } from './support.js';

const WORK = new URL('./fixtures/work.js', import.meta.url);

function runWithPool(body) {
  const source = `import { WorkerPool } from '@kit/async';
    const pool = new WorkerPool('${WORK}', { threads: 2 });
    ${body}`;
  const { status, stdout, stderr } = runNode(script(source), { timeout: 60_000 });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

test('a busy pool keeps the process alive, and an idle one lets it exit', () => {
  const body = `console.log(await Promise.all([pool.run('echo', 1), pool.run('echo', 2)]));
    await new Promise((resolve) => setTimeout(resolve, 20));
    console.log(await pool.run('exit', 1).catch(({ code }) => code));
    console.log(await pool.run('echo', 3));`;
  expect(runWithPool(body)).toBe('[ 1, 2 ]\nWORKER_CRASHED\n3\n');
});

test('the process lives until close has finished', () => {
  const body = "await pool.run('echo'); await pool.close(); console.log('closed');";
  expect(runWithPool(body)).toBe('closed\n');
});

test("a task's output is not lost, and its use of parentPort does no harm", () => {
  const output = runWithPool("console.log(await pool.run('chatter'));");
  expect(output).toBe(`${range(100).join('\n')}\nresult\n`);
});

test.each([
  ['esm', 'main.mjs'],
  ['cjs', 'main.cjs'],
])('it survives a minified %s bundle, far from node_modules', async (format, name) => {
  const folder = tempDir();
  const options = { platform: 'node', minify: true, keepNames: true };
  const main = `import { WorkerPool } from '@kit/async';
    const pool = new WorkerPool(process.argv[2]);
    pool.run('invert', Uint8Array.of(5)).then(async ({ bytes }) => {
      console.log(bytes[0], await pool.run('throwRich').catch(({ code }) => code));
    });`;
  const worker = join(folder, 'work.mjs');
  writeFileSync(worker, await bundle("export * from './test/fixtures/work.js';", options));
  writeFileSync(join(folder, name), await bundle(main, { ...options, format }));
  const result = runNode([name, worker], { cwd: folder, timeout: 60_000 });
  expect(result).toMatchObject({ status: 0, stdout: '250 QUOTA\n', stderr: '' });
});
