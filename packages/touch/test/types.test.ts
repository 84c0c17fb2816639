import { createRequire } from 'node:module';
import { runNode } from '@kit/internal/testing';
import { expect, test } from 'vitest';

test("the format's types take a good layout and refuse a bad one, without Node's types", () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  expect(runNode([tsc, '--project', 'test/fixtures'])).toMatchObject({ status: 0, stdout: '' });
});
